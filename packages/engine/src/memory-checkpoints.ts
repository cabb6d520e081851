import { applyChanges, type CheckpointChanges, type CheckpointStore, type Json } from '@weir/core';

/** For a pipeline that need not outlive its process. */
export class MemoryCheckpoints implements CheckpointStore {
  readonly #entries = new Map<string, Json>();

  load(): Promise<Map<string, Json>> {
    return Promise.resolve(structuredClone(this.#entries));
  }

  commit(changes: CheckpointChanges): Promise<void> {
    applyChanges(this.#entries, structuredClone(changes));
    return Promise.resolve();
  }
}
