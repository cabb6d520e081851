import {
  DATE_ORDER_FIX,
  DECIMAL_FIX,
  type DataType,
  type DecimalMark,
  hasDate,
  isNumeric,
  quote,
  type Spelling,
} from '@weir/core';
import type { ColumnProfile, ProfileSetting } from './column-profile.js';
import type { Sighting } from './evidence.js';
import type { FileProfile } from './file-profile.js';
import { Seen, Shape } from './shape.js';

/** A value that can be read in two ways, with nothing to choose between them. */
export interface Ambiguity extends Sighting {
  readonly why: string;
  readonly fix: string;
}

export interface SettledField {
  readonly name: string;
  readonly profile: ColumnProfile;
  /** With what the spelling means for the type. */
  readonly shape: Shape;
  readonly spelling: Spelling;
}

/** Decides how each field of a file is spelled: by the options, by its own values, or by the fields beside it. */
export function settleFields({ fields, setting }: FileProfile): SettledField[] {
  const typed = fields.map(({ profile }) => profile).filter(({ texts, decimal }) => texts === 0 && !decimal.isMixed);
  const marks = typed.map(({ decimal }) => decimal).filter(({ shown }) => shown.length > 0);
  const orders = typed.map(({ dateOrder }) => dateOrder).filter(({ shown }) => shown.length > 0);
  return fields.map(({ name, profile }) => {
    const spelling = {
      decimal: setting.given.decimal ?? markOf(profile, profile.decimal.settle(marks), setting),
      dateOrder: setting.given.dateOrder ?? profile.dateOrder.settle(orders),
    };
    const shape = new Shape().merge(profile.shape);
    if (profile.decimal.isMixed || profile.dateOrder.isMixed) shape.seen |= Seen.text;
    if (profile.doubtedMarks.has(spelling.decimal === ',' ? ',' : '.')) shape.addDigits(0, 3);
    return { name, profile, shape, spelling };
  });
}

function markOf(
  { decimal, doubtedMarks, known }: ColumnProfile,
  settled: DecimalMark | undefined,
  { doubtsPoint }: ProfileSetting,
): Spelling['decimal'] {
  if (settled === undefined) return doubtsPoint || doubtedMarks.has(',') ? 'unknown' : undefined;
  // Where points are the rule, a neighbour such as "1,2" may be a list. It cannot turn 1.234 into a thousand.
  const isOverruled =
    !doubtsPoint && known === undefined && settled === ',' && decimal.shown.length === 0 && doubtedMarks.has('.');
  return isOverruled ? 'unknown' : settled;
}

/** What stands in the way of reading a field as a type. */
export function ambiguityOf({ profile, spelling }: SettledField, type: DataType): Ambiguity | undefined {
  const { decimal, dateOrder } = profile;
  const isMarkOpen = spelling.decimal === 'unknown' || decimal.isMixed;
  if (isNumeric(type) && decimal.doubt !== undefined && isMarkOpen) {
    const why = `${quote(decimal.doubt.text)} is ambiguous: its mark may separate thousands or decimals.`;
    return { ...decimal.doubt, why, fix: `${DECIMAL_FIX}.` };
  }
  if (hasDate(type) && dateOrder.doubt !== undefined && (spelling.dateOrder === undefined || dateOrder.isMixed)) {
    const why = `${quote(dateOrder.doubt.text)} is ambiguous: its day or its month may come first.`;
    return { ...dateOrder.doubt, why, fix: `${DATE_ORDER_FIX}.` };
  }
  return undefined;
}
