import type { CheckpointStore, SinkWriter } from '@weir/core';

/** Called around each call to a connector, with a step such as `before commit 2`: the second commit of the run. */
export type StepHook = (step: string) => unknown;

export type Watch = <T>(call: string, work: () => Promise<T> | T) => Promise<T>;

export function watcher(hook: StepHook): Watch {
  const counts = new Map<string, number>();
  return async (call, work) => {
    const count = (counts.get(call) ?? 0) + 1;
    counts.set(call, count);
    await hook(`before ${call} ${count}`);
    const result = await work();
    // A writer that was opened must reach the engine, or nobody would close it.
    if (call !== 'open') await hook(`after ${call} ${count}`);
    return result;
  };
}

export function watchedStore(store: CheckpointStore, watch: Watch): CheckpointStore {
  return { load: () => store.load(), commit: (changes) => watch('commit', () => store.commit(changes)) };
}

export function watchedWriter(writer: SinkWriter, watch: Watch): Omit<SinkWriter, 'close'> {
  const { checkpoints, staging } = writer;
  return {
    write: (batch) => watch('write', () => writer.write(batch)),
    flush: () => watch('flush', () => writer.flush?.()),
    checkpoints: checkpoints && watchedStore(checkpoints, watch),
    staging: staging && {
      prepare: () => watch('prepare', () => staging.prepare()),
      publish: (receipt) => watch('publish', () => staging.publish(receipt)),
      discardAbandoned: () => staging.discardAbandoned(),
    },
  };
}
