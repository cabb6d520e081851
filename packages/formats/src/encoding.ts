import { ascii, ByteWriter, type Encoder, RecordError, type TextColumn } from '@weir/core';

/** Writes one row without its line break, or throws a RecordError. */
export type RowWriter = (out: ByteWriter, columns: readonly TextColumn[], row: number) => void;

export function encodeRows(write: RowWriter, preamble?: Buffer): Encoder {
  return {
    preamble,
    encode(batch, reject) {
      const columns = batch.columns.map((column) => column.asText());
      const out = new ByteWriter(batch.length * 16 * columns.length);
      for (let row = 0; row < batch.length; row++) {
        const rowStart = out.length;
        try {
          write(out, columns, row);
          out.byte(ascii.LF);
        } catch (error) {
          if (!(error instanceof RecordError)) throw error;
          out.length = rowStart;
          reject(row, error);
        }
      }
      return out.view();
    },
  };
}

/** Builds a test for whether a run of bytes holds any of some. */
export function containsAny(bytes: Iterable<number>): (data: Buffer, start: number, end: number) => boolean {
  const special = new Uint8Array(256);
  for (const byte of bytes) special[byte] = 1;
  return (data, start, end) => {
    for (let at = start; at < end; at++) if (special[data[at]!] === 1) return true;
    return false;
  };
}
