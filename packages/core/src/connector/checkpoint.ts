import { WeirError } from '../errors.js';
import type { Json } from '../json.js';

/** Entries to set. A null removes one. */
export type CheckpointChanges = ReadonlyMap<string, Json>;

/** Keeps a pipeline's cursors, committed ranges and counts. The entries mean nothing to the store. */
export interface CheckpointStore {
  /** Reads every entry, and fences off writers of an older epoch. */
  load(): Promise<Map<string, Json>>;
  /** Applies all of the changes durably, or none. Throws FencedError if a newer epoch has loaded the store. */
  commit(changes: CheckpointChanges): Promise<void>;
}

/** Identifies the one writer that may commit for a pipeline. */
export interface Fence {
  /** Stays the same for as long as the pipeline exists. */
  readonly scope: string;
  /** Rises each time the pipeline is given to a node. */
  readonly epoch: number;
}

export class FencedError extends WeirError {
  constructor(
    own: number,
    readonly newerEpoch: number,
  ) {
    super({
      code: 'fenced',
      problem: `Another node has taken this work over: its epoch is ${newerEpoch}, not ${own}.`,
    });
  }
}

export function applyChanges(entries: Map<string, Json>, changes: Iterable<readonly [string, Json]>): void {
  for (const [key, value] of changes) {
    if (value === null) entries.delete(key);
    else entries.set(key, value);
  }
}
