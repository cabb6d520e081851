import { ascii } from '@weir/core';

const { BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE, SPACE } = ascii;

/** Finds where one JSON value after another ends, across any number of blocks and without holding them. */
export class JsonScanner {
  #depth = 0;
  #inString = false;
  #inWord = false;
  #escaped = false;

  constructor(
    private readonly lineBreak: number,
    public line: number,
  ) {}

  /** The offset of the first byte from `from` on that is neither white space nor a comma. */
  skipGap(data: Buffer, from: number): number {
    let at = from;
    for (; at < data.length && (data[at]! <= SPACE || data[at] === COMMA); at++) {
      if (data[at] === this.lineBreak) this.line++;
    }
    return at;
  }

  /** Starts a value, or goes on with it. Returns the offset past its end, or -1 if it needs the next block. */
  scan(data: Buffer, from: number): number {
    const { lineBreak } = this;
    let [depth, inString, inWord, escaped] = [this.#depth, this.#inString, this.#inWord, this.#escaped];
    let end = -1;
    for (let at = from; at < data.length && end < 0; at++) {
      const byte = data[at]!;
      if (inWord) {
        if (byte <= SPACE || byte === COMMA || byte === CLOSE_BRACKET || byte === CLOSE_BRACE) end = at;
      } else if (byte === lineBreak) {
        // No string holds a line break, so a quote that was left open does not swallow the records after it.
        if (inString && depth === 0) end = at;
        else this.line++;
        inString = escaped = false;
      } else if (inString) {
        if (escaped) escaped = false;
        else if (byte === BACKSLASH) escaped = true;
        else if (byte === QUOTE) {
          inString = false;
          if (depth === 0) end = at + 1;
        }
      } else if (byte === QUOTE) inString = true;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
      else if (depth === 0) inWord = true;
      else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth === 0) end = at + 1;
    }
    this.#depth = depth;
    this.#inString = inString;
    this.#inWord = inWord && end < 0;
    this.#escaped = escaped;
    return end;
  }
}
