import { parquetMetadata, parquetSchema, type RowGroup } from 'hyparquet';
import type { ByteFile, ContainerReader } from '../container.js';
import { DECLARATIONS_KEY, parseDeclarations } from '../declarations.js';
import { PieceBuilder } from '../piece-builder.js';
import { explainUnreadable, readExactly } from '../unreadable.js';
import { Assembly } from './assembly.js';

/** Whole row groups, as the half-open range of their rows' numbers. A cursor is the number of the next row. */
type Rows = { start: number; end: number };

const TRAILER_BYTES = 8;

async function readFooter(file: ByteFile): Promise<{ assembly: Assembly; groups: RowGroup[] }> {
  const trailer = await file.read(Math.max(0, file.size - TRAILER_BYTES), TRAILER_BYTES);
  const magic = trailer.toString('latin1', 4);
  if (magic !== 'PAR1') throw new Error(magic === 'PARE' ? 'it is encrypted' : 'it does not end with "PAR1"');
  const length = trailer.readUInt32LE(0) + TRAILER_BYTES;
  const footer = await readExactly(file, file.size - length, length, 'the footer');
  const metadata = parquetMetadata(footer, { geoparquet: false });
  const declared = metadata.key_value_metadata?.find(({ key }) => key === DECLARATIONS_KEY)?.value;
  const assembly = new Assembly(parquetSchema(metadata), parseDeclarations(declared, file.name));
  const groups = metadata.row_groups.filter(({ num_rows }) => num_rows > 0n);
  return { assembly, groups };
}

export const parquetReader: ContainerReader = {
  async inspect(file, partBytes) {
    try {
      const { assembly, groups } = await readFooter(file);
      const parts: { bytes: number; where: Rows }[] = [];
      for (const { columns, num_rows } of groups) {
        const last = parts.at(-1);
        const start = last?.where.end ?? 1;
        const part = last !== undefined && last.bytes < partBytes ? last : { bytes: 0, where: { start, end: start } };
        if (part !== last) parts.push(part);
        for (const { meta_data } of columns) part.bytes += Number(meta_data?.total_compressed_size ?? 0);
        part.where.end += Number(num_rows);
      }
      return { schema: { columns: assembly.columns }, parts };
    } catch (error) {
      throw explainUnreadable(file, 'Parquet', error);
    }
  },

  async *read(file, reading) {
    try {
      const { start, end } = reading.part.where as Rows;
      const { assembly, groups } = await readFooter(file);
      const { leaves, readers, state } = assembly;
      const pieces = new PieceBuilder(file.name, reading, state, (reading.cursor as number | undefined) ?? start);
      let groupEnd = 1;
      for (const group of groups) {
        const groupStart = groupEnd;
        groupEnd += Number(group.num_rows);
        if (groupEnd <= pieces.row || groupStart >= end) continue;
        leaves.forEach((leaf, i) => leaf.open(file, group.columns[i]));
        for (let row = groupStart; row < groupEnd;) {
          let loadedEnd = groupEnd;
          for (const leaf of leaves) loadedEnd = Math.min(loadedEnd, groupStart + (await leaf.load(row - groupStart)));
          for (; row < loadedEnd; row++) {
            if (row < pieces.row) pieces.skip(readers);
            else pieces.add(readers);
            if (pieces.isFull) yield pieces.take(pieces.row, (pieces.row - start) / (end - start));
          }
        }
      }
      if (pieces.row !== end) throw new Error('its row groups are not those that it had at first');
      if (!pieces.isEmpty) yield pieces.take(end, 1);
    } catch (error) {
      throw explainUnreadable(file, 'Parquet', error);
    }
  },
};
