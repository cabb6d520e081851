import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Json, type Logger, Serial } from '@weir/core';
import { FileCheckpoints } from '@weir/engine';
import type { PartChanges } from '../hosts.js';
import { isEndless, NO_PROGRESS, type Part, type PartProgress, type PartStatus } from '../part.js';
import type { RunRecord } from '../run-record.js';
import { RejectFiles } from './reject-files.js';

export interface RunHeader {
  readonly id: string;
  /** When it first began, in milliseconds since 1970. */
  readonly began: number;
  /** Rises each time that a part is started. */
  readonly epoch: number;
}

export interface PartState {
  readonly done: boolean;
  readonly touched: boolean;
  readonly progress: PartProgress;
}

const UNSTARTED: PartState = { done: false, touched: false, progress: NO_PROGRESS };

/** An unfinished local run, in a folder: its record and parts in one file, and each part's checkpoint in its own. */
export class RunFolder {
  readonly rejects: RejectFiles;
  readonly parts = new Map<number, { readonly part: Part; state: PartState }>();
  readonly wasThere: boolean;
  header: RunHeader;
  record: RunRecord | undefined;
  readonly #writes = new Serial();

  private constructor(
    private readonly folder: string,
    private readonly file: FileCheckpoints,
    entries: ReadonlyMap<string, unknown>,
    private readonly log: Logger,
  ) {
    this.rejects = new RejectFiles(folder);
    this.record = entries.get('record') as RunRecord | undefined;
    this.wasThere = this.record !== undefined;
    this.header = (entries.get('header') as RunHeader | undefined) ?? { id: randomUUID(), began: Date.now(), epoch: 0 };
    for (const [key, value] of entries) {
      if (!key.startsWith('part/')) continue;
      const { number } = (value as Part).info;
      const state = (entries.get(`state/${number}`) as PartState | undefined) ?? UNSTARTED;
      this.parts.set(number, { part: value as Part, state });
    }
  }

  static async open(folder: string, log: Logger): Promise<RunFolder> {
    const file = new FileCheckpoints(join(folder, 'run'), log);
    const entries = await file.load();
    if (entries.size === 0) await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true, mode: 0o700 });
    return new RunFolder(folder, file, entries, log);
  }

  statuses(): PartStatus[] {
    return [...this.parts.values()].map(({ part, state }) => ({ ...part.info, ...state }));
  }

  async save(record: RunRecord, { add = [], drop }: PartChanges = {}): Promise<void> {
    const dropped = [...this.parts.keys()].filter((number) => drop === 'all' || (drop && !isEndless({ number })));
    await this.#commit([
      ['header', this.header],
      ['record', record],
      ...dropped.flatMap((number) => [`part/${number}`, `state/${number}`].map((key) => [key, null] as const)),
      ...add.map((part) => [`part/${part.info.number}`, part] as const),
    ]);
    this.record = record;
    const checkpoints = dropped.map((number) => this.#checkpointPath(this.parts.get(number)!.part));
    for (const number of dropped) this.parts.delete(number);
    for (const part of add) this.parts.set(part.info.number, { part, state: UNSTARTED });
    await Promise.all(checkpoints.map((path) => rm(path, { force: true })));
    if (drop === 'all') await this.rejects.drop(dropped);
  }

  /** Changes what is known of a part, in memory only. */
  note(number: number, changes: Partial<PartState>): void {
    const entry = this.parts.get(number);
    if (entry !== undefined) entry.state = { ...entry.state, ...changes };
  }

  /** Changes what is known of a part, and only then lets it be seen. */
  async store(number: number, changes: Partial<PartState>): Promise<void> {
    await this.#commit([[`state/${number}`, { ...this.parts.get(number)?.state, ...changes }]]);
    this.note(number, changes);
  }

  /** An epoch above all that this run has used, in this process or an earlier one. */
  async nextEpoch(): Promise<number> {
    const header = (this.header = { ...this.header, epoch: this.header.epoch + 1 });
    await this.#commit([['header', header]]);
    return header.epoch;
  }

  checkpointsOf(part: Part): FileCheckpoints {
    return new FileCheckpoints(this.#checkpointPath(part), this.log);
  }

  async remove(): Promise<void> {
    // Without the first file, what a crash leaves of the others means nothing.
    await rm(join(this.folder, 'run'), { force: true });
    await rm(this.folder, { recursive: true, force: true });
  }

  #checkpointPath({ load }: Part): string {
    return join(this.folder, `checkpoint-${load.id}-${load.part}`);
  }

  #commit(changes: readonly (readonly [string, unknown])[]): Promise<void> {
    return this.#writes.run(() => this.file.commit(new Map(changes as [string, Json][])));
  }
}
