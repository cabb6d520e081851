import type { Rejection } from '../errors.js';
import { checksumOf } from './checksum.js';
import { type Batch, countBefore, type Headers, type Lineage, numberedFrom } from './lineage.js';

export const MAX_RECORD_BYTES = 8 * 1024 * 1024;

/** Raw records: one buffer, and the bounds of each record in it. */
export interface Records {
  readonly data: Buffer;
  /** The start and the end of each record, in pairs, ascending. What lies between records is ignored. */
  readonly bounds: Uint32Array;
  readonly headers?: Headers | undefined;
  /** Headers of single records, by index. They win over the batch's. */
  readonly recordHeaders?: ReadonlyMap<number, Headers> | undefined;
  /** Records that the first hop found unusable, by index. They travel on, and each sink keeps them as rejected. */
  readonly faults?: ReadonlyMap<number, Rejection> | undefined;
}

const NONE: ReadonlyMap<number, never> = new Map<number, never>();

/** Records that nobody has parsed yet. This is what crosses agent, dataproxy and queue. */
export class RecordBatch implements Batch, Records {
  readonly data: Buffer;
  readonly bounds: Uint32Array;
  readonly headers: Headers;
  readonly recordHeaders: ReadonlyMap<number, Headers>;
  readonly faults: ReadonlyMap<number, Rejection>;
  readonly length: number;
  readonly byteLength: number;
  readonly lineage: Lineage;

  /** The checksum is computed unless it is given. */
  constructor(
    records: Records,
    readonly positions: Float64Array,
    lineage: Omit<Lineage, 'checksum'> & { readonly checksum?: number | undefined },
  ) {
    const { data, bounds } = records;
    this.data = data;
    this.bounds = bounds;
    this.headers = records.headers ?? {};
    this.recordHeaders = records.recordHeaders ?? NONE;
    this.faults = records.faults ?? NONE;
    this.length = positions.length;
    let bytes = 0;
    for (let i = 0; i < bounds.length; i += 2) bytes += bounds[i + 1]! - bounds[i]!;
    this.byteLength = bytes;
    const { origin, start, end, logTime, checksum = checksumOf(origin, positions, data, bounds) } = lineage;
    this.lineage = { origin, start, end, logTime, checksum };
  }

  /** A batch whose positions count records from `start`. */
  static numbered(records: Records, origin: string, start = 0, logTime = Date.now()): RecordBatch {
    const count = records.bounds.length / 2;
    return new RecordBatch(records, numberedFrom(start, count), { origin, start, end: start + count, logTime });
  }

  record(index: number): Buffer {
    return this.data.subarray(this.bounds[2 * index], this.bounds[2 * index + 1]);
  }

  headersOf(index: number): Headers {
    return { ...this.headers, ...this.recordHeaders.get(index) };
  }

  within(start: number, end: number): this {
    if (start === this.lineage.start && end === this.lineage.end) return this;
    const [from, to] = [countBefore(this.positions, start), countBefore(this.positions, end)];
    const lineage = { ...this.lineage, start, end, checksum: undefined };
    return new RecordBatch(sliceRecords(this, from, to), this.positions.subarray(from, to), lineage) as this;
  }
}

/** Records from separate texts. */
export function recordsOf(texts: readonly (string | Buffer)[]): Records {
  return joinRecords(
    texts.map((text) => Buffer.from(text)).map((data) => ({ data, bounds: Uint32Array.of(0, data.length) })),
  );
}

/** The records with indexes from `from` up to `to`. Their bytes are not copied. */
export function sliceRecords(records: Records, from: number, to: number): Records {
  const first = from < to ? records.bounds[2 * from]! : 0;
  const last = from < to ? records.bounds[2 * to - 1]! : 0;
  const pick = <T>(byIndex: ReadonlyMap<number, T> = NONE): Map<number, T> =>
    new Map([...byIndex].filter(([index]) => index >= from && index < to).map(([index, item]) => [index - from, item]));
  return {
    data: records.data.subarray(first, last),
    bounds: records.bounds.subarray(2 * from, 2 * to).map((offset) => offset - first),
    headers: records.headers,
    recordHeaders: pick(records.recordHeaders),
    faults: pick(records.faults),
  };
}

/** Joins runs of records that have the same batch headers. */
export function joinRecords(parts: readonly Records[]): Records {
  const bounds = new Uint32Array(parts.reduce((sum, part) => sum + part.bounds.length, 0));
  const recordHeaders = new Map<number, Headers>();
  const faults = new Map<number, Rejection>();
  let [filled, offset] = [0, 0];
  for (const part of parts) {
    for (const [index, headers] of part.recordHeaders ?? NONE) recordHeaders.set(filled / 2 + index, headers);
    for (const [index, fault] of part.faults ?? NONE) faults.set(filled / 2 + index, fault);
    for (const bound of part.bounds) bounds[filled++] = offset + bound;
    offset += part.data.length;
  }
  const data = parts.length === 1 ? parts[0]!.data : Buffer.concat(parts.map((part) => part.data));
  return { data, bounds, headers: parts[0]?.headers, recordHeaders, faults };
}
