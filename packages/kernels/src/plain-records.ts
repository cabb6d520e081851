import { type ColumnDefinition, isNumeric, type Spelling } from '@weir/core';
import { Arena } from './arena.js';

const KINDS = ['text', 'exact', 'floating', 'boolean', 'date', 'time', 'timestamp'] as const;
/** Any number with no more digits than this fits. */
const SAFE_DIGITS = { tinyint: 2, smallint: 4, int: 9, bigint: 18, float: 6, double: 15 };
const ANY_LENGTH = 2 ** 30;

export interface DelimitedLayout {
  readonly columns: readonly ColumnDefinition[];
  readonly spellings: readonly (Spelling | undefined)[];
  /** The column of each field. */
  readonly targets: readonly number[];
  /** Byte values. A quote of -1 is none. */
  readonly delimiter: number;
  readonly quote: number;
  /** A record of this length may be the header again. */
  readonly headerBytes: number | undefined;
}

/** Views of the kernels' memory, which last only until a kernel is next called. */
export interface SplitRecords {
  /** The records, of which the plain ones may have been respelled in place. */
  readonly data: Buffer;
  /** For each record that is plain, the bounds of each of its cells, by column. */
  readonly cells: Int32Array;
  /** 1 for each record that is plain. */
  readonly plain: Uint8Array;
}

/** Takes valid UTF-8, and the start and end of each record in it. Undefined if that is too large. */
export type PlainRecords = (data: Buffer, bounds: readonly number[]) => SplitRecords | undefined;

/**
 * Finds and checks the cells of the delimited records that are plain: those with a field for each column, in which
 * every value is spelled as Weir spells it. Undefined if no record of this layout can be.
 */
export function plainRecords(layout: DelimitedLayout): PlainRecords | undefined {
  const { columns, spellings, targets, delimiter, quote, headerBytes = -1 } = layout;
  const width = columns.length;
  if (targets.length !== width || new Set(targets.filter((column) => column >= 0)).size !== width) return undefined;
  const descriptions: number[] = [];
  for (const index of targets) {
    const column = columns[index]!;
    const decimal = isNumeric(column.type) ? spellings[index]?.decimal : undefined;
    const [kind, size = 0, scale = 0] = checkOf(column) ?? [];
    if (kind === undefined || decimal === ',') return undefined;
    descriptions.push(
      KINDS.indexOf(kind),
      index,
      size,
      scale,
      Number(column.nullable),
      Number(decimal === 'unknown'),
      0,
    );
  }

  return (given, bounds) => {
    const arena = Arena.emptied();
    if (arena === undefined) return undefined;
    const count = bounds.length / 2;
    const [data, records, fields] = [arena.placeBytes(given), arena.placeWords(bounds), arena.placeWords(descriptions)];
    const [cells, plain] = [arena.reserve(8 * width * count), arena.reserve(count)];
    if (arena.room < 0) return undefined;
    arena.kernels.splitRecords(data, records, count, fields, width, cells, plain, delimiter, quote, headerBytes);
    return {
      data: arena.bytes.subarray(data, data + given.length),
      cells: arena.wordsAt(cells, 2 * width * count),
      plain: arena.bytes.subarray(plain, plain + count),
    };
  };
}

function checkOf({ type, length }: ColumnDefinition): [(typeof KINDS)[number], number?, number?] | undefined {
  switch (type.kind) {
    case 'string':
      return ['text', Math.min(length ?? ANY_LENGTH, ANY_LENGTH)];
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return ['exact', SAFE_DIGITS[type.kind]];
    case 'decimal':
      return ['exact', type.precision - type.scale, type.scale];
    case 'float':
    case 'double':
      return ['floating', SAFE_DIGITS[type.kind]];
    case 'boolean':
    case 'date':
    case 'time':
    case 'timestamp':
      return [type.kind];
    default:
      return undefined;
  }
}
