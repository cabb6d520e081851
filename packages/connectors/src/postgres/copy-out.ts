import { ByteWriter } from '@weir/core';
import type { Client } from 'pg';
import { PIECE_BYTES, PieceQueue, type RawRows } from '../sql/raw-rows.js';
import { explain } from './connection.js';
import { CopyRows } from './copy-rows.js';

const COPY_DATA = 0x64;
const HEADER_BYTES = 5;
/** So that a piece seldom has to grow for its last line. */
const SLACK_BYTES = 72 * 1024;

/** Gathers the lines of one COPY into pieces. */
class Gatherer {
  out = new ByteWriter(PIECE_BYTES + SLACK_BYTES);
  #offsets: number[] = [0];

  constructor(
    private readonly queue: PieceQueue,
    private readonly width: number,
    private readonly maxRows: number,
  ) {}

  /** Notes a line that ends at `end`, and tells whether the piece is full. */
  addLine(end: number): boolean {
    return this.#offsets.push(end) > this.maxRows || end >= PIECE_BYTES;
  }

  emit(): void {
    if (this.#offsets.length === 1) return;
    // A small piece must not keep a large buffer alive.
    const isSmall = this.out.length < PIECE_BYTES / 2;
    const lines = isSmall ? Buffer.from(this.out.view()) : this.out.view();
    this.queue.push(new CopyRows(lines, Uint32Array.from(this.#offsets), this.width));
    if (isSmall) this.out.length = 0;
    else this.out = new ByteWriter(PIECE_BYTES + SLACK_BYTES);
    this.#offsets = [0];
  }
}

/**
 * Reads COPY TO STDOUT. The server sends a message for each row, and the client library would make objects for each.
 * So this stands between the socket and the library, keeps those messages, and passes all others on.
 */
export class CopyOut {
  readonly #passOn: (bytes: Buffer) => void;
  readonly #header = Buffer.alloc(HEADER_BYTES);
  #headerBytes = 0;
  /** Of the message whose header has been read. */
  #bodyLeft = 0;
  #gatherer: Gatherer | undefined;

  /** The client must be between two statements. */
  constructor(private readonly client: Client) {
    const socket = client.connection.stream;
    this.#passOn = socket.listeners('data')[0] as (bytes: Buffer) => void;
    socket.on('data', (chunk: Buffer) => this.#receive(chunk)).off('data', this.#passOn);
  }

  stream(select: string, width: number, maxRows: number): AsyncIterable<RawRows> {
    const queue = new PieceQueue(this.client.connection.stream);
    const gatherer = (this.#gatherer = new Gatherer(queue, width, maxRows));
    this.client.query(`COPY (${select}) TO STDOUT`).then(
      () => {
        gatherer.emit();
        queue.end();
      },
      (error: unknown) => queue.end({ error: explain(error, 'reading') }),
    );
    return queue;
  }

  #receive(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      if (this.#headerBytes === 0) at = this.#takeWholeLines(chunk, at);
      if (at < chunk.length) at = this.#takePart(chunk, at);
    }
  }

  /** The lines are moved together within the chunk, over their headers, and then copied out in one go. */
  #takeWholeLines(chunk: Buffer, start: number): number {
    const gatherer = this.#gatherer;
    let [at, packed, isFull] = [start, start, false];
    while (!isFull && at + HEADER_BYTES <= chunk.length && chunk[at] === COPY_DATA) {
      const end = at + 1 + ((chunk[at + 1]! << 24) | (chunk[at + 2]! << 16) | (chunk[at + 3]! << 8) | chunk[at + 4]!);
      if (end > chunk.length) break;
      chunk.copyWithin(packed, at + HEADER_BYTES, end);
      packed += end - at - HEADER_BYTES;
      at = end;
      isFull = gatherer!.addLine(gatherer!.out.length + packed - start);
    }
    gatherer?.out.bytes(chunk, start, packed);
    if (isFull) gatherer!.emit();
    return at;
  }

  /** Any other message, or a line that spans chunks. */
  #takePart(chunk: Buffer, start: number): number {
    const header = this.#header;
    let at = start;
    if (this.#headerBytes < HEADER_BYTES) {
      const copied = chunk.copy(header, this.#headerBytes, at);
      at += copied;
      if ((this.#headerBytes += copied) < HEADER_BYTES) return at;
      this.#bodyLeft = header.readUInt32BE(1) - 4;
      if (header[0] !== COPY_DATA) this.#passOn(Buffer.from(header));
    }
    const end = Math.min(chunk.length, at + this.#bodyLeft);
    if ((this.#bodyLeft -= end - at) === 0) this.#headerBytes = 0;
    if (header[0] !== COPY_DATA) {
      if (end > at) this.#passOn(chunk.subarray(at, end));
      return end;
    }
    const gatherer = this.#gatherer!;
    gatherer.out.bytes(chunk, at, end);
    if (this.#bodyLeft === 0 && gatherer.addLine(gatherer.out.length)) gatherer.emit();
    return end;
  }
}
