/** A value as it is written, and where. */
export interface Sighting {
  readonly text: string;
  readonly position: number;
}

/** What a column's values show about a choice between two ways to read them. */
export class Evidence<Way extends string> {
  /** The ways that some value allows alone, in the order in which they were seen. */
  readonly shown: Way[] = [];
  /** The first value that means different things in the two. */
  doubt: Sighting | undefined;

  show(way: Way): void {
    if (this.shown.length === 0 || (this.shown.length === 1 && this.shown[0] !== way)) this.shown.push(way);
  }

  get isMixed(): boolean {
    return this.shown.length > 1;
  }

  /** The way that the column shows, or else the one that all its neighbours agree on. */
  settle(neighbours: readonly Evidence<Way>[]): Way | undefined {
    if (this.shown.length > 0) return this.shown[0];
    const ways = new Set(neighbours.flatMap(({ shown }) => shown));
    return ways.size === 1 ? [...ways][0] : undefined;
  }
}
