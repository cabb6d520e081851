import type { ReadContext, TablePiece } from '@weir/core';
import { RowOrder, selectList, whereClause } from './conditions.js';
import { Multiset } from './multiset.js';
import { type RawRows, textColumn } from './raw-rows.js';
import { labelOf } from './relations.js';
import { RowDecoder } from './row-decoder.js';
import { readingOf, type ReadSession, type SourceDialect } from './source-dialect.js';
import type { Sieve, SqlSplit } from './splits.js';

const MOST_PAGES_PER_STEP = 256;
const PIECES_PER_STEP = 4;

type Cursor = { readonly row: number; readonly key?: readonly string[]; readonly page?: number };

/** Reads one split from its cursor on. */
export class SplitReader {
  readonly #split: SqlSplit;
  readonly #cursor: Cursor | undefined;
  readonly #decoder: RowDecoder;
  /** The table's columns, and then whatever else the reader needs of each row. */
  readonly #selected: string[];
  #row: number;

  constructor(
    private readonly dialect: SourceDialect,
    private readonly session: ReadSession,
    private readonly context: ReadContext,
  ) {
    const { table, split, cursor } = context;
    this.#split = split.where as unknown as SqlSplit;
    this.#cursor = cursor as Cursor | undefined;
    this.#row = this.#cursor?.row ?? 0;
    this.#decoder = new RowDecoder(dialect, table.schema, labelOf(table));
    this.#selected = table.schema.columns.map((column) => dialect.select(column));
  }

  read(): AsyncIterable<TablePiece> {
    const { pages, ordered = false, sieve } = this.#split;
    if (pages !== undefined) return this.#byPages(...pages);
    return ordered ? this.#byKey() : this.#inOneGo(sieve);
  }

  async *#byKey(): AsyncGenerator<TablePiece> {
    const order = new RowOrder(this.dialect, readingOf(this.context.table).key);
    const places = order.texts.map((text) => this.#placeOf(text));
    const after = this.#cursor?.key === undefined ? [] : [order.compare('>', this.#cursor.key)];
    for await (const raw of this.#stream(after, ` ORDER BY ${order.sql}`)) {
      // Decoding respells cells, so the key is taken first.
      const key = places.map((place) => raw.lastText(place)!);
      const piece = this.#decode(raw);
      yield { ...piece, cursor: { row: this.#row, key } satisfies Cursor };
    }
  }

  /** A statement for each few pages gives places to resume at, and costs nothing for each row. */
  async *#byPages(first: number, end: number): AsyncGenerator<TablePiece> {
    const rowsPerPage = Math.max(1, this.#split.rows / (end - first));
    const step = Math.min(MOST_PAGES_PER_STEP, Math.ceil((PIECES_PER_STEP * this.context.maxRows) / rowsPerPage));
    for (let from = this.#cursor?.page ?? first; from < end; from += step) {
      const page = Math.min(end, from + step);
      let held: TablePiece | undefined;
      for await (const raw of this.#stream([this.session.onPages!(from, page)])) {
        if (held !== undefined) yield held;
        held = { ...this.#decode(raw), share: (from - first) / (end - first) };
      }
      const cursor: Cursor = { row: this.#row, page };
      if (held !== undefined) yield { ...held, cursor, share: (page - first) / (end - first) };
    }
  }

  async *#inOneGo(sieve: Sieve | undefined): AsyncGenerator<TablePiece> {
    const sift = sieve && sifter(sieve, this.#placeOf(sieve.sql));
    for await (const raw of this.#stream([])) {
      const kept = sift?.(raw);
      if (kept?.length !== 0) yield this.#decode(raw, kept);
    }
  }

  #placeOf(expression: string): number {
    const place = this.#selected.indexOf(expression);
    return place >= 0 ? place : this.#selected.push(expression) - 1;
  }

  #stream(conditions: readonly string[], order = ''): AsyncIterable<RawRows> {
    const { table, maxRows } = this.context;
    const where = whereClause([...this.#split.conditions, ...conditions]);
    const select = `SELECT ${selectList(this.#selected)} FROM ${readingOf(table).from}${where}${order}`;
    return this.session.stream(select, this.#selected.length, maxRows);
  }

  #decode(raw: RawRows, kept?: Uint32Array): TablePiece {
    const piece = this.#decoder.decode(raw, this.#row, kept);
    this.#row = piece.rows.lineage.end;
    return { ...piece, share: Math.min(1, this.#row / Math.max(1, this.#split.rows)) };
  }
}

function sifter({ listed, passes }: Sieve, place: number): (raw: RawRows) => Uint32Array {
  const left = new Multiset(listed);
  return (raw) => {
    const fingerprints = textColumn({ kind: 'string' }, raw.cells(), place, raw.width);
    const all = Uint32Array.from({ length: raw.count }, (_, row) => row);
    return all.filter((row) => left.take(fingerprints.text(row)!) === (passes === 'listed'));
  };
}
