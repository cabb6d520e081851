import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { MAX_RECORD_BYTES, StaleRunError } from '@weir/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  addFiles,
  failure,
  folderWith,
  loadFile,
  loadFolder,
  schemaSpec,
  SourceRig,
} from '../support/file-source-rig.js';

const PAIR = { schema: schemaSpec({ a: 'string', b: 'string' }) };
const texts = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 60, size: 'max' });
const DELIMITED = ['x', ' ', ',', ',', '"', ',"', '""', '"\n', '\n', '\n', '\r\n', '上😀', 'x,y\n'];
const ELEMENTS = ['{"a":"]\\"\\\\"},', '{"b":"上",\n"a":[{}]}', ' 12 ,', '"s",', '\n', '{"a":"open\n},'];

const CONTENTS: [string, object, fc.Arbitrary<string>][] = [
  ['csv', { delimiter: ',' }, texts(...DELIMITED).map((body) => `a,b\n${body}`)],
  ['csv', { delimiter: ',,', trim: true }, texts(...DELIMITED, ',,').map((body) => `a,,b\n${body}`)],
  ['csv', { delimiter: ',' }, texts(...DELIMITED).map((body) => `a,b\n${body}`.replace(/\r?\n/g, '\r'))],
  ['jsonl', {}, texts('{"a":"x"}\n', '{"b":', '\n', '\r\n', '1}').map((body) => `{"a":"x"}\n{"a":"x"}\n${body}`)],
  ['json', {}, texts(...ELEMENTS).map((body) => `[${body}]`)],
  ['json', { records: 'r' }, texts(...ELEMENTS).map((body) => `{"r":[${body}],"s":[1]}`)],
];
const STORAGE = [
  (text: string) => text,
  (text: string) => text,
  gzipSync,
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
];

test.each(CONTENTS)(
  '%s with %j gives one result wherever splits, reads and resumes fall',
  async (type, format, contents) => {
    let mostSplits = 0;
    const settings = fc.record({
      sizes: fc.record({
        block: fc.integer({ min: 3, max: 60 }),
        leastSplit: fc.constant(1),
        mostSplit: fc.integer({ min: 8, max: 200 }),
      }),
      parallelism: fc.integer({ min: 1, max: 4 }),
      maxRows: fc.integer({ min: 1, max: 6 }),
      resumesAlways: fc.boolean(),
    });
    const folder = folderWith({});
    const given = { path: folder, ...PAIR, format: { type, ...format } };
    const property = fc.asyncProperty(
      contents,
      fc.constantFrom(...STORAGE),
      settings,
      async (content, store, small) => {
        addFiles(folder, { in: store(content) });
        const { rows, positions, faults } = await new SourceRig(given).load();
        const divided = await new SourceRig(given, small).load();
        expect(divided).toMatchObject({ rows, positions, faults });
        for (const piece of divided.pieces)
          expect(piece.rows.length + piece.faults!.length).toBeLessThanOrEqual(small.maxRows);
        mostSplits = Math.max(mostSplits, divided.plan.splits.length);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 40 });
    expect(mostSplits).toBeGreaterThan(2);
  },
);

test('a large file gets a split for each reader, and small files share one', async () => {
  const settings = { parallelism: 4, sizes: { block: 100, leastSplit: 1000, mostSplit: 100_000 } };
  const large = await loadFile('in.csv', `a,b\n${'1,"x\ny"\n'.repeat(2000)}`, {}, settings);
  expect(large.plan.splits.map(({ bytes }) => Math.round(bytes / 1000))).toEqual([4, 4, 4, 4]);
  expect(large.positions).toEqual(Array.from({ length: 2000 }, (_, i) => 2 + 2 * i));
  expect(large.pieces.filter(({ share }) => share === 1)).toHaveLength(4);

  const files = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`${i}.csv`, `a\n${i}\n`]));
  const small = await loadFolder(files, {}, { ...settings, resumesAlways: true });
  expect([small.plan.splits.length, small.rows.flat()]).toEqual([1, Array.from({ length: 20 }, (_, i) => String(i))]);
});

const HUGE = 'x'.repeat(MAX_RECORD_BYTES + 600_000);

test.each([
  ['in.csv', () => `a,b\n1,x\n2,${HUGE}\n3,x\n`, 3],
  ['in.csv', () => `a,b\n1,x\n2,"${HUGE}\n3,x\n`, 3],
  ['in.jsonl', () => `{"a":1}\n{"a":"${HUGE}"}\n{"a":3}`, 2],
  ['in.json', () => `[{"a":1},{"a":"${HUGE}"},{"a":3}]`, 2],
])('a record of %s that is over the limit is refused, and its neighbours are read', async (name, content, position) => {
  const { rows, faults, positions } = await loadFile(name, content(), PAIR);
  expect([rows.map(([a]) => a), positions]).toEqual([
    ['1', '3'],
    [position - 1, position + 1],
  ]);
  expect(faults.map((fault) => [fault.code, fault.position, fault.record.length])).toEqual([
    ['too_large', position, 65_536],
  ]);
});

test('a quote that is never closed costs one line, and a long quoted value none', async () => {
  const lines = `${'y'.repeat(1000)},z\n`;
  const open = await loadFile('in.csv', `a,b\n1,"x\n${lines.repeat(10_000)}`, PAIR);
  expect([open.rows.length, open.faults.map(({ position }) => position)]).toEqual([10_000, [2]]);
  const closed = await loadFile('in.csv', `a,b\n1,"${lines.repeat(3000)}"\n2,x\n`, PAIR);
  expect([closed.positions, closed.faults]).toEqual([[2, 3003], []]);
});

test.each([1, 8, 1000])('gzip that lacks its last %i bytes is an error', async (lost) => {
  const packed = gzipSync(`a,b\n${Array.from({ length: 20_000 }, (_, i) => `${i},${'x'.repeat(300)}\n`).join('')}`);
  await expect(loadFile('in.csv.gz', packed.subarray(0, -lost), PAIR)).rejects.toSatisfy(
    failure('bad_gzip', 'in.csv.gz'),
  );
});

test.each([
  ['grown', (path: string) => appendFileSync(path, '9,9\n')],
  ['gone', (path: string) => rmSync(path)],
])('a run cannot go on once its file has %s', async (_, change) => {
  const path = join(folderWith({ 'in.csv': 'a,b\n1,2\n' }), 'in.csv');
  const rig = new SourceRig({ path });
  const plan = await rig.plan();
  await rig.resume(plan);
  change(path);
  await expect(rig.resume(plan)).rejects.toThrow(StaleRunError);
  await expect(rig.pieces(plan).next()).rejects.toThrow(StaleRunError);
});

test('a change in the middle of a split stops it', async () => {
  const path = join(folderWith({ 'in.csv': 'a,b\n1,2\n3,4\n' }), 'in.csv');
  const rig = new SourceRig({ path }, { maxRows: 1 });
  const pieces = rig.pieces(await rig.plan());
  await pieces.next();
  appendFileSync(path, '5,6\n');
  await expect(pieces.next()).rejects.toThrow(StaleRunError);
});
