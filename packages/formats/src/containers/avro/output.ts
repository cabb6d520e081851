import { ByteWriter } from '@weir/core';

const LARGEST_QUICK = 2n ** 51n;

/** Writes Avro's primitives. */
export class AvroOutput extends ByteWriter {
  /** An int, or a long of at most 52 bits. */
  number(value: number): void {
    let zigzag = value < 0 ? -2 * value - 1 : 2 * value;
    for (; zigzag >= 0x80; zigzag = Math.floor(zigzag / 0x80)) this.byte((zigzag & 0x7f) | 0x80);
    this.byte(zigzag);
  }

  long(value: bigint): void {
    if (value < LARGEST_QUICK && value > -LARGEST_QUICK) return this.number(Number(value));
    let zigzag = (value << 1n) ^ (value >> 63n);
    for (; zigzag >= 0x80n; zigzag >>= 7n) this.byte(Number(zigzag & 0x7fn) | 0x80);
    this.byte(Number(zigzag));
  }

  float(value: number): void {
    this.reserve(4);
    this.length = this.data.writeFloatLE(value, this.length);
  }

  double(value: number): void {
    this.reserve(8);
    this.length = this.data.writeDoubleLE(value, this.length);
  }

  counted(bytes: Uint8Array): void {
    this.number(bytes.length);
    this.bytes(bytes);
  }

  string(text: string): void {
    this.number(Buffer.byteLength(text));
    this.text(text);
  }

  /** In two's complement, highest byte first. */
  unscaled(value: bigint): void {
    const size = Math.floor((value < 0n ? ~value : value).toString(2).length / 8) + 1;
    const digits = BigInt.asUintN(8 * size, value).toString(16);
    this.counted(Buffer.from(digits.padStart(2 * size, '0'), 'hex'));
  }
}
