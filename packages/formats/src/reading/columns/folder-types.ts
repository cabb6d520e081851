import { parseSpelled, quote, RecordError, type TableSchema } from '@weir/core';
import { fileError } from '../file-error.js';
import type { Constants } from '../read-rows.js';
import { ColumnProfile } from './column-profile.js';
import { Seen, type Shape } from './shape.js';

/** What a value from a folder's name shows about its column's type. Nothing there could settle a doubt. */
export function folderShape(text: string | null): Shape {
  const profile = new ColumnProfile({ given: {}, literals: undefined, doubtsPoint: false, position: 0 }, undefined);
  if (text !== null) profile.addText(text);
  const { shape, decimal, dateOrder } = profile;
  if (text?.trim() === '' || (decimal.doubt ?? dateOrder.doubt) !== undefined) shape.seen |= Seen.text;
  return shape;
}

export function checkConstants(file: string, constants: Constants, { columns }: TableSchema): void {
  for (const [column, text] of constants) {
    const { name, type } = columns[column]!;
    try {
      if (text !== null) parseSpelled(type, text, {});
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      throw fileError(file, { code: error.code, problem: `Its folder for the column ${quote(name)}: ${error.reason}` });
    }
  }
}
