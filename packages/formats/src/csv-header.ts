import { quote, RecordError, suggest, type TableSchema } from '@weir/core';
import { delimiterHint, type Dialect, fieldTexts } from './csv-fields.js';
import { ColumnFinder, NO_COLUMN } from './decoding.js';
import { hasLoneCr } from './header-line.js';

/** The column for each field of a header line, or NO_COLUMN. Throws a RecordError if rows could be misread by it. */
export function columnsNamedBy(header: string, dialect: Dialect, schema: TableSchema): number[] {
  if (hasLoneCr(header)) throw new RecordError('bad_header', 'The header runs on past a carriage return.');
  const finder = new ColumnFinder(schema);
  const names = fieldTexts(Buffer.from(header), dialect);
  const targets = names.map((name) => finder.find(name));
  const filled = new Set<number>();
  for (const [i, column] of targets.entries()) {
    if (filled.has(column)) throw new RecordError('bad_header', `The header names ${quote(names[i]!)} twice.`);
    if (column !== NO_COLUMN) filled.add(column);
  }
  // A field with no column beside a column with no field is most likely a misspelling, which would lose values.
  const stray = names.find((name, i) => targets[i] === NO_COLUMN && (name !== '' || filled.size === 0));
  const unfilled = schema.columns.filter((_, column) => !filled.has(column)).map(({ name }) => name);
  if (stray === undefined || unfilled.length === 0) return targets;
  const hint =
    (names.length === 1 ? delimiterHint(stray) : undefined) ??
    (filled.size === 0 ? 'The first line must name the columns, with no title above it.' : suggest(stray, unfilled));
  throw new RecordError('bad_header', `The header has ${quote(stray)}, which is not a column. ${hint}`);
}
