import { createReadStream, createWriteStream } from 'node:fs';
import { appendFile, readdir, rename, rm, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ascii, type JobSettings, unlessMissing } from '@weir/core';
import type { RejectedRow } from '@weir/protocol';

const OF_PART = /^rejects-(\d+)$/;
const GATHERED = /^rejected-.*\.jsonl$/;

/** The rejected rows of a local run, as JSON Lines: a file for each part while it runs, and then one for all. */
export class RejectFiles {
  readonly #lines = new Map<number, number>();

  constructor(private readonly folder: string) {}

  /** Keeps a part's first `from` rows, and then these. */
  async keep(part: number, from: number, rows: readonly RejectedRow[]): Promise<void> {
    const path = this.#pathOf(part);
    if (this.#lines.get(part) !== from) await unlessMissing(keepLines(path, from));
    const text = rows.map((row) => `${JSON.stringify(row)}\n`).join('');
    if (text !== '') await appendFile(path, text, { mode: 0o600, flush: true });
    this.#lines.set(part, from + rows.length);
  }

  async drop(parts: Iterable<number>): Promise<void> {
    for (const part of parts) {
      await rm(this.#pathOf(part), { force: true });
      this.#lines.delete(part);
    }
  }

  /** Copies every part's rows into one file. Undefined if there are none. */
  async gather(path: string): Promise<string | undefined> {
    const parts = (await readdir(this.folder)).flatMap((name) => OF_PART.exec(name)?.slice(1).map(Number) ?? []);
    const paths = parts.sort((a, b) => a - b).map((part) => this.#pathOf(part));
    const sizes = await Promise.all(paths.map(async (one) => (await stat(one)).size));
    if (sizes.every((size) => size === 0)) return undefined;
    await pipeline(
      async function* () {
        for (const one of paths) yield* createReadStream(one);
      },
      createWriteStream(`${path}.tmp`, { mode: 0o600, flush: true }),
    );
    await rename(`${path}.tmp`, path);
    return path;
  }

  #pathOf(part: number): string {
    return join(this.folder, `rejects-${part}`);
  }
}

/** Its name sorts by the time that the run began. */
export function gatheredName(runId: string, began: number): string {
  return `rejected-${new Date(began).toISOString().replace(/[-:]|\.\d+/g, '')}-${runId.slice(0, 8)}.jsonl`;
}

/** Removes the gathered files of earlier runs, as the job's history says. */
export async function expireGathered(folder: string, history: JobSettings['history']): Promise<void> {
  const newestFirst = (await readdir(folder))
    .filter((name) => GATHERED.test(name))
    .sort()
    .reverse();
  for (const [i, name] of newestFirst.entries()) {
    const path = join(folder, name);
    if (i > 0 && (i >= history.runs || (await stat(path)).mtimeMs < Date.now() - history.age)) await rm(path);
  }
}

async function keepLines(path: string, count: number): Promise<void> {
  let [bytes, lines] = [0, 0];
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    let at = 0;
    for (; lines < count && chunk.includes(ascii.LF, at); lines++) at = chunk.indexOf(ascii.LF, at) + 1;
    bytes += lines < count ? chunk.length : at;
    if (lines === count) break;
  }
  await truncate(path, bytes);
}
