import {
  type ColumnDefinition,
  type DataType,
  type Fault,
  quote,
  RecordError,
  RowBuilder,
  type TablePiece,
  type TableSchema,
  typeName,
  ValueColumn,
} from '@weir/core';
import { NO_COLUMN } from '../decoding.js';
import { checkConstants, folderShape } from './columns/folder-types.js';
import { matchColumns } from './columns/match-columns.js';
import { Shape } from './columns/shape.js';
import type { Examination, TableRequest } from './examination.js';
import { fileError } from './file-error.js';
import { type Constants, withConstants } from './read-rows.js';

export interface InspectedFile {
  readonly examination: Examination;
  readonly schema: TableSchema;
}

export type ContainerBinding = {
  /** The table's column for each of the file's. */
  readonly targets: readonly number[];
  readonly constants: Constants;
};

/** The one table that Parquet or Avro files make together. They keep their own types, unless the user gives others. */
export function containerTable(
  files: readonly InspectedFile[],
  request: TableRequest,
): { schema: TableSchema; files: readonly ContainerBinding[] } {
  const match = matchColumns(
    files.map(({ examination, schema }) => ({
      examination,
      names: schema.columns.map(({ name }) => name),
      isKeyed: false,
    })),
    request,
  );
  const stated = match.columns.map((): { file: string; column: ColumnDefinition }[] => []);
  const shapes = match.columns.map(() => new Shape());
  match.files.forEach(({ targets, constants }, i) => {
    const { examination, schema } = files[i]!;
    targets.forEach((column, own) =>
      stated[column]?.push({ file: examination.file.name, column: schema.columns[own]! }),
    );
    for (const [column, text] of constants) shapes[column]!.merge(folderShape(text));
  });

  const columns = match.columns.map((column, i): ColumnDefinition => {
    const [first, ...others] = stated[i]!.filter((one) => one.column.type.kind !== 'null');
    const isGiven = column.type !== undefined && request.known?.from !== 'target';
    if (first === undefined || isGiven)
      return { ...column, type: column.type ?? stated[i]![0]?.column.type ?? shapes[i]!.type() };
    const odd = others.find((other) => !isSame(other.column.type, first.column.type));
    if (odd === undefined) {
      const nullable = stated[i]!.length < files.length || stated[i]!.some((one) => one.column.nullable);
      return { ...first.column, name: column.name, nullable };
    }
    if (column.type !== undefined) return { ...column, type: column.type };
    throw fileError(odd.file, {
      code: 'type_mismatch',
      problem: `Column ${quote(column.name)} is ${typeName(odd.column.type)}, and in ${first.file} it is ${typeName(first.column.type)}.`,
      fix: 'Give the type that it should have in types.',
    });
  });
  const schema = { ...match.rest, columns };
  match.files.forEach(({ constants }, i) => checkConstants(files[i]!.examination.file.name, constants, schema));
  return { schema, files: match.files };
}

function isSame(a: DataType, b: DataType): boolean {
  return typeName(a) === typeName(b);
}

/** Builds what turns the pieces of one file into pieces of the table. */
export function pieceFitter(
  own: TableSchema,
  schema: TableSchema,
  { targets, constants }: ContainerBinding,
): (piece: TablePiece) => TablePiece {
  const columns = withConstants(schema, constants);
  const sources = columns.map((_, column) => targets.indexOf(column));
  const fitsAsItIs = columns.every(({ type, nullable, length = Infinity, default: value = null }, i) => {
    const source = own.columns[sources[i]!];
    if (source === undefined) return nullable || value !== null;
    return isSame(type, source.type) && (nullable || !source.nullable) && (source.length ?? Infinity) <= length;
  });
  if (!fitsAsItIs) return converter(new RowBuilder({ columns }), schema, targets);
  return ({ rows, ...piece }) => {
    const cells = columns.map(
      ({ type, default: value = null }, i) =>
        rows.columns[sources[i]!] ??
        new ValueColumn(
          type,
          Array.from(rows.positions, () => value),
        ),
    );
    return { ...piece, rows: rows.with({ schema, columns: cells }) };
  };
}

function converter(
  builder: RowBuilder,
  schema: TableSchema,
  targets: readonly number[],
): (piece: TablePiece) => TablePiece {
  return ({ rows, ...piece }) => {
    const faults: Fault[] = [...(piece.faults ?? [])];
    const texts = rows.columns.map((column) => column.asText());
    builder.begin(Buffer.alloc(0), rows.length);
    rows.positions.forEach((position, row) => {
      try {
        targets.forEach((column, own) => {
          if (column === NO_COLUMN) return;
          const text = texts[own]!.text(row);
          if (text === null) builder.setNull(column);
          else builder.setText(column, text);
        });
        builder.endRow(position);
      } catch (error) {
        if (!(error instanceof RecordError)) throw error;
        builder.dropRow();
        faults.push({ code: error.code, reason: error.reason, position, record: rows.record(row) });
      }
    });
    faults.sort((a, b) => a.position - b.position);
    return { ...piece, rows: builder.finish(rows.lineage).with({ schema, bytes: rows.byteLength }), faults };
  };
}
