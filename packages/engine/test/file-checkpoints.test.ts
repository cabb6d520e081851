import { copyFile, mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import type { Json } from '@weir/core';
import { FileCheckpoints } from '@weir/engine';
import { tempFolder } from '@weir/testing';
import { expect, test } from 'vitest';
import { recordingLogger } from './support.js';

const changes = (entries: Record<string, Json>) => new Map(Object.entries(entries));

async function written(...commits: Record<string, Json>[]) {
  const folder = await tempFolder();
  const [path, log] = [folder.at('checkpoints'), recordingLogger()];
  const open = () => new FileCheckpoints(path, log);
  const store = open();
  for (const commit of commits) await store.commit(changes(commit));
  return {
    ...folder,
    path,
    log,
    store,
    open,
    reread: async () => Object.fromEntries(await open().load()),
    edit: async (from: string, to: string) => writeFile(path, (await readFile(path, 'utf8')).replace(from, to)),
  };
}

test('commits are found again, less what was removed, in a file that only its owner reads', async () => {
  await using file = await written({ a: 1, 'b\n上': { c: [2] } }, { a: null, d: 'x' });
  await file.open().commit(changes({ e: 5 }));
  expect(await file.reread()).toEqual({ 'b\n上': { c: [2] }, d: 'x', e: 5 });
  expect((await stat(file.path)).mode & 0o777).toBe(0o600);
});

test('a commit that is torn at any byte never happened, and the next one works', async () => {
  await using file = await written({ a: 1 }, { a: 2, b: '上' });
  const bytes = await readFile(file.path);
  for (let end = bytes.lastIndexOf('\n', -2) + 1; end < bytes.length - 1; end++) {
    await writeFile(file.path, bytes.subarray(0, end));
    await file.open().commit(changes({ c: 3 }));
    expect(await file.reread()).toEqual({ a: 1, c: 3 });
  }
  expect(file.log.errors).toEqual([]);
});

test.for([
  ['"b"', 3, { a: 1, c: 3 }],
  ['"c"', 4, { a: 1, b: 2 }],
] as const)('a damaged commit of %s is left out and reported', async ([key, line, left]) => {
  await using file = await written({ a: 1 }, { b: 2 }, { c: 3 });
  await file.edit(key, '"x"');
  expect(await file.reread()).toEqual(left);
  expect(file.log.errors).toEqual([`Line ${line} of ${file.path} is damaged, and is left out.`]);
});

test.for([
  ['"a"', '"x"', 'damaged_checkpoints'],
  ['weir', 'wear', 'damaged_checkpoints'],
  ['checkpoints 1', 'checkpoints 2', 'newer_format'],
] as const)('a file in which %s became %s is refused rather than started over', async ([from, to, code]) => {
  await using file = await written({ a: 1 });
  await file.edit(from, to);
  await expect(file.reread()).rejects.toMatchObject({ code, message: expect.stringContaining(file.path) });
});

test('a commit that fails leaves no trace in a later one', async () => {
  await using file = await written({ a: 1 });
  await file.store.load();
  await mkdir(`${file.path}.tmp`);
  await expect(file.store.commit(changes({ b: 2 }))).rejects.toThrow('EISDIR');
  await rm(`${file.path}.tmp`, { recursive: true });
  await file.store.commit(changes({ c: 3 }));
  expect(await file.reread()).toEqual({ a: 1, c: 3 });
});

test('the file does not grow with the number of commits', async () => {
  const commits = Array.from({ length: 40 }, (_, n) => ({ n, filler: 'x'.repeat(100_000) }));
  await using file = await written({ kept: true }, ...commits);
  expect((await stat(file.path)).size).toBeLessThan(1_300_000);
  expect(await file.reread()).toMatchObject({ kept: true, n: 39 });
});

test('a file of format 1 can be read', async () => {
  await using file = await written();
  await copyFile(new URL('fixtures/checkpoints-v1', import.meta.url), file.path);
  expect(await file.reread()).toEqual({
    format: 1,
    'cursor/tail/a.log': { offset: 240 },
    'origin/file-1': { ranges: [[0, 240]], logTime: 1767225600000 },
  });
});
