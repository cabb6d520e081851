import { type FileHandle, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  type CheckpointChanges,
  codeOf,
  type Json,
  type Logger,
  Notifier,
  type Piece,
  type RecordBatch,
  type SinkWriter,
  type SourceReader,
  syncFolder,
} from '@weir/core';
import { decodeBatch, encodeForStorage } from '@weir/protocol';
import { FileCheckpoints } from './file-checkpoints.js';
import { type Mark, Segments, type SegmentSizes } from './segments.js';

/** Every commit lists the segments with their sizes, so a segment that is lost or cut short is noticed. */
const SEGMENTS = 'channel/segments';
const START: Mark = { segment: 0, offset: 0 };

export interface DiskChannelOptions {
  /** Writers wait while this many bytes are unacknowledged. */
  readonly maxBytes: number;
  readonly segmentBytes?: number;
  readonly log: Logger;
}

/**
 * A bounded queue of batches on disk, between two pipelines. To the first it is a transactional sink: batches are
 * committed together with the cursors that produced them. So whatever is sent again after a crash is the same batch,
 * even if its file is gone by then. To the second it is a source.
 */
export class DiskChannel {
  readonly checkpoints: FileCheckpoints;
  readonly #segments: Segments;
  readonly #changed = new Notifier();
  #acknowledged = START;

  private constructor(
    folder: string,
    private readonly options: DiskChannelOptions,
  ) {
    this.checkpoints = new FileCheckpoints(join(folder, 'checkpoints'), options.log);
    this.#segments = new Segments(folder);
  }

  static async open(folder: string, options: DiskChannelOptions): Promise<DiskChannel> {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await syncFolder(dirname(folder));
    const channel = new DiskChannel(folder, options);
    await channel.#recover();
    return channel;
  }

  /** Only one writer may be open at a time. */
  openWriter(): SinkWriter<RecordBatch> {
    const { maxBytes, segmentBytes = 8 * 1024 * 1024 } = this.options;
    const closed = new AbortController();
    let current: { file: FileHandle; segment: number; offset: number } | undefined;
    const closeSegment = async (): Promise<void> => {
      await current?.file.close();
      current = undefined;
    };
    return {
      commitPolicy: { maxBytes: 4 * 1024 * 1024, lingerMs: 0 },
      write: async (batch) => {
        while (!closed.signal.aborted && this.#segments.bytesAfter(this.#acknowledged) >= maxBytes) {
          await this.#changed.wait(closed.signal);
        }
        closed.signal.throwIfAborted();
        // Each writer starts a segment of its own, so it never appends behind damage.
        const target = (current ??= { ...(await this.#segments.create()), offset: 0 });
        target.offset += await this.#segments.append(target.file, encodeForStorage(batch));
      },
      checkpoints: {
        load: () => this.#recover(),
        commit: async (changes: CheckpointChanges) => {
          closed.signal.throwIfAborted();
          const written = current;
          await written?.file.datasync();
          const sizes = new Map(this.#segments.sizes);
          if (written !== undefined) sizes.set(written.segment, written.offset);
          await this.checkpoints.commit(new Map(changes).set(SEGMENTS, [...sizes]));
          if (written === undefined) return;
          this.#segments.sizes.set(written.segment, written.offset);
          this.#changed.notify();
          if (written.offset >= segmentBytes) await closeSegment();
        },
      },
      close: async () => {
        closed.abort();
        await closeSegment();
      },
    };
  }

  /** The channel as an unbounded source with one split. */
  openReader(): SourceReader<RecordBatch> {
    return {
      splits: () => [{ id: 'channel' }],
      read: (_split, cursor, signal) => this.#read((cursor as Mark | undefined) ?? START, signal),
      acknowledge: async (_split, cursor) => {
        this.#acknowledged = cursor as Mark;
        await this.#segments.removeBefore(this.#acknowledged.segment);
        this.#changed.notify();
      },
    };
  }

  async #recover(): Promise<Map<string, Json>> {
    const entries = await this.checkpoints.load();
    await this.#segments.recover((entries.get(SEGMENTS) as SegmentSizes | undefined) ?? []);
    this.#changed.notify();
    return entries;
  }

  async *#read(from: Mark, signal: AbortSignal): AsyncGenerator<Piece<RecordBatch>> {
    let mark = from;
    while (!signal.aborted) {
      const size = this.#segments.sizes.get(mark.segment) ?? 0;
      if (mark.offset < size) {
        const { entry, next } = await this.#segments.read(mark, size);
        const batch = entry && intact(entry);
        if (batch === undefined) {
          const path = this.#segments.pathOf(mark.segment);
          this.options.log.error(
            `Bytes ${mark.offset} to ${next} of ${path} are damaged. The audit names what they held.`,
          );
        }
        mark = { segment: mark.segment, offset: next };
        yield { batch, cursor: mark };
        continue;
      }
      const segment = this.#segments.after(mark.segment);
      if (segment === undefined) await this.#changed.wait(signal);
      else mark = { segment, offset: 0 };
    }
  }
}

function intact(entry: Buffer): RecordBatch | undefined {
  try {
    return decodeBatch(entry);
  } catch (error) {
    if (codeOf(error) === 'damaged_batch') return undefined;
    throw error;
  }
}
