import type { Framing } from '@weir/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameChunk, frameWhole, LONGEST_QUOTED_RUN, type Preamble } from '../src/index.js';

const PLAIN: Framing = { keepBlank: true, header: false };
const QUOTED: Framing = { keepBlank: false, header: false, quoting: { quote: 0x22, delimiter: 0x2c } };

/** Frames content as a reader does that gets `size` more bytes each time. Gives each record with its offset. */
function frameInSteps(content: Buffer, size: number, framing: Framing) {
  const found: [number, string][] = [];
  let preamble: Preamble | undefined;
  for (let [start, end] = [0, size]; start < content.length; end += size) {
    const final = end >= content.length;
    const chunk = frameChunk(content.subarray(start, end), preamble, framing, { final, awaitQuotes: !final });
    const { data, bounds } = chunk.records;
    chunk.offsets.forEach((at, i) => found.push([start + at, data.toString('utf8', bounds[2 * i], bounds[2 * i + 1])]));
    if (chunk.consumed > 0) preamble = chunk.preamble;
    start += chunk.consumed;
    if (final) expect(start).toBe(content.length);
  }
  return { found, columns: preamble?.columns };
}

const ENCODINGS = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-8 with a mark': (text: string) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

test.each(Object.entries(ENCODINGS))('%s gives the same records for every chunk size', (_, encode) => {
  const unit = fc.constantFrom('a', ' ', ',', '"', '"', ',"', '""', '\n', '\n', '\r', '\r\n', '上', '😀');
  const framings = fc.constantFrom(
    PLAIN,
    QUOTED,
    { ...QUOTED, header: true },
    { ...QUOTED, header: true, keepBlank: true },
  );
  const property = fc.property(fc.string({ unit, maxLength: 24, size: 'max' }), framings, (text, framing) => {
    const content = encode(text);
    const whole = frameInSteps(content, content.length, framing);
    for (let size = 1; size < content.length; size++) expect(frameInSteps(content, size, framing)).toEqual(whole);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('offsets in UTF-16 count the bytes that were read', () => {
  expect(frameInSteps(ENCODINGS['UTF-16LE']('a\r\n上😀\r\nb'), 3, PLAIN).found).toEqual([
    [2, 'a'],
    [8, '上😀'],
    [18, 'b'],
  ]);
});

test('a quote that is closed too far on is a stray one', () => {
  const recordsWith = (filler: number) =>
    frameWhole(Buffer.from(`"a\n${'x'.repeat(filler)}"\n`), QUOTED).bounds.length / 2;
  expect([recordsWith(LONGEST_QUOTED_RUN - 10), recordsWith(LONGEST_QUOTED_RUN)]).toEqual([1, 2]);
});

// Each line closes the quote of the one before and opens another. Followed from each line anew, this takes an hour.
test('a million lines that all leave a quote open are framed', () => {
  expect(frameWhole(Buffer.from('a","b\n'.repeat(1_000_000)), QUOTED).bounds.length).toBe(2_000_000);
});
