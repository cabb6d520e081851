import type { Batch, Fault, Headers, Lineage, RowBatch } from '@weir/core';

/** Rows from a source, with the records among them that it could not make rows of. Both count as read. */
export class SourceRows implements Batch {
  readonly lineage: Lineage;
  readonly length: number;
  readonly positions: Float64Array;
  readonly headers: Headers;

  constructor(
    readonly rows: RowBatch,
    readonly faults: readonly Fault[],
  ) {
    this.lineage = rows.lineage;
    this.headers = rows.headers;
    this.length = rows.length + faults.length;
    this.positions = Float64Array.from([...rows.positions, ...faults.map(({ position }) => position)]).sort();
  }

  get byteLength(): number {
    return this.faults.reduce((sum, { record }) => sum + record.length, this.rows.byteLength);
  }

  within(start: number, end: number): this {
    const faults = this.faults.filter(({ position }) => position >= start && position < end);
    return new SourceRows(this.rows.within(start, end), faults) as this;
  }
}
