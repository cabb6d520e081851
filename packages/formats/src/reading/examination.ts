import type { DataType, TableSchema } from '@weir/core';
import type { ByteFile } from '../containers/container.js';
import type { InputFormat } from './options.js';

/** Columns that were settled before any file was opened. */
export interface KnownColumns {
  readonly schema: TableSchema;
  readonly from: 'schema' | 'target';
}

/** What the user has said about a table. */
export interface TableRequest {
  readonly options: InputFormat;
  readonly known: KnownColumns | undefined;
  /** Types for some of the columns, where the others are inferred. */
  readonly types: ReadonlyMap<string, DataType>;
}

/** One file that is being looked at. */
export interface Examination extends TableRequest {
  readonly file: ByteFile;
  /** The columns that the names of its folders give, with their values. */
  readonly folderColumns: ReadonlyMap<string, string | null>;
  /** Tells the user of a guess, and of the format's option that overrides it. */
  readonly note: (guess: string, option: keyof InputFormat) => void;
  readonly warn: (message: string) => void;
}
