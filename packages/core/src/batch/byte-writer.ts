/** A buffer that grows as it is written. Hot loops `reserve` once, then use `data` and `length` directly. */
export class ByteWriter {
  data: Buffer;
  length = 0;

  constructor(capacity = 1024) {
    this.data = Buffer.allocUnsafe(capacity);
  }

  reserve(bytes: number): void {
    if (this.length + bytes <= this.data.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.length + bytes, this.data.length * 2));
    this.data.copy(larger, 0, 0, this.length);
    this.data = larger;
  }

  byte(value: number): void {
    this.reserve(1);
    this.data[this.length++] = value;
  }

  bytes(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { data } = this;
    let at = this.length;
    // For a short run, the loop is quicker than making a view and calling out.
    if (end - start < 64) for (let i = start; i < end; i++) data[at++] = source[i]!;
    else data.set(source.subarray(start, end), at);
    this.length += end - start;
  }

  text(value: string): void {
    this.reserve(value.length * 3);
    this.length += this.data.write(value, this.length);
  }

  /** The bytes written so far. They are not copied. */
  view(): Buffer {
    return this.data.subarray(0, this.length);
  }
}
