import { columnIndex, quote, type Rejection, type RowBatch, type TableSchema, UsageError } from '@weir/core';
import { LONGEST_NAME_BYTES, percentEncoded } from './names.js';
import type { FileSinkOptions } from './options.js';

const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';
/** Leaves room for the sink's own folder and the file's name. */
const LONGEST_PATH_BYTES = 1024;

const UNSAFE = /[^\w.\-\u00a0-\u{10ffff}]/gu;

function segmentOf(prefix: string, text: string | null): string {
  if (text === NULL_PARTITION) return prefix + text.replace('_', percentEncoded);
  return prefix + (text?.replace(UNSAFE, percentEncoded).replace(/\.$/, percentEncoded) ?? NULL_PARTITION);
}

/** Sorts rows into Hive's `name=value` folders. */
export class Partitions {
  /** Of the rows in the files. */
  readonly fileSchema: TableSchema;
  readonly #keys: readonly { name: string; column: number; prefix: string }[];
  readonly #kept: readonly number[];

  constructor({ partition_by: names, keep_partition_columns: keeps }: FileSinkOptions, schema: TableSchema) {
    this.#keys = names.map((name) => ({
      name,
      column: columnIndex(schema, name, 'partition_by'),
      prefix: `${name.replace(UNSAFE, percentEncoded).replace(/^[._]/, percentEncoded)}=`,
    }));
    this.#kept = schema.columns.flatMap(({ name }, column) => (!keeps && names.includes(name) ? [] : [column]));
    this.fileSchema = { columns: this.#kept.map((column) => schema.columns[column]!) };
    if (this.#kept.length === 0) {
      const problem = 'No column would be left for the files.';
      throw new UsageError({ code: 'bad_option', option: 'partition_by', problem, fix: 'Set keep_partition_columns.' });
    }
  }

  /** The rows of each folder, by its relative path. */
  group(batch: RowBatch, reject: (row: number, rejection: Rejection) => void): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    if (this.#keys.length === 0) return groups.set('', [...batch.positions.keys()]);
    const cells = this.#keys.map(({ column }) => batch.columns[column]!.asText());
    for (let row = 0; row < batch.length; row++) {
      const segments = this.#keys.map(({ prefix }, i) => segmentOf(prefix, cells[i]!.text(row)));
      const folder = segments.join('/');
      const known = groups.get(folder);
      const rejection = known === undefined ? this.#checkLength(segments, folder) : undefined;
      if (rejection !== undefined) reject(row, rejection);
      else if (known === undefined) groups.set(folder, [row]);
      else known.push(row);
    }
    return groups;
  }

  /** Some rows of a batch, with the columns that go into the files. */
  select(batch: RowBatch, rows: readonly number[]): RowBatch {
    const indexes = rows.length === batch.length ? undefined : Uint32Array.from(rows);
    return batch.with({
      schema: this.fileSchema,
      columns: this.#kept.map((i) => (indexes === undefined ? batch.columns[i]! : batch.columns[i]!.select(indexes))),
      positions: indexes === undefined ? batch.positions : Float64Array.from(rows, (row) => batch.positions[row]!),
      kinds: undefined,
    });
  }

  #checkLength(segments: readonly string[], folder: string): Rejection | undefined {
    const key = this.#keys.find((_, i) => Buffer.byteLength(segments[i]!) > LONGEST_NAME_BYTES);
    if (key === undefined && Buffer.byteLength(folder) <= LONGEST_PATH_BYTES) return undefined;
    const reason =
      key === undefined
        ? `The partition's folders would have a path of more than ${LONGEST_PATH_BYTES} bytes.`
        : `Column ${quote(key.name)}: its folder would have a name of more than ${LONGEST_NAME_BYTES} bytes.`;
    return { code: 'unfit_value', reason };
  }
}
