import { ascii, RecordError } from '@weir/core';

export interface Dialect {
  readonly delimiter: number;
  /** NO_QUOTE when fields are never quoted. */
  readonly quote: number;
  /** Whether blanks around a field are padding. */
  readonly trim: boolean;
}

/** Walks the fields of a record, and takes the doubling out of quotes in place. */
export class FieldCursor {
  start = 0;
  end = 0;
  wasQuoted = false;
  /** Where the next field starts. It is past the record's end after the last one. */
  next = 0;

  constructor(
    private readonly data: Buffer,
    private readonly dialect: Dialect,
  ) {}

  advance(limit: number): void {
    const { data } = this;
    const { delimiter, quote, trim } = this.dialect;
    let at = this.next;
    if (trim) while (at < limit && this.#isPadding(at)) at++;
    this.wasQuoted = at < limit && data[at] === quote;
    if (this.wasQuoted) {
      let written = (this.start = ++at);
      for (; ; at++) {
        if (at >= limit) throw new RecordError('bad_csv', 'A quoted field is never closed.');
        if (data[at] === quote && (++at === limit || data[at] !== quote)) break;
        data[written++] = data[at]!;
      }
      if (trim) while (at < limit && this.#isPadding(at)) at++;
      if (at < limit && data[at] !== delimiter) {
        const fix = "Write a quote inside one twice, and check the format's delimiter.";
        throw new RecordError('bad_csv', `Text follows the closing quote of a field. ${fix}`);
      }
      this.end = written;
    } else {
      this.start = at;
      while (at < limit && data[at] !== delimiter) at++;
      this.end = at;
      if (trim) while (this.end > this.start && this.#isPadding(this.end - 1)) this.end--;
    }
    this.next = at + 1;
  }

  #isPadding(at: number): boolean {
    const byte = this.data[at];
    return (byte === ascii.SPACE || byte === ascii.TAB) && byte !== this.dialect.delimiter;
  }
}

/** For a line that came out as one field: names the delimiter that it seems to have. */
export function delimiterHint(line: string): string | undefined {
  const likely = [';', '\t', '|', ','].find((delimiter) => line.includes(delimiter));
  return likely && `If ${JSON.stringify(likely)} separates its fields, set the format's delimiter to that.`;
}
