import { ascii, quote } from '@weir/core';
import type { Examination } from '../examination.js';
import { fileError } from '../file-error.js';
import type { FileLayout, Mark } from '../layout.js';
import { BLOCK_BYTES, firstBytes, textBlocks } from './blocks.js';
import { firstLines, type Head } from './head.js';
import { findArray } from './json-path.js';
import { JsonScanner } from './json-scanner.js';

const RECORDS_SAMPLED = 16;

/** Tells JSON Lines, an array and objects that span lines apart, whatever the file is called. */
export async function jsonLayout(head: Head, { file, options }: Examination): Promise<FileLayout | undefined> {
  const { text, data } = head;
  const [first, second = ''] = firstLines(head, 2);
  if (first === undefined && head.isWhole) return undefined;
  if (options.records !== undefined) {
    const start = await findArray(file, text, head.start, options.records);
    const inside = await firstBytes(textBlocks(file, text, { from: start.offset, size: BLOCK_BYTES }), BLOCK_BYTES);
    return { kind: 'json', ...text, within: 'wrapper', byLine: hasOwnLines(inside, text.lineBreak), start };
  }

  const scanner = new JsonScanner(text.lineBreak, head.start.line);
  const opening = scanner.skipGap(data, head.start.offset);
  if (data[opening] === ascii.OPEN_BRACKET) {
    const start: Mark = { offset: opening + 1, line: scanner.line };
    return {
      kind: 'json',
      ...text,
      within: 'array',
      byLine: hasOwnLines(data.subarray(opening + 1), text.lineBreak),
      start,
    };
  }
  const isObject = data[opening] === ascii.OPEN_BRACE;
  const byLine = hasOwnLines(data.subarray(opening), text.lineBreak);
  const fitsOnLine = scanner.scan(Buffer.from(first ?? ''), 0) > 0;
  // Line by line, a broken record costs only itself.
  if (second.startsWith('{') || (isObject && fitsOnLine && byLine))
    return { kind: 'jsonl', ...text, start: head.start };
  if (isObject) return { kind: 'json', ...text, within: 'file', byLine, start: head.start };
  throw fileError(file.name, {
    code: 'bad_json',
    problem: `It starts with ${quote(first ?? '')}, where JSON has "[" or "{".`,
    fix: "Remove that, or set the format's skip_lines or type.",
  });
}

/** Whether no two of the first values start on one line. */
function hasOwnLines(data: Buffer, lineBreak: number): boolean {
  const scanner = new JsonScanner(lineBreak, 1);
  for (let [at, count, lastLine] = [0, 0, 0]; at >= 0 && count < RECORDS_SAMPLED; count++) {
    at = scanner.skipGap(data, at);
    if (data[at] !== ascii.OPEN_BRACE) break;
    if (scanner.line === lastLine) return false;
    lastLine = scanner.line;
    at = scanner.scan(data, at);
  }
  return true;
}
