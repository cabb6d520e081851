import { open, readFile } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import {
  applyChanges,
  type CheckpointChanges,
  type CheckpointStore,
  type Json,
  type Logger,
  NewerFormatError,
  unlessMissing,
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
  #entries: Map<string, Json> | undefined;
  /** Bytes that may yet be appended before the file is written anew. */
  #room = 0;

  constructor(
    private readonly path: string,
    private readonly log: Logger,
  ) {}

  async load(): Promise<Map<string, Json>> {
    const text = await unlessMissing(readFile(this.path, 'utf8'));
    this.#entries = text === undefined ? new Map() : this.#parse(text);
    // The next commit must not be appended to a torn line.
    this.#room = 0;
    return new Map(this.#entries);
  }

  async commit(changes: CheckpointChanges): Promise<void> {
    const entries = this.#entries ?? (await this.load());
    // If the write fails, only the file can tell what it holds.
    this.#entries = undefined;
    applyChanges(entries, changes);
    const line = toLine(JSON.stringify([...changes]));
    this.#room -= line.length;
    await (this.#room < 0 ? this.#rewrite(entries) : this.#append(line));
    this.#entries = entries;
  }

  #parse(text: string): Map<string, Json> {
    const [first = '', ...lines] = text.split('\n');
    const format = /^weir checkpoints (\d+)$/.exec(first)?.[1];
    if (format !== undefined && first !== FIRST_LINE) {
      throw new NewerFormatError(`${this.path} has format ${format}, which is newer than this node.`);
    }
    // The first commit holds all that came before it, and no crash can tear it. Going on without it would start over.
    if (format === undefined || fromLine(lines[0] ?? '') === undefined) {
      const fix = 'Restore it, or remove it to start from the beginning, which can repeat records.';
      throw new WeirError({ code: 'damaged_checkpoints', problem: `${this.path} is damaged.`, fix });
    }
    const entries = new Map<string, Json>();
    // What follows the last line break is empty or torn.
    lines.forEach((line, i) => {
      const changes = fromLine(line);
      if (changes !== undefined) applyChanges(entries, changes);
      else if (i < lines.length - 1) this.log.error(`Line ${i + 2} of ${this.path} is damaged, and is left out.`);
    });
    return entries;
  }

  async #rewrite(entries: ReadonlyMap<string, Json>): Promise<void> {
    const snapshot = toLine(JSON.stringify([...entries]));
    await writePrivateFile(this.path, `${FIRST_LINE}\n${snapshot}`);
    this.#room = Math.max(LEAST_WORTH_COMPACTING, 2 * snapshot.length);
  }

  async #append(line: string): Promise<void> {
    const file = await open(this.path, 'a', 0o600);
    try {
      await file.appendFile(line);
      await file.datasync();
    } finally {
      await file.close();
    }
  }
}

function fromLine(line: string): [string, Json][] | undefined {
  const json = line.slice(line.indexOf(' ') + 1);
  return json !== '' && `${line}\n` === toLine(json) ? (JSON.parse(json) as [string, Json][]) : undefined;
}

function toLine(json: string): string {
  return `${crc32(json).toString(16)} ${json}\n`;
}
