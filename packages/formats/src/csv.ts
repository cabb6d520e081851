import { ascii, ByteWriter, defineFormat, NULL_CELL, RecordError } from '@weir/core';
import { z } from 'zod';
import type { Dialect } from './csv-fields.js';
import { columnsNamedBy } from './csv-header.js';
import { fieldReader } from './csv-record.js';
import { charsetOption, decodeRecords, emptyIsValue, oneCharacter, spellingOptions } from './decoding.js';
import { containsAny, encodeRows } from './encoding.js';
import { NO_QUOTE } from './framer.js';
import { COLUMNS_HEADER, unpackHeaderLine } from './header-line.js';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

const options = z
  .strictObject({
    delimiter: oneCharacter.default(',').describe('What separates fields.'),
    quote: z
      .union([oneCharacter, z.literal('')])
      .default('"')
      .describe('What encloses a field. Empty text switches quoting off.'),
    header: z.boolean().default(false).describe('Whether the first line of each file or request names the columns.'),
    trim: z.boolean().default(false).describe('Whether blanks around a field are dropped when it is read.'),
    nulls: z
      .array(z.string().min(1))
      .default([])
      .describe('Other unquoted fields that are read as NULL, such as `\\N`, `NULL` or `-`.'),
    charset: charsetOption,
    ...spellingOptions,
  })
  .refine(({ delimiter, quote }) => delimiter !== quote, 'The delimiter and the quote must differ.');

function dialectOf({ delimiter, quote, trim }: z.output<typeof options>): Dialect {
  return { delimiter: delimiter.charCodeAt(0), quote: quote === '' ? NO_QUOTE : quote.charCodeAt(0), trim };
}

export const csv = defineFormat({
  name: 'csv',
  summary: 'Delimited fields, as in RFC 4180. An empty field is NULL, and `""` is the empty string.',
  extension: 'csv',
  options,

  framing(given, schema) {
    const { quote, delimiter } = dialectOf(given);
    // With one column, an empty line is how NULL is written.
    return { keepBlank: schema.columns.length === 1, header: given.header, quoting: { quote, delimiter } };
  },

  decoder(given, schema) {
    const dialect = dialectOf(given);
    const nulls = given.nulls.map((text) => Buffer.from(text));
    const takesEmpty = emptyIsValue(schema);
    const inOrder = schema.columns.map((_, column) => column);
    return decodeRecords(schema, given, (builder, { headers }, readText) => {
      const packed = headers[COLUMNS_HEADER];
      if (packed === undefined) return fieldReader(builder, { dialect, nulls, takesEmpty, targets: inOrder });
      try {
        const header = readText(unpackHeaderLine(packed));
        const targets = columnsNamedBy(header, dialect, schema);
        return fieldReader(builder, { dialect, nulls, takesEmpty, targets, header: Buffer.from(header) });
      } catch (error) {
        return () => {
          throw error;
        };
      }
    });
  },

  encoder(given, schema) {
    const dialect = dialectOf(given);
    const writeField = fieldWriter(dialect);
    const header = new ByteWriter();
    for (const [i, { name }] of given.header ? schema.columns.entries() : []) {
      writeField(header, Buffer.from(name), 0, Buffer.byteLength(name));
      header.byte(i === schema.columns.length - 1 ? ascii.LF : dialect.delimiter);
    }
    return encodeRows((out, columns, row) => {
      columns.forEach((column, i) => {
        if (i > 0) out.byte(dialect.delimiter);
        if (column.start(row) !== NULL_CELL) writeField(out, column.data, column.start(row), column.end(row));
      });
    }, header.view());
  },
});

function fieldWriter({
  delimiter,
  quote,
}: Dialect): (out: ByteWriter, data: Buffer, start: number, end: number) => void {
  const needsQuotes = containsAny([delimiter, ascii.LF, ascii.CR, ...(quote === NO_QUOTE ? [] : [quote])]);
  return (out, data, start, end) => {
    // Bare at the start of a file, U+FEFF would be taken for a byte order mark and dropped.
    const marked = ascii.spells(data, start, Math.min(end, start + 3), BYTE_ORDER_MARK);
    if (start < end && !marked && !needsQuotes(data, start, end)) {
      out.bytes(data, start, end);
      return;
    }
    if (quote === NO_QUOTE)
      throw new RecordError('unfit_value', 'A value needs quotes, and the format has quoting switched off.');
    out.byte(quote);
    for (let at = start; at < end; at++) {
      if (data[at] === quote) out.byte(quote);
      out.byte(data[at]!);
    }
    out.byte(quote);
  };
}
