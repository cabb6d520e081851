import { isUtf8 } from 'node:buffer';
import {
  ascii,
  ByteWriter,
  DATE_ORDERS,
  type Decoder,
  quote,
  type RecordBatch,
  RecordError,
  RowBuilder,
  type TableSchema,
} from '@weir/core';
import { z } from 'zod';
import { hasLoneCr, UNICODE_HEADER } from './header-line.js';

/** Where a record's values go: into a row, or into what is known about a file's columns. */
export type Cells = Pick<RowBuilder, 'data' | 'setBytes' | 'setLiteral' | 'setText' | 'setNull'>;

/** Reads `cells.data[start, end)` into the cells, and says whether it was a row. Throws a RecordError. */
export type RecordReader = (start: number, end: number) => boolean;

function isSupportedCharset(label: string): boolean {
  try {
    // In the other encodings, a byte of a letter can look like a line break, a quote or a delimiter.
    return /^(?:utf-8|windows-\d+|iso-8859-.+|koi8-.|ibm866|macintosh|euc-..)$/.test(new TextDecoder(label).encoding);
  } catch {
    return false;
  }
}

export const charsetOption = z
  .string()
  .refine(isSupportedCharset, 'It must be utf-8, windows-125x, iso-8859-x, koi8-r, euc-jp or euc-kr.')
  .default('utf-8')
  .describe('Encoding of the records that are read. A byte order mark, of UTF-8 or UTF-16, wins over it.');

export const spellingOptions = {
  decimal: z
    .enum(['.', ','])
    .optional()
    .describe('The decimal mark. The other of the two, a blank or an apostrophe may then separate thousands.'),
  date_order: z.enum(DATE_ORDERS).optional().describe('Whether 03/04/2026 has its day or its month first.'),
};

type TextOptions = z.output<z.ZodObject<typeof spellingOptions>> & { readonly charset: string };

export const oneCharacter = z
  .string()
  // eslint-disable-next-line no-control-regex -- Hive and InLong delimit with control characters.
  .regex(/^[\x01-\x09\x0b\x0c\x0e-\x7f]$/, 'It must be one ASCII character. Write a tab as "\\t", in double quotes.');

export function notValid(charset: string): RecordError {
  const fix = "Set the format's charset to the encoding that it has.";
  return new RecordError('bad_encoding', `The text is not valid ${charset}. ${fix}`);
}

type TextReader = (bytes: Buffer) => string;

/** Builds a reader of whole texts, which throws a RecordError on bytes that the charset does not have. */
function textReader(charset: string): TextReader {
  const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  return (bytes) => {
    try {
      // Without `stream`, some versions of Node read windows-1252 as ISO-8859-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw notValid(charset);
    }
  };
}

/**
 * The part that all decoders share: it checks the encoding, gives each record to a reader, and rejects those that
 * fail. `readerFor` is asked once for each batch, since the batch's headers may say how to read it.
 */
export function decodeRecords(
  schema: TableSchema,
  { charset, decimal, date_order: dateOrder }: TextOptions,
  readerFor: (builder: RowBuilder, batch: RecordBatch, readText: TextReader) => RecordReader,
): Decoder {
  const spelling = (decimal ?? dateOrder) && { decimal, dateOrder };
  const builder = new RowBuilder(
    schema,
    schema.columns.map(() => spelling),
  );
  const utf8 = { readText: textReader('utf-8'), notText: notValid('utf-8') };
  const declared =
    new TextDecoder(charset).encoding === 'utf-8'
      ? utf8
      : { readText: textReader(charset), notText: notValid(charset) };
  return (batch, reject) => {
    // What a file says of itself wins over what the stream says of all its files.
    const encoding = UNICODE_HEADER in batch.headers ? utf8 : declared;
    const { readText, notText } = encoding;
    const { data, bounds, invalid } = encoding === utf8 ? checkUtf8(batch) : transcode(batch, readText);
    builder.begin(data, batch.length);
    const read = readerFor(builder, batch, readText);
    const hasFaults = batch.faults.size + invalid.size > 0;
    for (let record = 0; record < batch.length; record++) {
      const fault = hasFaults ? (batch.faults.get(record) ?? (invalid.has(record) ? notText : undefined)) : undefined;
      if (fault !== undefined) {
        reject(record, fault);
        continue;
      }
      try {
        if (read(bounds[2 * record]!, bounds[2 * record + 1]!)) builder.endRow(batch.positions[record]!);
      } catch (error) {
        if (!(error instanceof RecordError)) throw error;
        builder.dropRow();
        reject(record, withLineEndHint(error, batch.record(record)));
      }
    }
    return builder.finish(batch);
  };
}

function withLineEndHint(error: RecordError, record: Buffer): RecordError {
  if (!record.includes(ascii.CR) || !hasLoneCr(record.toString('latin1'))) return error;
  return new RecordError(error.code, `${error.reason} If its lines end with a lone CR, save it with LF or CRLF.`);
}

interface Utf8Records {
  readonly data: Buffer;
  readonly bounds: Uint32Array;
  readonly invalid: ReadonlySet<number>;
}

function checkUtf8(batch: RecordBatch): Utf8Records {
  const { data, bounds } = batch;
  const invalid = new Set<number>();
  const midCharacter = (offset: number): boolean => ((data[offset] ?? 0) & 0xc0) === 0x80;
  if (!isUtf8(data) || bounds.some(midCharacter)) {
    for (let record = 0; record < batch.length; record++) if (!isUtf8(batch.record(record))) invalid.add(record);
  }
  return { data, bounds, invalid };
}

function transcode(batch: RecordBatch, decode: (bytes: Buffer) => string): Utf8Records {
  const out = new ByteWriter(batch.data.length * 2);
  const bounds = new Uint32Array(batch.bounds.length);
  const invalid = new Set<number>();
  for (let record = 0; record < batch.length; record++) {
    bounds[2 * record] = out.length;
    try {
      out.text(decode(batch.record(record)));
    } catch {
      invalid.add(record);
    }
    bounds[2 * record + 1] = out.length;
  }
  return { data: out.view(), bounds, invalid };
}

export const NO_COLUMN = -1;

/** Finds the column that a key or a header names: exactly, or else ignoring case, blanks, `_` and `-`. */
export class ColumnFinder {
  readonly #bytes: readonly Buffer[];
  readonly #exact: ReadonlyMap<string, number>;
  readonly #loose = new Map<string, number>();

  constructor({ columns }: { readonly columns: readonly { readonly name: string }[] }) {
    this.#bytes = columns.map(({ name }) => Buffer.from(name));
    this.#exact = new Map(columns.map(({ name }, column) => [name, column]));
    columns.forEach(({ name }, column) =>
      this.#loose.set(loosely(name), this.#loose.has(loosely(name)) ? NO_COLUMN : column),
    );
  }

  find(name: string): number {
    return this.#exact.get(name) ?? this.#loose.get(loosely(name)) ?? NO_COLUMN;
  }

  isExact(name: string): boolean {
    return this.#exact.has(name);
  }

  /** Whether the bytes are a column's exact name. Keys mostly come in the schema's order, so this spares a string. */
  isNamed(column: number, data: Buffer, start: number, end: number): boolean {
    const name = this.#bytes[column];
    return name !== undefined && ascii.spells(data, start, end, name);
  }
}

function loosely(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

export const unknownKeysOption = z
  .enum(['ignore', 'reject'])
  .default('ignore')
  .describe('What to do with a record that has a key which no column takes.');

/** Gives the keys of one record after another their columns, for the formats that name every value. */
export interface Keys<C extends Cells> {
  startRecord(): void;
  /** The column for the key in `cells.data[start, end)`, or NO_COLUMN. `unescaped` is its text, if that differs. */
  columnOf(cells: C, start: number, end: number, unescaped?: string): number;
  endRecord(): void;
}

export class KeyMatcher implements Keys<RowBuilder> {
  readonly #finder: ColumnFinder;
  /** Columns of the current record that were filled by a key spelled another way. */
  readonly #loose = new Set<number>();
  #expected = 0;
  #matched = 0;

  constructor(
    schema: TableSchema,
    private readonly unknownKeys: z.output<typeof unknownKeysOption>,
  ) {
    this.#finder = new ColumnFinder(schema);
  }

  startRecord(): void {
    this.#expected = this.#matched = 0;
    if (this.#loose.size > 0) this.#loose.clear();
  }

  columnOf(builder: RowBuilder, start: number, end: number, unescaped?: string): number {
    let column = this.#expected;
    if (unescaped !== undefined || !this.#finder.isNamed(column, builder.data, start, end) || builder.isSet(column)) {
      column = this.#lookUp(builder, unescaped ?? builder.data.toString('utf8', start, end));
      if (column === NO_COLUMN) return column;
    }
    this.#expected = column + 1;
    this.#matched++;
    return column;
  }

  /** A row of nothing but NULLs would hide that the record and the schema have nothing in common. */
  endRecord(): void {
    if (this.#matched === 0) throw new RecordError('no_columns', 'None of the keys in the record names a column.');
  }

  #lookUp(builder: RowBuilder, key: string): number {
    let column = this.#finder.find(key);
    if (column !== NO_COLUMN) {
      const exact = this.#finder.isExact(key);
      const taken = builder.isSet(column);
      if (taken && exact === !this.#loose.has(column)) {
        throw new RecordError('duplicate_key', `The key ${quote(key)} names a column that already has a value.`);
      }
      // The exact spelling wins over another, whichever comes first.
      if (exact) this.#loose.delete(column);
      else if (taken) column = NO_COLUMN;
      else this.#loose.add(column);
    }
    if (column === NO_COLUMN && this.unknownKeys === 'reject') {
      throw new RecordError('unknown_key', `No column takes the key ${quote(key)}.`);
    }
    return column;
  }
}

/** Whether empty text is a value of the column's type. Where it is not, it stands for NULL. */
export function emptyIsValue({ columns }: TableSchema): boolean[] {
  return columns.map(({ type }) => type.kind === 'string' || type.kind === 'bytes');
}
