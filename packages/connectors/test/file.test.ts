import { mkdir, readdir, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PathPolicy } from '@weir/core';
import { type TempFolder, tempFolder } from '@weir/testing';
import { schemaOf, SinkRig } from '@weir/testing/conformance';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { fileSink } from '../src/file/sink.js';
import { visibleFiles } from './harnesses/file.js';

let folder: TempFolder;
let out: string;
beforeEach(async () => {
  folder = await tempFolder();
  out = folder.at('new', 'out');
});
afterEach(() => folder[Symbol.asyncDispose]());

const rigWith = (options = {}) =>
  new SinkRig(fileSink, { path: out, format: 'csv', ...options }, schemaOf({ id: 'int' }));
const oneRowEach = (rig: SinkRig, ids: number[]) => ids.map((id) => rig.batch([[id]], { start: id }));
const hiddenFiles = async () =>
  (await readdir(out)).filter((name) => name.startsWith('.')).map((name) => join(out, name));

test('leaves nothing but whole data files in its folder, also after a crash', async () => {
  await using rig = rigWith();
  await expect(rig.run(oneRowEach(rig, [1, 2]), { crashAt: 'after write 2' })).rejects.toThrow('died');
  expect(await visibleFiles(out)).toEqual([]);
  await rig.run(oneRowEach(rig, [1, 2]));
  expect(await readdir(out)).toEqual([expect.stringMatching(/^\d{8}T\d{9}Z-\w{12}\.csv$/)]);
  expect(await visibleFiles(out)).toEqual(['1\n2\n']);
});

test('rolls by size, and starts each file with the header', async () => {
  const rig = rigWith({ format: { type: 'csv', header: true }, roll_size: '30B', roll_interval: '1h' });
  await rig.run(oneRowEach(rig, [1, 2, 3, 4, 5]));
  expect((await visibleFiles(out)).sort()).toEqual(['id\n1\n2\n', 'id\n3\n4\n', 'id\n5\n']);
});

test('rolls by time, while its input stays open', async () => {
  const rig = rigWith({ roll_interval: '20ms' });
  const stop = new AbortController();
  const run = rig.run(oneRowEach(rig, [1]), { signal: stop.signal, endless: true });
  await expect.poll(() => visibleFiles(out)).toEqual(['1\n']);
  stop.abort();
  await run;
});

test('makes no file when every row is rejected', async () => {
  const rig = rigWith({ format: 'lines' });
  await rig.run([rig.batch([[null]])]);
  expect(await readdir(out)).toEqual([]);
  expect(rig.rejected).toHaveLength(1);
});

test('writes the rows again if their staged file is removed before the commit', async () => {
  const rig = rigWith();
  const onStep = async (step: string) => step === 'after write 1' && rm((await hiddenFiles())[0]!);
  await rig.run(oneRowEach(rig, [1, 2]), { onStep, retries: 1 });
  expect(await visibleFiles(out)).toEqual(['1\n2\n']);
});

test('never takes a committed file that is lost for a success, and goes on once it is back', async () => {
  await using rig = rigWith();
  const batches = oneRowEach(rig, [1]);
  await expect(rig.run(batches, { crashAt: 'before publish 1' })).rejects.toThrow('died');
  const [staged = ''] = await hiddenFiles();
  await rename(staged, folder.at('aside'));
  await expect(rig.run(batches)).rejects.toMatchObject({ code: 'staged_file_lost' });
  await expect(rig.run(batches)).rejects.toMatchObject({ code: 'staged_file_lost' });
  await rename(folder.at('aside'), staged);
  await rig.run(batches);
  expect(await visibleFiles(out)).toEqual(['1\n']);
});

test('lets users take published files away', async () => {
  const rig = rigWith();
  await rig.run(oneRowEach(rig, [1]));
  await rm(out, { recursive: true });
  await rig.run(oneRowEach(rig, [1, 2]));
  expect(await visibleFiles(out)).toEqual(['2\n']);
});

test("leaves alone another sink's staged file in the same folder", async () => {
  const [first, second] = [rigWith(), rigWith()];
  const onStep = (step: string) => step === 'before commit 1' && second.run(oneRowEach(second, [2]));
  await first.run(oneRowEach(first, [1]), { onStep });
  expect((await visibleFiles(out)).sort()).toEqual(['1\n', '2\n']);
});

test.each(['data', 'data/new', 'link/new', 'other/../data'])("refuses Weir's own data folder as %s", async (path) => {
  await mkdir(folder.at('data'));
  await symlink(folder.at('data'), folder.at('link'));
  const rig = rigWith({ path: `${folder.path}/${path}` });
  const run = rig.run(oneRowEach(rig, [1]), { paths: new PathPolicy({ deny: [folder.at('data')] }) });
  await expect(run).rejects.toMatchObject({ code: 'path_not_allowed', option: 'path' });
  expect(await readdir(folder.at('data'))).toEqual([]);
});

test('writes to the folder that was checked, when the path climbs out of a link', async () => {
  await mkdir(folder.at('data', 'inner'), { recursive: true });
  await symlink(folder.at('data', 'inner'), folder.at('link'));
  const rig = rigWith({ path: `${folder.path}/link/../made` });
  await rig.run(oneRowEach(rig, [1]), { paths: new PathPolicy({ deny: [folder.at('data')] }) });
  expect(await readdir(folder.at('data'))).toEqual(['inner']);
  expect(await visibleFiles(folder.at('made'))).toEqual(['1\n']);
});

test('names the option when the path is a file, or is not absolute', async () => {
  await writeFile(folder.at('taken'), '');
  await expect(rigWith({ path: folder.at('taken') }).run([])).rejects.toMatchObject({
    code: 'bad_folder',
    option: 'path',
  });
  expect(fileSink.options.safeParse({ path: 'out' }).error?.issues).toMatchObject([{ path: ['path'] }]);
});
