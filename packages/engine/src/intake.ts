import { type Batch, type Json, type Piece, placeError, type SourceReader, type Split } from '@weir/core';
import type { BoundedQueue } from './bounded-queue.js';
import type { PipelineSource } from './pipeline.js';

export interface Arrival<In extends Batch> extends Piece<In> {
  readonly intake: Intake<In>;
  readonly splitId: string;
}

/** One open source. It reads the source's splits, a few at a time, into the pipeline's buffer. */
export class Intake<In extends Batch> {
  private constructor(
    private readonly name: string,
    private readonly reader: SourceReader<In>,
    /** The last cursor read from each split. It runs ahead of the committed one. */
    private readonly cursors: Map<string, Json>,
  ) {}

  static async open<In extends Batch>(
    source: PipelineSource<In>,
    checkpoint: ReadonlyMap<string, Json>,
  ): Promise<Intake<In>> {
    const prefix = cursorKey(source.name, '');
    const own = [...checkpoint].filter(([key]) => key.startsWith(prefix));
    const cursors = new Map(own.map(([key, cursor]) => [key.slice(prefix.length), cursor]));
    const reader = await inSource(source.name, async () => source.open(new Map(cursors)));
    return new Intake(source.name, reader, cursors);
  }

  /** The entry of the checkpoint that holds a split's cursor. */
  keyOf(splitId: string): string {
    return cursorKey(this.name, splitId);
  }

  /** Resolves when every split is read or the signal aborts. `stop` is called on the first error. */
  async read(
    buffer: BoundedQueue<Arrival<In>>,
    parallelism: number,
    signal: AbortSignal,
    stop: (error: unknown) => void,
  ): Promise<void> {
    const active = new Map<string, Promise<void>>();
    const guarded = (work: () => Promise<void>): Promise<void> =>
      inSource(this.name, work).catch((error: unknown) => {
        if (!signal.aborted) stop(error);
      });
    await guarded(async () => {
      // The last run may have ended between a commit and its acknowledgement.
      for (const [splitId, cursor] of this.cursors) await this.reader.acknowledge?.(splitId, cursor);
      for await (const split of this.reader.splits(signal)) {
        if (signal.aborted) break;
        if (active.has(split.id)) continue;
        const reading = guarded(() => this.#readSplit(split, buffer, signal));
        active.set(
          split.id,
          reading.finally(() => active.delete(split.id)),
        );
        if (active.size >= parallelism) await Promise.race(active.values());
      }
    });
    await Promise.all(active.values());
  }

  async acknowledge(splitId: string, cursor: Json): Promise<void> {
    await inSource(this.name, async () => this.reader.acknowledge?.(splitId, cursor));
  }

  async close(): Promise<void> {
    await this.reader.close?.();
  }

  async #readSplit(split: Split, buffer: BoundedQueue<Arrival<In>>, signal: AbortSignal): Promise<void> {
    for await (const piece of this.reader.read(split, this.cursors.get(split.id), signal)) {
      if (signal.aborted) return;
      if (piece.cursor === null) this.cursors.delete(split.id);
      else if (piece.cursor !== undefined) this.cursors.set(split.id, piece.cursor);
      await buffer.push({ ...piece, intake: this, splitId: split.id }, weightOf(piece), signal);
    }
  }
}

/** The memory that a piece holds: its records, and their bounds and positions. */
export function weightOf({ batch }: Piece): number {
  return batch === undefined ? 0 : batch.byteLength + 16 * batch.length;
}

function cursorKey(source: string, splitId: string): string {
  return `cursor/${source}/${splitId}`;
}

async function inSource<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw placeError(error, `source "${name}"`);
  }
}
