import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type Json, PathPolicy, type SourcePlan, type TablePiece, type TableSchema, typeName } from '@weir/core';
import { onTestFinished } from 'vitest';
import type { Sizes } from '../../src/file/source/parts.js';
import { fileSource, fileSourceWith } from '../../src/file/source/source.js';

export type Files = Record<string, string | Uint8Array>;
export type Given = Record<string, unknown>;

export interface Settings {
  readonly target?: TableSchema;
  readonly sizes?: Sizes;
  readonly parallelism?: number;
  readonly maxRows?: number;
  readonly memory?: Json;
  readonly paths?: PathPolicy;
  /** Opens the split anew after every piece, as a run that crashes each time would. */
  readonly resumesAlways?: boolean;
}

/** A folder with these files, for the length of the test. */
export function folderWith(files: Files): string {
  const folder = mkdtempSync(join(tmpdir(), 'weir-source-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  addFiles(folder, files);
  return folder;
}

export function addFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** The `schema` option. A type that ends with `!` is not nullable. */
export function schemaSpec(types: Record<string, string>) {
  const columns = Object.entries(types);
  return {
    columns: columns.map(([name, type]) => ({ name, type: type.replace('!', ''), nullable: !type.endsWith('!') })),
  };
}

const stored = <T>(value: T): T => (value === undefined ? value : (JSON.parse(JSON.stringify(value)) as T));

/** Drives the source as a job does. What a job would store passes through JSON. */
export class SourceRig {
  readonly log: string[] = [];
  readonly #source;
  readonly #options;
  readonly #context;

  constructor(
    given: Given,
    private readonly settings: Settings = {},
  ) {
    const say = (message: string) => void this.log.push(message);
    this.#source = settings.sizes === undefined ? fileSource : fileSourceWith(settings.sizes);
    this.#options = this.#source.options.parse(given);
    this.#context = {
      log: { debug: say, info: say, warn: say, error: say },
      node: 'test',
      paths: settings.paths ?? new PathPolicy({ deny: [] }),
      tag: '0'.repeat(32),
      signal: new AbortController().signal,
    };
  }

  async plan(): Promise<SourcePlan> {
    const { parallelism = 1, memory, target } = this.settings;
    const context = { ...this.#context, parallelism, memory, target: () => Promise.resolve(target) };
    const plan = await this.#source.plan(this.#options, context);
    const tables = plan.tables.map((table) => ({ ...table, state: stored(table.state) }));
    return { tables, splits: stored(plan.splits), memory: stored(plan.memory) };
  }

  resume(plan: SourcePlan) {
    return this.#source.resume!(this.#options, plan, this.#context);
  }

  async *pieces({ tables, splits }: SourcePlan): AsyncGenerator<TablePiece> {
    const { maxRows = 10_000, resumesAlways = false } = this.settings;
    for (const split of splits) {
      let cursor: Json | undefined;
      for (let goesOn = true; goesOn;) {
        goesOn = false;
        const context = { ...this.#context, table: tables[split.table]!, split, cursor, maxRows };
        for await (const piece of this.#source.read(this.#options, context)) {
          yield piece;
          cursor = stored(piece.cursor);
          if ((goesOn = resumesAlways)) break;
        }
      }
    }
  }

  /** Plans and reads. Cells are their canonical text. */
  async load() {
    const plan = await this.plan();
    const pieces: TablePiece[] = [];
    for await (const piece of this.pieces(plan)) pieces.push(piece);
    const [table] = plan.tables;
    return {
      plan,
      pieces,
      log: this.log.join('\n'),
      table: table?.id.table,
      unit: table?.unit,
      columns: table?.schema.columns.map(({ name, type }) => `${name} ${typeName(type)}`),
      rows: pieces.flatMap(({ rows }) =>
        Array.from(rows.positions, (_, row) => rows.columns.map((column) => column.asText().text(row))),
      ),
      positions: pieces.flatMap(({ rows }) => [...rows.positions]),
      faults: pieces.flatMap(({ faults = [] }) =>
        faults.map((fault) => ({ ...fault, record: fault.record.toString() })),
      ),
    };
  }
}

export function loadFile(name: string, content: string | Uint8Array, given: Given = {}, settings?: Settings) {
  return new SourceRig({ path: join(folderWith({ [name]: content }), name), ...given }, settings).load();
}

export function loadFolder(files: Files, given: Given = {}, settings?: Settings) {
  return new SourceRig({ path: folderWith(files), ...given }, settings).load();
}

/** Matches an error of planning, whose message holds all of these. */
export function failure(code: string, ...parts: string[]) {
  return (error: { code: string; retryable: boolean; message: string }) =>
    error.code === code && !error.retryable && parts.every((part) => error.message.includes(part));
}
