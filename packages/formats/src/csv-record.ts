import { ascii, quote, RecordError } from '@weir/core';
import { delimiterHint, type Dialect, FieldSplitter } from './csv-fields.js';
import { type Cells, NO_COLUMN, type RecordReader } from './decoding.js';
import { isBlank } from './framer.js';

/** The target of a field that has no name, and so must have no value. */
export const UNNAMED = -2;

/** Which records are no rows: none, those of bare delimiters, or also those with blanks and empty quotes. */
export type SkippedRows = 'none' | 'bare' | 'blank';

export interface FieldLayout {
  readonly dialect: Dialect;
  readonly nulls: readonly Buffer[];
  /** The column of each field. */
  readonly targets: readonly number[];
  /** For each column, whether `""` is a value. */
  readonly takesEmpty: readonly boolean[];
  readonly header?: Buffer | undefined;
  /** The fewest and the most fields of a record, where empty ones at its end may come and go. */
  readonly widths?: readonly [number, number] | undefined;
  /** What a record that is no row starts with, inside or outside quotes. */
  readonly comment?: Buffer | undefined;
  readonly skips?: SkippedRows | undefined;
  /** Whether only quoted fields are text, and the others are values in their plain spelling. */
  readonly isTyped?: boolean | undefined;
}

export function fieldReader(cells: Cells, layout: FieldLayout): RecordReader {
  const { dialect, nulls, targets, takesEmpty, header, comment, skips = 'none', isTyped = false } = layout;
  const [fewest, most] = layout.widths ?? [targets.length, targets.length];
  const splitter = new FieldSplitter(dialect);
  const hasNulls = nulls.length > 0;
  const isListedAsNull = (data: Buffer, start: number, end: number): boolean => {
    for (let i = 0; i < nulls.length; i++) if (ascii.spells(data, start, end, nulls[i]!)) return true;
    return false;
  };
  return (recordStart, recordEnd) => {
    const { data } = cells;
    // Files that were joined repeat it. With one field, it could as well be a value.
    if (header !== undefined && targets.length > 1 && ascii.spells(data, recordStart, recordEnd, header)) {
      throw new RecordError('bad_csv', 'The record is the header again.');
    }
    if (comment !== undefined) {
      const first = data[recordStart] === dialect.quote ? recordStart + 1 : recordStart;
      if (ascii.spells(data, first, Math.min(recordEnd, first + comment.length), comment)) return false;
    }
    const count = splitter.split(data, recordStart, recordEnd);
    const { fields } = splitter;
    if (skips === 'bare' ? isBareRow(fields, count) : skips === 'blank' && isBlankRow(data, fields, count))
      return false;
    if (count < fewest || count > most) {
      throw wrongCount(count, data.toString('utf8', fields[3 * count - 3], fields[3 * count - 2]), layout);
    }
    for (let field = 0; field < count; field++) {
      const column = field < targets.length ? targets[field]! : UNNAMED;
      const start = fields[3 * field]!;
      const end = fields[3 * field + 1]!;
      const isQuoted = fields[3 * field + 2] === 1;
      if (column < 0) {
        if (column !== NO_COLUMN && !isBlank(data, start, end)) throw unnamed(field, data.toString('utf8', start, end));
      } else if (start === end && !(isQuoted && takesEmpty[column])) cells.setNull(column);
      else if (hasNulls && (isTyped || !isQuoted) && isListedAsNull(data, start, end)) cells.setNull(column);
      else if (isTyped && !isQuoted) cells.setLiteral(column, start, end);
      else cells.setBytes(column, start, end);
    }
    for (let field = count; field < targets.length; field++) if (targets[field]! >= 0) cells.setNull(targets[field]!);
    return true;
  };
}

function isBareRow(fields: Int32Array, count: number): boolean {
  for (let at = 0; at < 3 * count; at += 3) if (fields[at] !== fields[at + 1] || fields[at + 2] === 1) return false;
  return true;
}

function isBlankRow(data: Buffer, fields: Int32Array, count: number): boolean {
  for (let field = 0; field < count; field++) {
    if (!isBlank(data, fields[3 * field]!, fields[3 * field + 1]!)) return false;
  }
  // Alone on its line, a pair of quotes is how the empty string is written.
  return count > 1 || fields[2] === 0;
}

function unnamed(field: number, value: string): RecordError {
  return new RecordError('bad_csv', `Field ${field + 1} has the value ${quote(value)}, and no name in the header.`);
}

function wrongCount(fields: number, lastField: string, { targets, header, widths }: FieldLayout): RecordError {
  const own = `${fields} field${fields === 1 ? '' : 's'}`;
  const problem = `The record has ${own}, and the ${header === undefined ? 'schema' : 'header'} has ${targets.length}.`;
  let hint = fields === 1 ? delimiterHint(lastField) : undefined;
  if (widths === undefined && fields === targets.length + 1 && lastField === '') {
    hint = 'If every line ends with a delimiter, add a last column for the empty field.';
  } else if (widths !== undefined && fields > targets.length) hint = 'Put a value that holds the delimiter in quotes.';
  return new RecordError('bad_csv', hint === undefined ? problem : `${problem} ${hint}`);
}
