import { type CheckpointStore, FencedError } from '@weir/core';
import { MemoryCheckpoints } from '@weir/engine';

/** Stands in for the manager's database, which keeps the checkpoints of the sinks that cannot. */
export class FencedCheckpoints {
  readonly #entries = new MemoryCheckpoints();
  #newest = 0;

  heldBy(epoch: number): CheckpointStore {
    const fence = (): void => {
      if (epoch < this.#newest) throw new FencedError(epoch, this.#newest);
      this.#newest = epoch;
    };
    return {
      load: async () => {
        fence();
        return this.#entries.load();
      },
      commit: async (changes) => {
        fence();
        return this.#entries.commit(changes);
      },
    };
  }
}
