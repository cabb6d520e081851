import { crc32 } from 'node:zlib';

export function addChecksums(a: number, b: number): number {
  return (a + b) >>> 0;
}

/**
 * Sums a hash of each record's origin, position and bytes. The position takes part so that losing one record and
 * doubling an identical one still changes the sum. Rows, which have no bytes of their own, pass no `bounds`.
 */
export function checksumOf(origin: string, positions: Float64Array, data?: Uint8Array, bounds?: Uint32Array): number {
  const seed = crc32(origin);
  const bytes = data ?? new Uint8Array();
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let sum = 0;
  for (let record = 0; record < positions.length; record++) {
    const position = positions[record]!;
    let at = bounds?.[2 * record] ?? 0;
    const end = bounds?.[2 * record + 1] ?? 0;
    let hash = mix(mix(mix(seed, position | 0), (position / 2 ** 32) | 0), end - at);
    for (; at + 4 <= end; at += 4) hash = mix(hash, words.getInt32(at, true));
    for (; at < end; at++) hash = mix(hash, bytes[at]!);
    sum = (sum + mix(hash, hash >>> 16)) | 0;
  }
  return sum >>> 0;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return (product << 15) | (product >>> 17);
}
