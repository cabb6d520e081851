import {
  ByteWriter,
  checksumOf,
  type Fault,
  formatJson,
  formatValue,
  type Json,
  NULL_CELL,
  quote,
  RecordError,
  type Rejection,
  RowBatch,
  type TablePiece,
  type TableSchema,
  TextColumn,
  type Value,
} from '@weir/core';
import type { Scalar, Stored } from './stored-scalars.js';

const PIECE_BYTES = 256 * 1024;
/** A few bytes of a file can stand for any number of values. */
const MAX_ROW_BYTES = 64 * 2 ** 20;
const BYTES_OF_A_VALUE = 8;

/** What the decoders of one row share. A value that does not fit becomes NULL, so that they can read past it. */
export class RowState {
  bytes = 0;
  fault: Rejection | undefined;

  count(bytes = BYTES_OF_A_VALUE): void {
    if ((this.bytes += bytes) > MAX_ROW_BYTES) throw new Error('a row is larger than 64 MiB');
  }

  convert(scalar: Scalar, stored: Stored): Value {
    this.count(typeof stored === 'object' ? stored.length : BYTES_OF_A_VALUE);
    try {
      return scalar.convert(stored);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      this.fault ??= error;
      return null;
    }
  }

  put(map: Map<Value, Value>, key: Value, value: Value): void {
    if (key !== null && !map.has(key)) map.set(key, value);
    else this.fault ??= { code: 'bad_value', reason: 'A map has a NULL key, or the same key twice.' };
  }
}

/** Gathers decoded rows into pieces, as text: values that wait in a buffer would take ten times the room. */
export class PieceBuilder {
  readonly #values: Value[] = [];
  readonly #text = new ByteWriter();
  readonly #bounds: number[] = [];
  #positions: number[] = [];
  #faults: Fault[] = [];
  #bytes = 0;
  #start: number;

  constructor(
    private readonly origin: string,
    private readonly reading: { readonly schema: TableSchema; readonly maxRows: number },
    private readonly state: RowState,
    /** The number of the next row. */
    public row: number,
  ) {
    this.#start = row;
  }

  get isEmpty(): boolean {
    return this.row === this.#start;
  }

  get isFull(): boolean {
    return this.row - this.#start >= this.reading.maxRows || this.#bytes >= PIECE_BYTES;
  }

  /** Reads past a row that an earlier reader has delivered. */
  skip(columns: readonly (() => Value)[]): void {
    this.state.bytes = 0;
    for (const read of columns) read();
    this.state.fault = undefined;
  }

  add(columns: readonly (() => Value)[]): void {
    const { state } = this;
    const fields = this.reading.schema.columns;
    const position = this.row++;
    let rejection: Rejection | undefined;
    state.bytes = 0;
    for (let i = 0; i < columns.length; i++) {
      this.#values[i] = columns[i]!();
      if (state.fault === undefined) continue;
      rejection ??= { code: state.fault.code, reason: `Column ${quote(fields[i]!.name)}: ${state.fault.reason}` };
      state.fault = undefined;
    }
    this.#bytes += state.bytes;
    if (rejection !== undefined) {
      const record = Buffer.from(formatJson({ kind: 'row', fields }, this.#values));
      this.#faults.push({ ...rejection, position, record });
      return;
    }
    this.#positions.push(position);
    for (let i = 0; i < fields.length; i++) {
      const value = this.#values[i] ?? null;
      const start = this.#text.length;
      if (value !== null) this.#text.text(typeof value === 'string' ? value : formatValue(fields[i]!.type, value));
      this.#bounds.push(value === null ? NULL_CELL : start, value === null ? NULL_CELL : this.#text.length);
    }
  }

  take(cursor: Json, share: number): TablePiece {
    const { origin } = this;
    const { schema } = this.reading;
    const positions = Float64Array.from(this.#positions);
    const checksum = checksumOf(origin, positions);
    const [text, bounds] = [Buffer.from(this.#text.view()), Int32Array.from(this.#bounds)];
    const rows = new RowBatch({
      schema,
      columns: schema.columns.map(
        ({ type }, i) => new TextColumn(type, text, bounds, 2 * i, 2 * schema.columns.length),
      ),
      lineage: { origin, start: this.#start, end: this.row, logTime: Date.now(), checksum },
      positions,
      bytes: text.length,
    });
    const faults = this.#faults;
    this.#text.length = this.#bounds.length = 0;
    [this.#positions, this.#faults, this.#bytes, this.#start] = [[], [], 0, this.row];
    return { rows, faults, cursor, share };
  }
}
