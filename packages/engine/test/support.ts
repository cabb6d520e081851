import { type Batch, type Json, Notifier, RecordBatch, recordsOf, silentLogger, type SinkWriter } from '@weir/core';
import { MemoryCheckpoints, passThrough, type Pipeline, type PipelineSource } from '@weir/engine';

export const batchOf = (texts: readonly string[], origin = 'origin', start = 0, logTime = Date.now()) =>
  RecordBatch.numbered(recordsOf(texts), origin, start, logTime);

export const textsOf = (batch: RecordBatch) => Array.from(batch.positions, (_, i) => batch.record(i).toString());

/** A call that never returns. */
export const never = () => new Promise<never>(() => undefined);

/** Splits of ready-made batches, whose cursor counts them. An unbounded one waits for `add`. */
export function listSource<B extends Batch>(splits: Record<string, B[]>, { name = 'list', unbounded = false } = {}) {
  const added = new Notifier();
  const source = {
    name,
    handedOut: 0,
    acknowledged: {} as Record<string, Json>,
    add(split: string, batch: B) {
      splits[split]!.push(batch);
      added.notify();
    },
    open: (): Awaited<ReturnType<PipelineSource<B>['open']>> => ({
      splits: () => Object.keys(splits).map((id) => ({ id })),
      async *read({ id }, cursor, signal) {
        for (let next = Number(cursor ?? 0); !signal.aborted;) {
          const batch = splits[id]![next];
          if (batch !== undefined) {
            source.handedOut++;
            yield { batch, cursor: ++next };
          } else if (unbounded) await added.wait(signal);
          else return;
        }
      },
      acknowledge(id, cursor) {
        source.acknowledged[id] = cursor;
        return Promise.resolve();
      },
    }),
  };
  return source;
}

/** A transactional sink. `overrides` replace parts of each writer. */
export function memorySink<B extends Batch = RecordBatch>(overrides: Partial<SinkWriter<B>> = {}) {
  const store = new MemoryCheckpoints();
  const sink = {
    name: 'memory',
    store,
    committed: [] as B[],
    written: 0,
    opened: 0,
    closed: 0,
    open(): SinkWriter<B> {
      const held: B[] = [];
      sink.opened++;
      return {
        write(batch) {
          held.push(batch);
          sink.written++;
          return Promise.resolve();
        },
        checkpoints: {
          load: () => store.load(),
          commit(changes) {
            sink.committed.push(...held.splice(0));
            return store.commit(changes);
          },
        },
        close() {
          sink.closed++;
          return Promise.resolve();
        },
        ...overrides,
      };
    },
  };
  return sink;
}

export function pipelineOf<In extends Batch = RecordBatch, Out extends Batch = RecordBatch>(
  parts: Pick<Pipeline<In, Out>, 'sources' | 'sink'> & Partial<Pipeline<In, Out>>,
): Pipeline<In, Out> {
  const stage = passThrough as unknown as Pipeline<In, Out>['stage'];
  return { place: 'stream "shop/orders"', stage, checkpoints: new MemoryCheckpoints(), log: silentLogger, ...parts };
}

export function recordingLogger() {
  const errors: string[] = [];
  return { ...silentLogger, errors, error: (message: string) => void errors.push(message) };
}
