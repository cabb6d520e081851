import { ascii, type Framing, type Headers, MAX_RECORD_BYTES, type Records, type Rejection } from '@weir/core';

const { CR, LF, SPACE, TAB } = ascii;

/** How much of an oversized record is kept with its rejection. */
export const KEPT_OF_OVERSIZED = 64 * 1024;

/** How far a quoted field may reach over line breaks. Past that, its quote is taken for a stray one. */
export const LONGEST_QUOTED_RUN = 1024 * 1024;

/** Stands for the quote in a framing that has a delimiter and no quoting. */
export const NO_QUOTE = -1;

export interface FrameOptions {
  /** What lies after the last line break is a record too. */
  readonly final: boolean;
  /** A quoted field that is still open at the end may yet be closed, so its record is left unconsumed. */
  readonly awaitQuotes: boolean;
}

export interface Frames {
  /** Start and end of each record, without its line break. */
  readonly bounds: number[];
  /** How many bytes were consumed. The rest is the beginning of a record. */
  readonly consumed: number;
}

/** Finds the records in UTF-8 or another encoding that keeps ASCII. Lines end with LF or CRLF. */
export function findRecords(
  data: Buffer,
  from: number,
  framing: Framing,
  { final, awaitQuotes }: FrameOptions,
): Frames {
  const { quoting, keepBlank } = framing;
  const bounds: number[] = [];
  const next = (byte: number, at: number): number => {
    const found = data.indexOf(byte, at);
    return found < 0 ? data.length : found;
  };
  let nextQuote = quoting === undefined || quoting.quote === NO_QUOTE ? data.length : next(quoting.quote, from);
  // A line that ends inside a broken run would break at the same place. Looking again would take quadratic time.
  let brokenAt = 0;
  let start = from;
  while (start < data.length) {
    let lineEnd = next(LF, start);
    if (quoting !== undefined && nextQuote < lineEnd) {
      const quotedEnd = lineEnd < brokenAt ? lineEnd : endOfQuotedRecord(data, start, lineEnd, quoting);
      if (quotedEnd === ~data.length && awaitQuotes) break;
      // A record with broken quotes is only its first line, so that it does not swallow its neighbours.
      if (quotedEnd >= 0) lineEnd = quotedEnd;
      else brokenAt = ~quotedEnd;
      nextQuote = next(quoting.quote, lineEnd);
    }
    if (lineEnd === data.length && !final) break;
    const end = lineEnd > start && data[lineEnd - 1] === CR ? lineEnd - 1 : lineEnd;
    if (keepBlank || !isBlank(data, start, end, quoting?.delimiter)) bounds.push(start, end);
    start = Math.min(data.length, lineEnd + 1);
  }
  return { bounds, consumed: start };
}

/**
 * The line break that ends a record with quotes in it, or the end of the data. If its quotes do not pair up, the
 * complement (`~`) of the offset where that showed, which is the end of the data if more data could mend it.
 */
function endOfQuotedRecord(
  data: Buffer,
  start: number,
  firstLineEnd: number,
  quoting: NonNullable<Framing['quoting']>,
): number {
  const { quote, delimiter } = quoting;
  const limit = Math.min(data.length, firstLineEnd + LONGEST_QUOTED_RUN);
  let fieldStart = start;
  for (let at = start; at < limit; at++) {
    const byte = data[at];
    if (byte === LF) return at;
    if (byte === delimiter) fieldStart = at + 1;
    else if (byte === quote && at === fieldStart) {
      for (at++; at < limit && (data[at] !== quote || data[at + 1] === quote); at++) if (data[at] === quote) at++;
      if (at >= limit) return ~limit;
      const after = data[at + 1];
      if (after !== undefined && after !== delimiter && after !== LF && after !== CR) return ~at;
    }
  }
  return limit === data.length ? limit : ~limit;
}

/** A line of tabs is not blank where tabs separate fields: it is a row of NULLs. */
export function isBlank(data: Buffer, start: number, end: number, delimiter?: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = data[at];
    if (byte === delimiter || (byte !== SPACE && byte !== TAB && byte !== CR)) return false;
  }
  return true;
}

export function oversized(bytes: number): Rejection {
  const kept = `Its first ${KEPT_OF_OVERSIZED} bytes are kept here.`;
  return { code: 'too_large', reason: `The record has ${bytes} bytes, and the limit is ${MAX_RECORD_BYTES}. ${kept}` };
}

/** Records from their bounds. One that is over the limit is cut short and marked as a fault. */
export function toRecords(data: Buffer, bounds: readonly number[], headers: Headers): Records {
  const kept = Uint32Array.from(bounds);
  const faults = new Map<number, Rejection>();
  for (let i = 0; i < kept.length; i += 2) {
    const length = kept[i + 1]! - kept[i]!;
    if (length <= MAX_RECORD_BYTES) continue;
    faults.set(i / 2, oversized(length));
    kept[i + 1] = kept[i]! + KEPT_OF_OVERSIZED;
  }
  return { data, bounds: kept, faults, headers };
}
