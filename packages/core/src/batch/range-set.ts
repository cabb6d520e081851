/** Half-open: `start` is inside, `end` is not. */
export type Range = readonly [start: number, end: number];

/** A set of positions, kept as sorted ranges that neither touch nor overlap. */
export class RangeSet {
  readonly #ranges: Range[] = [];

  constructor(ranges: Iterable<Range> = []) {
    for (const [start, end] of ranges) this.add(start, end);
  }

  add(start: number, end: number): void {
    if (start >= end) return;
    const first = this.#firstEndingAfter(start - 1);
    let last = first;
    while (last < this.#ranges.length && this.#ranges[last]![0] <= end) last++;
    const merged: Range =
      last === first
        ? [start, end]
        : [Math.min(start, this.#ranges[first]![0]), Math.max(end, this.#ranges[last - 1]![1])];
    this.#ranges.splice(first, last - first, merged);
  }

  has(position: number): boolean {
    const range = this.#ranges[this.#firstEndingAfter(position)];
    return range !== undefined && range[0] <= position;
  }

  /** The parts of a range that are not in the set. */
  gaps(start: number, end: number): Range[] {
    const gaps: Range[] = [];
    let from = start;
    for (let i = this.#firstEndingAfter(start); from < end; i++) {
      const range = this.#ranges[i];
      const to = Math.min(end, range?.[0] ?? end);
      if (from < to) gaps.push([from, to]);
      from = range?.[1] ?? end;
    }
    return gaps;
  }

  minus(other: RangeSet): RangeSet {
    return new RangeSet(this.#ranges.flatMap(([start, end]) => other.gaps(start, end)));
  }

  /** How many positions the set holds. */
  get size(): number {
    return this.#ranges.reduce((sum, [start, end]) => sum + end - start, 0);
  }

  toArray(): Range[] {
    return [...this.#ranges];
  }

  #firstEndingAfter(position: number): number {
    let [low, high] = [0, this.#ranges.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#ranges[middle]![1] > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
