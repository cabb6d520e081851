import { type TableSchema, UsageError } from '@weir/core';
import type { CellCheck } from '../packed-rows.js';

export const MAX_SHEET_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
const MAX_CELL_LENGTH = 32_767;

export function requireFitsSheet({ columns }: TableSchema): void {
  if (columns.length <= MAX_COLUMNS) return;
  const problem = `A sheet holds ${MAX_COLUMNS} columns, and the schema has ${columns.length}.`;
  throw new UsageError({ code: 'format_mismatch', problem, fix: 'Select fewer, or use the format csv or parquet.' });
}

export const checkCellLength: CellCheck = (cells, row) => {
  if (cells.end(row) - cells.start(row) <= MAX_CELL_LENGTH) return undefined;
  const { length } = cells.text(row)!;
  return length <= MAX_CELL_LENGTH ? undefined : `it has ${length} characters, and a cell holds ${MAX_CELL_LENGTH}.`;
};
