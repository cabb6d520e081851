export class EndOfInput extends Error {
  constructor() {
    super('a value runs past the end of its block or header');
  }
}

/**
 * Reads Avro's primitives. Libraries that decode whole records go through objects and lenient strings, which reorder
 * the keys of maps and replace bytes that are not UTF-8.
 */
export class AvroInput {
  at = 0;

  constructor(public data: Buffer = Buffer.alloc(0)) {}

  /** An int, or a long that is a size or a count. */
  number(): number {
    let zigzag = 0;
    for (let weight = 1; weight < 2 ** 64; weight *= 128) {
      const byte = this.data[this.#pass(1)]!;
      zigzag += (byte & 0x7f) * weight;
      if (byte < 0x80) return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }
    throw new Error('a number has too many bytes');
  }

  int(): number {
    const value = this.number();
    if ((value | 0) !== value) throw new Error('an int has more than 32 bits');
    return value;
  }

  long(): bigint {
    const start = this.at;
    const rounded = this.number();
    if (this.at - start <= 7) return BigInt(rounded);
    let zigzag = 0n;
    for (let at = this.at - 1; at >= start; at--) zigzag = (zigzag << 7n) | BigInt(this.data[at]! & 0x7f);
    if (zigzag >> 64n !== 0n) throw new Error('a long has more than 64 bits');
    return (zigzag >> 1n) ^ -(zigzag & 1n);
  }

  boolean(): boolean {
    return this.data[this.#pass(1)] !== 0;
  }

  float(): number {
    return this.data.readFloatLE(this.#pass(4));
  }

  double(): number {
    return this.data.readDoubleLE(this.#pass(8));
  }

  bytes(length = this.number()): Buffer {
    if (length < 0) throw new Error('a value has a negative length');
    return this.data.subarray(this.#pass(length), this.at);
  }

  /** Calls `readOne` for each item of an array or map. */
  items(readOne: () => void): void {
    for (let count = this.number(); count !== 0; count = this.number()) {
      // A negative count is followed by the size in bytes.
      if (count < 0) this.number();
      for (let left = Math.abs(count); left > 0; left--) readOne();
    }
  }

  #pass(length: number): number {
    if (this.at + length > this.data.length) throw new EndOfInput();
    return (this.at += length) - length;
  }
}
