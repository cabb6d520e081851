/** Where a batch comes from. The first hop fixes it, and no later hop changes it. */
export interface Lineage {
  /** One append-only sequence: an incarnation of a file, a split or a producer. */
  readonly origin: string;
  /** The half-open range of positions that the batch covers: bytes of a file, or numbers of records. */
  readonly start: number;
  readonly end: number;
  /** When the first hop took the batch, in milliseconds since 1970. */
  readonly logTime: number;
  /** The sum of the records' hashes, modulo 2^32. The parts of a batch therefore add up to the whole. */
  readonly checksum: number;
}

export type Headers = Readonly<Record<string, string>>;

/** What a batch of raw records and a batch of rows have in common. */
export interface Batch {
  readonly lineage: Lineage;
  readonly length: number;
  /** Where each record starts in its origin, ascending. */
  readonly positions: Float64Array;
  /** The size of the records, as the audit counts it. */
  readonly byteLength: number;
  /** Headers that every record has. */
  readonly headers: Headers;
  /** The records that start in a range of positions, as a batch that covers exactly that range. */
  within(start: number, end: number): this;
}

/** How many of the ascending positions lie before `position`. */
export function countBefore(positions: Float64Array, position: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (positions[middle]! < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Positions for records that are simply numbered. */
export function numberedFrom(start: number, count: number): Float64Array {
  const positions = new Float64Array(count);
  for (let i = 0; i < count; i++) positions[i] = start + i;
  return positions;
}
