import { ascii, ByteWriter, defineFormat, NULL_CELL, RecordError, type RowBuilder } from '@weir/core';
import { z } from 'zod';
import { delimiterHint, type Dialect, FieldCursor } from './csv-fields.js';
import { columnsNamedBy } from './csv-header.js';
import { charsetOption, decodeRecords, emptyIsValue, NO_COLUMN, oneCharacter, type RecordReader } from './decoding.js';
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
    const inOrder = schema.columns.map((_, column) => column);
    return decodeRecords(schema, given.charset, (builder, { headers }, readText) => {
      const packed = headers[COLUMNS_HEADER];
      if (packed === undefined) return fieldReader(builder, { dialect, nulls, targets: inOrder });
      try {
        const header = readText(unpackHeaderLine(packed));
        const targets = columnsNamedBy(header, dialect, schema);
        return fieldReader(builder, { dialect, nulls, targets, header: Buffer.from(header) });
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

interface Layout {
  readonly dialect: Dialect;
  readonly nulls: readonly Buffer[];
  /** The column of each field. */
  readonly targets: readonly number[];
  readonly header?: Buffer;
}

function fieldReader(builder: RowBuilder, layout: Layout): RecordReader {
  const { dialect, nulls, targets, header } = layout;
  const { data } = builder;
  const cursor = new FieldCursor(data, dialect);
  const takesEmpty = emptyIsValue(builder.schema);
  const hasNulls = nulls.length > 0;
  const isListedAsNull = (): boolean => {
    for (let i = 0; i < nulls.length; i++) if (ascii.spells(data, cursor.start, cursor.end, nulls[i]!)) return true;
    return false;
  };
  return (start, end) => {
    // Files that were joined repeat it. With one field, it could as well be a value.
    if (header !== undefined && targets.length > 1 && ascii.spells(data, start, end, header)) {
      throw new RecordError('bad_csv', 'The record is the header again.');
    }
    let fields = 0;
    let badValue: unknown;
    for (cursor.next = start; cursor.next <= end; fields++) {
      cursor.advance(end);
      const column = targets[fields] ?? NO_COLUMN;
      if (column === NO_COLUMN || badValue !== undefined) continue;
      try {
        if (cursor.start === cursor.end && !(cursor.wasQuoted && takesEmpty[column])) builder.setNull(column);
        else if (hasNulls && !cursor.wasQuoted && isListedAsNull()) builder.setNull(column);
        else builder.setBytes(column, cursor.start, cursor.end);
      } catch (error) {
        // Kept for later: if the number of fields is wrong too, that is the cause.
        badValue = error;
      }
    }
    if (fields !== targets.length) throw wrongCount(fields, data.toString('utf8', cursor.start, cursor.end), layout);
    if (badValue !== undefined) throw badValue as Error;
  };
}

function wrongCount(fields: number, lastField: string, { targets, header }: Layout): RecordError {
  const own = `${fields} field${fields === 1 ? '' : 's'}`;
  const problem = `The record has ${own}, and the ${header === undefined ? 'schema' : 'header'} has ${targets.length}.`;
  let hint = fields === 1 ? delimiterHint(lastField) : undefined;
  if (fields === targets.length + 1 && lastField === '') {
    hint = 'If every line ends with a delimiter, add a last column for the empty field.';
  }
  return new RecordError('bad_csv', hint === undefined ? problem : `${problem} ${hint}`);
}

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
