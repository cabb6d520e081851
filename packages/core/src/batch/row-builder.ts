import { quote, RecordError } from '../errors.js';
import type { ColumnDefinition, TableSchema } from '../types/schema.js';
import { COMMA, DOT, ZERO } from '../values/ascii.js';
import { badValue } from '../values/bad-value.js';
import { type CanonicalCheck, canonicalCheck } from '../values/canonical.js';
import { spelledCheck } from '../values/spelled-check.js';
import { parseSpelled, type Spelling } from '../values/spelling.js';
import { formatValue, parseValue } from '../values/values.js';
import { ByteWriter } from './byte-writer.js';
import { NULL_CELL, TextColumn } from './column.js';
import type { Lineage } from './lineage.js';
import { RecordBatch } from './record-batch.js';
import { RowBatch } from './row-batch.js';

const UNSET = -2;

/**
 * Builds rows from raw records, one after another, checking each cell against its column. Every setter throws a
 * RecordError on a value that does not fit. One builder serves any number of batches of its schema.
 */
export class RowBuilder {
  /** A private copy of the records, which a decoder may change in place. Respelled cells are added behind it. */
  data: Buffer = Buffer.alloc(0);

  readonly #columns: readonly ColumnDefinition[];
  readonly #checks: readonly CanonicalCheck[];
  readonly #literalChecks: readonly CanonicalCheck[];
  /** 1 for each column that takes any text, which spares its cells a call. */
  readonly #takesAll: Uint8Array;
  readonly #stride: number;
  #respelled = new ByteWriter();
  #defaults = new Int32Array();
  #bounds = new Int32Array();
  #positions = new Float64Array();
  #rows = 0;
  #base = 0;

  /** A column that has a spelling also takes numbers, dates and booleans as people write them. */
  constructor(
    readonly schema: TableSchema,
    private readonly spellings: readonly (Spelling | undefined)[] = [],
  ) {
    this.#columns = schema.columns;
    this.#literalChecks = schema.columns.map(canonicalCheck);
    this.#checks = schema.columns.map(({ type }, i) => spelledCheck(this.#literalChecks[i]!, type, spellings[i] ?? {}));
    this.#takesAll = Uint8Array.from(schema.columns, ({ type, length }) =>
      Number(type.kind === 'string' && length === undefined),
    );
    this.#stride = 2 * schema.columns.length;
  }

  /** Starts a batch of at most `capacity` rows whose cells lie in `data`. */
  begin(data: Buffer, capacity: number): void {
    this.data = Buffer.from(data);
    this.#respelled = new ByteWriter(0);
    this.#bounds = new Int32Array(capacity * this.#stride).fill(UNSET);
    this.#positions = new Float64Array(capacity);
    this.#rows = this.#base = 0;
    this.#defaults = new Int32Array(this.#stride).fill(NULL_CELL);
    this.#columns.forEach(({ type, default: value = null }, column) => {
      if (value !== null) this.#respell(this.#defaults, 2 * column, formatValue(type, value));
    });
  }

  /** Sets a cell from `data[start, end)`, which must be UTF-8. */
  setBytes(column: number, start: number, end: number): void {
    const stop = this.#takesAll[column] === 1 ? end : this.#checks[column]!(this.data, start, end);
    if (stop >= 0) this.#slice(column, start, stop);
    else if (!this.#padDecimal(column, start, end)) this.setText(column, this.data.toString('utf8', start, end));
  }

  /** Like `setBytes`, for a value whose spelling the format fixes, such as a number in JSON. */
  setLiteral(column: number, start: number, end: number): void {
    const stop = this.#literalChecks[column]!(this.data, start, end);
    if (stop < 0) this.#parse(column, this.data.toString('utf8', start, end), undefined);
    else this.#slice(column, start, stop);
  }

  setText(column: number, text: string): void {
    this.#parse(column, text, this.spellings[column]);
  }

  #slice(column: number, start: number, end: number): void {
    const cell = this.#base + 2 * column;
    this.#bounds[cell] = start;
    this.#bounds[cell + 1] = end;
  }

  /** Spreadsheets leave out the zeros at the end of a decimal, which is too common to make a string for each. */
  #padDecimal(column: number, start: number, end: number): boolean {
    const { type } = this.#columns[column]!;
    if (type.kind !== 'decimal') return false;
    const decimal = this.spellings[column]?.decimal;
    const mark = decimal === ',' ? COMMA : DOT;
    let point = start;
    while (point < end && this.data[point] !== mark) point++;
    const decimals = Math.max(0, end - point - 1);
    if (decimals >= type.scale || (decimal === 'unknown' && decimals === 3)) return false;

    const out = this.#respelled;
    const from = out.length;
    out.bytes(this.data, start, end);
    if (point === end) out.byte(mark);
    for (let i = decimals; i < type.scale; i++) out.byte(ZERO);
    const stop = this.#checks[column]!(out.data, from, out.length);
    if (stop < 0) out.length = from;
    else this.#slice(column, this.data.length + from, this.data.length + stop);
    return stop >= 0;
  }

  #parse(column: number, text: string, spelling: Spelling | undefined): void {
    const { name, type, length = Infinity } = this.#columns[column]!;
    let canonical: string | null;
    try {
      if (text.length > length && countCharacters(text) > length) {
        throw badValue(text, `is longer than ${length} characters`);
      }
      const value = spelling === undefined ? parseValue(type, text) : parseSpelled(type, text, spelling);
      canonical = value === null ? null : formatValue(type, value);
    } catch (error) {
      throw error instanceof RecordError
        ? new RecordError(error.code, `Column ${quote(name)}: ${error.reason}`)
        : error;
    }
    if (canonical === null) this.setNull(column);
    else this.#respell(this.#bounds, this.#base + 2 * column, canonical);
  }

  setNull(column: number): void {
    const { name, nullable } = this.#columns[column]!;
    if (!nullable) throw new RecordError('null_value', `Column ${quote(name)}: it has no value and is not nullable.`);
    this.#slice(column, NULL_CELL, NULL_CELL);
  }

  isSet(column: number): boolean {
    return this.#bounds[this.#base + 2 * column] !== UNSET;
  }

  /** Keeps the current row. Columns that were not set get their default, or NULL. */
  endRow(position: number): void {
    const bounds = this.#bounds;
    for (let offset = 0; offset < this.#stride; offset += 2) {
      if (bounds[this.#base + offset] !== UNSET) continue;
      if (this.#defaults[offset] === NULL_CELL) this.setNull(offset / 2);
      bounds[this.#base + offset] = this.#defaults[offset]!;
      bounds[this.#base + offset + 1] = this.#defaults[offset + 1]!;
    }
    this.#positions[this.#rows++] = position;
    this.#base += this.#stride;
  }

  /** Keeps rows whose cells have been found and checked already. `cells` has the bounds of each, row after row. */
  addRows(cells: Int32Array, positions: ArrayLike<number>): void {
    this.#bounds.set(cells, this.#base);
    this.#positions.set(positions, this.#rows);
    this.#rows += positions.length;
    this.#base += cells.length;
  }

  dropRow(): void {
    this.#bounds.fill(UNSET, this.#base, this.#base + this.#stride);
  }

  /** Takes the records that the rows came from, or only their lineage where they are not kept. */
  finish(from: RecordBatch | Lineage): RowBatch {
    const data = this.#respelled.length === 0 ? this.data : Buffer.concat([this.data, this.#respelled.view()]);
    return new RowBatch({
      schema: this.schema,
      columns: this.#columns.map(({ type }, i) => new TextColumn(type, data, this.#bounds, 2 * i, this.#stride)),
      positions: this.#positions.subarray(0, this.#rows),
      ...(from instanceof RecordBatch
        ? { lineage: from.lineage, records: from }
        : { lineage: from, bytes: this.data.length }),
    });
  }

  #respell(bounds: Int32Array, cell: number, text: string): void {
    bounds[cell] = this.data.length + this.#respelled.length;
    this.#respelled.text(text);
    bounds[cell + 1] = this.data.length + this.#respelled.length;
  }
}

/** Counts code points, as databases do for a column's length. */
function countCharacters(text: string): number {
  return text.replace(/[\udc00-\udfff]/g, '').length;
}
