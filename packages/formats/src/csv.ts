import {
  ascii,
  ByteWriter,
  defineFormat,
  NULL_CELL,
  quote as quoted,
  RecordError,
  type RowBuilder,
  suggest,
  type TableSchema,
} from '@weir/core';
import { z } from 'zod';
import {
  charsetOption,
  ColumnFinder,
  decodeRecords,
  emptyIsValue,
  NO_COLUMN,
  oneCharacter,
  type RecordReader,
} from './decoding.js';
import { containsAny, encodeRows } from './encoding.js';
import { COLUMNS_HEADER } from './framer.js';

interface Dialect {
  readonly delimiter: number;
  /** -1 when fields are never quoted. */
  readonly quote: number;
}

const options = z
  .strictObject({
    delimiter: oneCharacter.default(',').describe('What separates fields.'),
    quote: z
      .union([oneCharacter, z.literal('')])
      .default('"')
      .describe('What encloses a field. Empty text switches quoting off.'),
    header: z.boolean().default(false).describe('Whether the first line of each file or request names the columns.'),
    charset: charsetOption,
  })
  .refine(({ delimiter, quote }) => delimiter !== quote, 'The delimiter and the quote must differ.');

function dialectOf({ delimiter, quote }: z.output<typeof options>): Dialect {
  return { delimiter: delimiter.charCodeAt(0), quote: quote === '' ? -1 : quote.charCodeAt(0) };
}

export const csv = defineFormat({
  name: 'csv',
  summary: 'Delimited fields, as in RFC 4180. An empty field is NULL, and `""` is the empty string.',
  extension: 'csv',
  options,

  framing: (given, schema) => ({
    // With one column, an empty line is how NULL is written.
    keepBlank: schema.columns.length === 1,
    header: given.header,
    quoting: given.quote === '' ? undefined : dialectOf(given),
  }),

  decoder(given, schema) {
    const dialect = dialectOf(given);
    const inOrder = schema.columns.map((_, column) => column);
    return decodeRecords(schema, given.charset, (builder, { headers }) => {
      const header = headers[COLUMNS_HEADER];
      if (header === undefined) return fieldReader(builder, dialect, inOrder, 'schema');
      try {
        return fieldReader(builder, dialect, columnsNamedBy(header, dialect, schema), 'header');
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

/** Walks the fields of a record, and takes the doubling out of quotes in place. */
class FieldCursor {
  start = 0;
  end = 0;
  wasQuoted = false;
  /** Where the next field starts. It is past the record's end after the last one. */
  next = 0;

  constructor(
    private readonly data: Buffer,
    private readonly dialect: Dialect,
  ) {}

  advance(limit: number): void {
    const { data } = this;
    const { delimiter, quote } = this.dialect;
    let at = this.next;
    this.wasQuoted = at < limit && data[at] === quote;
    if (this.wasQuoted) {
      let written = (this.start = ++at);
      for (; ; at++) {
        if (at >= limit) throw new RecordError('bad_csv', 'A quoted field is never closed.');
        if (data[at] === quote && (++at === limit || data[at] !== quote)) break;
        data[written++] = data[at]!;
      }
      if (at < limit && data[at] !== delimiter) {
        throw new RecordError('bad_csv', 'Text follows the closing quote of a field. Write a quote inside one twice.');
      }
      this.end = written;
    } else {
      this.start = at;
      while (at < limit && data[at] !== delimiter) at++;
      this.end = at;
    }
    this.next = at + 1;
  }
}

/** `targets` gives the column of each field. */
function fieldReader(builder: RowBuilder, dialect: Dialect, targets: readonly number[], namedBy: string): RecordReader {
  const cursor = new FieldCursor(builder.data, dialect);
  const takesEmpty = emptyIsValue(builder.schema);
  return (start, end) => {
    let fields = 0;
    let badValue: unknown;
    for (cursor.next = start; cursor.next <= end; fields++) {
      cursor.advance(end);
      const column = targets[fields] ?? NO_COLUMN;
      if (column === NO_COLUMN || badValue !== undefined) continue;
      try {
        if (cursor.start === cursor.end && !(cursor.wasQuoted && takesEmpty[column])) builder.setNull(column);
        else builder.setBytes(column, cursor.start, cursor.end);
      } catch (error) {
        // Kept for later: if the number of fields is wrong too, that is the cause.
        badValue = error;
      }
    }
    if (fields !== targets.length) {
      const hint = fields === 1 ? " Check the format's delimiter." : '';
      const count = `${fields} field${fields === 1 ? '' : 's'}`;
      throw new RecordError('bad_csv', `The record has ${count}, and the ${namedBy} has ${targets.length}.${hint}`);
    }
    if (badValue !== undefined) throw badValue as Error;
  };
}

function columnsNamedBy(header: string, dialect: Dialect, schema: TableSchema): number[] {
  const data = Buffer.from(header);
  const cursor = new FieldCursor(data, dialect);
  const finder = new ColumnFinder(schema);
  const names: string[] = [];
  while (cursor.next <= data.length) {
    cursor.advance(data.length);
    names.push(data.toString('utf8', cursor.start, cursor.end));
  }
  const targets = names.map((name) => finder.find(name));
  const filled = new Set<number>();
  for (const [i, column] of targets.entries()) {
    if (filled.has(column)) throw new RecordError('bad_header', `The header names ${quoted(names[i]!)} twice.`);
    if (column !== NO_COLUMN) filled.add(column);
  }
  // A field with no column beside a column with no field is most likely a misspelling, which would lose values.
  const stray = names.find((name, i) => targets[i] === NO_COLUMN && (name !== '' || filled.size === 0));
  const unfilled = schema.columns.filter((_, column) => !filled.has(column)).map(({ name }) => name);
  if (stray !== undefined && unfilled.length > 0) {
    const hint =
      names.length === 1 ? "Check the format's delimiter, and that the header comes first." : suggest(stray, unfilled);
    throw new RecordError('bad_header', `The header has ${quoted(stray)}, which is not a column. ${hint}`);
  }
  return targets;
}

function fieldWriter({
  delimiter,
  quote,
}: Dialect): (out: ByteWriter, data: Buffer, start: number, end: number) => void {
  const needsQuotes = containsAny([delimiter, ascii.LF, ascii.CR, ...(quote < 0 ? [] : [quote])]);
  return (out, data, start, end) => {
    if (start < end && !needsQuotes(data, start, end)) {
      out.bytes(data, start, end);
      return;
    }
    if (quote < 0)
      throw new RecordError('unfit_value', 'A value needs quotes, and the format has quoting switched off.');
    out.byte(quote);
    for (let at = start; at < end; at++) {
      if (data[at] === quote) out.byte(quote);
      out.byte(data[at]!);
    }
    out.byte(quote);
  };
}
