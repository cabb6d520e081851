import type { Encoder } from '@weir/core';

/** Opens the encoded rows of one file, as buffers of whole rows. It may be called more than once. */
export type EncodedRows = () => AsyncIterable<Buffer>;

/**
 * Writes files in two steps, which may lie on different nodes. Every rejection comes in the first, so that rows that
 * were accepted always make a file.
 */
export interface FileEncoding {
  /** The results of any calls may be joined. */
  readonly encode: Encoder['encode'];
  /** The bytes of a whole file. */
  assemble(rows: EncodedRows): AsyncIterable<Uint8Array>;
}
