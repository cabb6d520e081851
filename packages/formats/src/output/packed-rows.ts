import {
  ByteWriter,
  type ColumnDefinition,
  type Encoder,
  NULL_CELL,
  quote,
  type TableSchema,
  TextColumn,
} from '@weir/core';

// Rows on their way into a binary format: each cell is the length of its canonical text, or -1, and then that text.
const LENGTH_BYTES = 4;

/** Says why a file cannot hold a cell that is not NULL, if it cannot. */
export type CellCheck = (cells: TextColumn, row: number) => string | undefined;

export function rowPacker(
  schema: TableSchema,
  checkOf: (column: ColumnDefinition) => CellCheck | undefined,
): Encoder['encode'] {
  const checks = schema.columns.map(checkOf);
  const takesNull = schema.columns.map(({ nullable, type }) => nullable || type.kind === 'null');
  return (batch, reject) => {
    const columns = batch.columns.map((column) => column.asText());
    const out = new ByteWriter(batch.length * 16 * columns.length);
    for (let row = 0; row < batch.length; row++) {
      const rowStart = out.length;
      for (let i = 0; i < columns.length; i++) {
        const cells = columns[i]!;
        const [start, end] = [cells.start(row), cells.end(row)];
        const isNull = start === NULL_CELL;
        const why = isNull
          ? takesNull[i] === true
            ? undefined
            : 'it is NULL, and not nullable.'
          : checks[i]?.(cells, row);
        if (why !== undefined) {
          out.length = rowStart;
          reject(row, { code: 'unfit_value', reason: `Column ${quote(schema.columns[i]!.name)}: ${why}` });
          break;
        }
        out.reserve(LENGTH_BYTES);
        out.length = out.data.writeInt32LE(isNull ? NULL_CELL : end - start, out.length);
        if (!isNull) out.bytes(cells.data, start, end);
      }
    }
    return out.view();
  };
}

export interface UnpackedRows {
  readonly length: number;
  readonly columns: readonly TextColumn[];
}

export function unpackRows(schema: TableSchema, packed: Buffer): UnpackedRows {
  let cells = 0;
  for (let at = 0; at < packed.length; cells++) at += LENGTH_BYTES + Math.max(0, packed.readInt32LE(at));
  const bounds = new Int32Array(2 * cells).fill(NULL_CELL);
  for (let [cell, at] = [0, 0]; cell < cells; cell++) {
    const length = packed.readInt32LE(at);
    at += LENGTH_BYTES;
    if (length === NULL_CELL) continue;
    bounds[2 * cell] = at;
    bounds[2 * cell + 1] = at += length;
  }
  const width = schema.columns.length;
  const columns = schema.columns.map(({ type }, i) => new TextColumn(type, packed, bounds, 2 * i, 2 * width));
  return { length: cells / width, columns };
}
