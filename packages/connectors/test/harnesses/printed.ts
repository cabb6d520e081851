import type { TableSchema } from '@weir/core';
import { parseJsonRows } from '@weir/testing/conformance';

export type PrintedFormat = 'json' | 'lines';

/** The rows in what a sink wrote as text. */
export function printedRows(format: PrintedFormat, schema: TableSchema, text: string) {
  if (format === 'json') return parseJsonRows(schema, text);
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => [line]);
}
