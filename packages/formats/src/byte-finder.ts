const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/** Finds a byte nearby, four at a time. Over the length of a field, a call to `indexOf` costs more than it saves. */
export class ByteFinder {
  readonly #words: DataView;
  readonly #lastWord: number;

  constructor(readonly data: Buffer) {
    this.#words = new DataView(data.buffer, data.byteOffset, data.length);
    this.#lastWord = data.length - 4;
  }

  /** The first offset from `from` on that holds `byte`, or else `limit`. */
  find(byte: number, from: number, limit: number): number {
    const words = this.#words;
    const pattern = Math.imul(byte, ONES);
    let at = from;
    for (const last = this.#lastWord; at < limit && at <= last; at += 4) {
      const matches = zeroBytes(words.getInt32(at, true) ^ pattern);
      if (matches !== 0) return Math.min(limit, at + firstOf(matches));
    }
    while (at < limit && this.data[at] !== byte) at++;
    return Math.min(limit, at);
  }
}

/** Sets the high bit of the first byte that is zero, and perhaps of later ones. */
function zeroBytes(word: number): number {
  return ((word - ONES) | 0) & ~word & HIGH_BITS;
}

function firstOf(matches: number): number {
  return (31 - Math.clz32(matches & (~matches + 1))) >> 3;
}
