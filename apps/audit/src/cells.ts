import { addChecksums, RangeSet } from '@weir/core';
import { Hop } from '@weir/protocol';
import type { StoredTally } from './tally-store.js';

/** Several tallies as one. `count` includes the filtered and the rejected. */
export interface Sum {
  readonly count: number;
  readonly checksum: number;
  readonly ranges: RangeSet;
}

/** One minute of one origin, which is the unit that is reconciled. */
export class Cell {
  readonly tallies: StoredTally[] = [];

  constructor(
    readonly minute: number,
    readonly origin: string,
  ) {}

  get entry(): StoredTally | undefined {
    return this.tallies.find(({ first }) => first);
  }

  entered(): Sum {
    return this.#sum(({ first }) => first);
  }

  /** What the first hop's sender has been acknowledged for. */
  sent(): Sum {
    return this.#sum(({ hop }) => hop === Hop.sdkSent || hop === Hop.agentSent);
  }

  committed(sink: string): Sum {
    return this.#sum((tally) => tally.hop === Hop.sortSent && tally.sink === sink);
  }

  #sum(which: (tally: StoredTally) => boolean): Sum {
    const tallies = this.tallies.filter(which);
    return {
      count: tallies.reduce((sum, { count, filtered, rejected }) => sum + count + filtered + rejected, 0),
      checksum: tallies.reduce((sum, { checksum }) => addChecksums(sum, checksum), 0),
      ranges: new RangeSet(tallies.flatMap(({ ranges }) => ranges)),
    };
  }
}

export function cellKey(minute: number, origin: string): string {
  return `${minute} ${origin}`;
}

export function cellsOf(tallies: readonly StoredTally[]): Map<string, Cell> {
  const cells = new Map<string, Cell>();
  for (const tally of tallies) {
    const key = cellKey(tally.minute, tally.origin);
    const cell = cells.get(key) ?? new Cell(tally.minute, tally.origin);
    cell.tallies.push(tally);
    cells.set(key, cell);
  }
  return cells;
}
