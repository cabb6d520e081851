import {
  type ColumnDefinition,
  type Fault,
  parseSpelled,
  RowBuilder,
  type Spelling,
  type TablePiece,
  type TableSchema,
} from '@weir/core';
import type { ByteFile } from '../containers/container.js';
import { emptyIsValue, KeyMatcher } from '../decoding.js';
import { fileError } from './file-error.js';
import { type ChunkRange, type FileLayout, isSeekable, type Mark, unitOf } from './layout.js';
import { recordChunks, recordReader } from './records.js';
import { rowFiller } from './row-filler.js';

/** How the fields of one file fill the columns of the table. */
export type Binding = {
  /** The column of each field, where values go by position. */
  readonly targets: readonly number[];
  /** For each column. */
  readonly spellings: readonly Spelling[];
  readonly unknownKeys: 'ignore' | 'reject';
  readonly nulls: readonly string[];
  readonly comment?: string | undefined;
};

/** The columns that a file's folders give, by index, each with its text. */
export type Constants = readonly (readonly [number, string | null])[];

export interface RowReading {
  readonly schema: TableSchema;
  readonly layout: FileLayout;
  readonly binding: Binding;
  readonly constants: Constants;
}

/** The columns with each constant as a default, which fills every row. */
export function withConstants({ columns }: TableSchema, constants: Constants): ColumnDefinition[] {
  const texts = new Map(constants);
  return columns.map((column, i) => {
    const text = texts.get(i);
    return text === undefined
      ? column
      : { ...column, default: text === null ? null : parseSpelled(column.type, text, {}) };
  });
}

/** `first` is where the range began before it was resumed, and is what shares count from. */
export async function* readRows(
  file: ByteFile,
  { schema, layout, binding, constants }: RowReading,
  range: ChunkRange,
  first: Mark,
): AsyncGenerator<TablePiece & { readonly cursor: Mark }> {
  const builder = new RowBuilder({ columns: withConstants(schema, constants) }, binding.spellings);
  const keys = new KeyMatcher(schema, binding.unknownKeys);
  const read = recordReader(layout, builder, { ...binding, keys, takesEmpty: emptyIsValue(schema) });
  const fill = rowFiller(builder, layout, binding);
  let faults: Fault[] = [];
  const visitor = {
    read(start: number, end: number, position: number): void {
      if (read(start, end)) builder.endRow(position);
    },
    reject({ code, reason }: Pick<Fault, 'code' | 'reason'>, record: Buffer, position: number): void {
      // An option is missing and the row is sound, so bad_rows must not drop it.
      if (code === 'ambiguous_value')
        throw fileError(file.name, { code, problem: reason }, { unit: unitOf(layout), position });
      builder.dropRow();
      faults.push({ code, reason, position, record: Buffer.from(record) });
    },
  };
  for await (const chunk of recordChunks(file, layout, range)) {
    const { positions, next } = chunk;
    const share = isSeekable(layout)
      ? (next.offset - first.offset) / ((range.to ?? file.size) - first.offset)
      : chunk.share;
    faults = [];
    fill(chunk, visitor);
    const lineage = {
      origin: file.name,
      start: positions[0]!,
      end: positions.at(-1)! + 1,
      logTime: Date.now(),
      checksum: 0,
    };
    yield { rows: builder.finish(lineage).with({ schema }), faults, cursor: next, share };
  }
}
