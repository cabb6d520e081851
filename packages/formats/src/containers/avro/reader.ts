import type { ByteFile, ContainerReader } from '../container.js';
import { DECLARATIONS_KEY, parseDeclarations } from '../declarations.js';
import { PieceBuilder } from '../piece-builder.js';
import { explainUnreadable } from '../unreadable.js';
import { AvroBlocks } from './blocks.js';
import { Decoders } from './decoders.js';

/** Whole blocks, as a half-open range of bytes, and the number of their first row. */
type Where = { start: number; end: number; row: number };

/** Where a block starts, how many of its rows have been read, and the number of the next row. */
type Cursor = { block: number; done: number; row: number };

async function openFile(file: ByteFile): Promise<{ blocks: AvroBlocks; decoders: Decoders }> {
  const blocks = await AvroBlocks.open(file);
  const schema = blocks.metadata.get('avro.schema');
  if (schema === undefined) throw new Error('its header has no schema');
  const declarations = parseDeclarations(blocks.metadata.get(DECLARATIONS_KEY), file.name);
  return { blocks, decoders: new Decoders(JSON.parse(schema), declarations) };
}

export const avroReader: ContainerReader = {
  async inspect(file, partBytes) {
    try {
      const { blocks, decoders } = await openFile(file);
      const ranges: Where[] = [];
      for (let [start, row] = [blocks.start, 1]; start < file.size;) {
        const { end, rows } = await blocks.locate(start);
        const last = ranges.at(-1);
        if (last !== undefined && last.end - last.start < partBytes) last.end = end;
        else ranges.push({ start, end, row });
        [start, row] = [end, row + rows];
      }
      const parts = ranges.map((where) => ({ bytes: where.end - where.start, where }));
      return { schema: { columns: decoders.columns }, parts };
    } catch (error) {
      throw explainUnreadable(file, 'Avro', error);
    }
  },

  async *read(file, reading) {
    try {
      const { start, end, row } = reading.part.where as Where;
      const from = (reading.cursor as Cursor | undefined) ?? { block: start, done: 0, row };
      const { blocks, decoders } = await openFile(file);
      const { input, readers, state } = decoders;
      const pieces = new PieceBuilder(file.name, reading, state, from.row);
      for (let at = from.block; at < end;) {
        const block = await blocks.locate(at);
        [input.data, input.at] = [await blocks.load(block), 0];
        for (let done = 1; done <= block.rows; done++) {
          if (at === from.block && done <= from.done) pieces.skip(readers);
          else pieces.add(readers);
          if (!pieces.isFull) continue;
          yield pieces.take({ block: at, done, row: pieces.row } satisfies Cursor, (at - start) / (end - start));
        }
        if (input.at !== input.data.length) throw new Error(`the block at byte ${at} has more bytes than its rows`);
        at = block.end;
      }
      if (!pieces.isEmpty) yield pieces.take({ block: end, done: 0, row: pieces.row } satisfies Cursor, 1);
    } catch (error) {
      throw explainUnreadable(file, 'Avro', error);
    }
  },
};
