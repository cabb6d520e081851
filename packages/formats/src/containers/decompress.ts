import { brotliDecompressSync, gunzipSync, inflateRawSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { snappyUncompress } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { MAX_BLOCK_BYTES, requireSize } from './unreadable.js';

const BOUNDED = { maxOutputLength: MAX_BLOCK_BYTES };

export const gunzip = (bytes: Uint8Array): Buffer => gunzipSync(bytes, BOUNDED);
export const inflate = (bytes: Uint8Array): Buffer => inflateRawSync(bytes, BOUNDED);
export const unbrotli = (bytes: Uint8Array): Buffer => brotliDecompressSync(bytes, BOUNDED);

export function unsnappy(bytes: Uint8Array): Buffer {
  const size = readVarInt({ view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 });
  requireSize(size, 'a block');
  const plain = new Uint8Array(size);
  snappyUncompress(bytes, plain);
  return Buffer.from(plain.buffer);
}

export function unzstd(bytes: Uint8Array): Buffer {
  const chunks: Buffer[] = [];
  let size = 0;
  new Decompress((chunk) => {
    requireSize((size += chunk.length), 'a block');
    chunks.push(Buffer.from(chunk));
  }).push(bytes, true);
  return Buffer.concat(chunks);
}
