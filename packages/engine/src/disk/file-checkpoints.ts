import { open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import {
  applyChanges,
  type CheckpointChanges,
  type CheckpointStore,
  type Json,
  type Logger,
  readTextIfPresent,
  WeirError,
  writePrivateFile,
} from '@weir/core';

const FIRST_LINE = 'weir checkpoints 1';
const LEAST_WORTH_COMPACTING = 1024 * 1024;

/**
 * Checkpoints in one local file. Each commit appends a line, `CRC-32 JSON`, so its cost does not grow with the number
 * of entries. A line that a crash tore fails its CRC, and so never happened.
 */
export class FileCheckpoints implements CheckpointStore {
  #entries = new Map<string, Json>();
  /** Bytes that may yet be appended before the file is written anew. */
  #room = 0;

  constructor(
    private readonly path: string,
    private readonly log: Logger,
  ) {}

  async load(): Promise<Map<string, Json>> {
    const [first, ...lines] = ((await readTextIfPresent(this.path)) ?? FIRST_LINE).split('\n');
    if (first !== FIRST_LINE) {
      const problem = `${this.path} is damaged, or was written by a newer Weir.`;
      throw new WeirError({ code: 'newer_format', problem, fix: 'Upgrade Weir here, or restore the file.' });
    }
    this.#entries = new Map();
    lines.forEach((line, i) => {
      const json = line.slice(line.indexOf(' ') + 1);
      if (`${line}\n` === toLine(json)) applyChanges(this.#entries, JSON.parse(json) as [string, Json][]);
      else if (i < lines.length - 1) this.log.error(`Line ${i + 2} of ${this.path} is damaged, and is left out.`);
    });
    // The next commit must not be appended to a torn line.
    this.#room = 0;
    return new Map(this.#entries);
  }

  async commit(changes: CheckpointChanges): Promise<void> {
    applyChanges(this.#entries, changes);
    const line = toLine(JSON.stringify([...changes]));
    this.#room -= line.length;
    if (this.#room < 0) {
      const snapshot = toLine(JSON.stringify([...this.#entries]));
      await writePrivateFile(this.path, `${FIRST_LINE}\n${snapshot}`);
      this.#room = Math.max(LEAST_WORTH_COMPACTING, 2 * snapshot.length);
      return;
    }
    const file = await open(this.path, 'a');
    try {
      await file.appendFile(line);
      await file.datasync();
    } finally {
      await file.close();
    }
  }
}

function toLine(json: string): string {
  return `${crc32(json).toString(16)} ${json}\n`;
}
