import { ByteWriter, NULL_CELL } from '@weir/core';
import { type Cells, PIECE_BYTES, PieceQueue, type RawRows } from '../sql/raw-rows.js';
import type { MysqlConnection } from './connection.js';
import { explain } from './errors.js';

/** The first byte of a cell says that it is NULL, is its length, or says how many bytes its length has. */
const NULL_MARK = 251;
const LENGTH_BYTES: Partial<Record<number, number>> = { 252: 2, 253: 3, 254: 8 };

/** The parts of the client library that are relied on to get at rows before it makes objects of their cells. */
interface Packet {
  readonly buffer: Buffer;
  readonly offset: number;
  readonly end: number;
  isEOF(): boolean;
}
type PacketHandler = (packet: Packet, connection: unknown) => unknown;

/** Rows of the text protocol, one behind another. */
class ResultRows implements RawRows {
  readonly #cells: Cells;

  constructor(
    data: Buffer,
    readonly count: number,
    readonly width: number,
  ) {
    const bounds = new Int32Array(2 * count * width);
    for (let cell = 0, at = 0; cell < bounds.length; cell += 2) {
      let length = data[at++]!;
      if (length === NULL_MARK) {
        bounds[cell] = bounds[cell + 1] = NULL_CELL;
        continue;
      }
      if (length > NULL_MARK) {
        const bytes = LENGTH_BYTES[length]!;
        length = data.readUIntLE(at, Math.min(bytes, 6));
        at += bytes;
      }
      bounds[cell] = at;
      bounds[cell + 1] = at += length;
    }
    this.#cells = { data, bounds };
  }

  get bytes(): number {
    return this.#cells.data.length;
  }

  cells(): Cells {
    return this.#cells;
  }

  lastText(column: number): string | null {
    const { data, bounds } = this.#cells;
    const cell = 2 * ((this.count - 1) * this.width + column);
    return bounds[cell] === NULL_CELL ? null : data.toString('utf8', bounds[cell], bounds[cell + 1]);
  }
}

export function streamResult(connection: MysqlConnection, select: string, width: number, maxRows: number): PieceQueue {
  const { client, closed } = connection;
  const queue = new PieceQueue(client);
  const out = new ByteWriter(PIECE_BYTES);
  let count = 0;
  const emit = (): void => {
    const [data, rows] = [Buffer.from(out.view()), count];
    out.length = count = 0;
    if (rows > 0) queue.push(new ResultRows(data, rows, width));
  };
  const fail = (error: unknown): void => queue.end({ error: explain(error, 'reading') });
  const onClosed = (): void => fail(closed.reason);
  if (closed.aborted) onClosed();
  closed.addEventListener('abort', onClosed);

  const query = client.query(select).on('error', fail);
  const internals = query as unknown as { row: PacketHandler };
  const finish = internals.row.bind(query);
  const onRow: PacketHandler = (packet, source) => {
    if (packet.isEOF()) return finish(packet, source);
    out.bytes(packet.buffer, packet.offset, packet.end);
    if (++count >= maxRows || out.length >= PIECE_BYTES) emit();
    return onRow;
  };
  internals.row = onRow;
  query.on('end', () => {
    closed.removeEventListener('abort', onClosed);
    emit();
    queue.end();
  });
  return queue;
}
