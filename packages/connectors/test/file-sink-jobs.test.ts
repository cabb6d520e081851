import { chmod, mkdir, readdir, readFile, rm, stat, symlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ALL_PARTS, type Load, PathPolicy, RowBatch, silentLogger } from '@weir/core';
import { type TempFolder, tempFolder } from '@weir/testing';
import { schemaOf, SinkRig } from '@weir/testing/conformance';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { fileSink } from '../src/file/sink.js';
import { consoleHarness } from './harnesses/console.js';
import { entriesIn, filesIn, idRows, IDS, jobTo, putFiles, rigOf } from './support/file-job.js';

let folder: TempFolder;
let out: string;
beforeEach(async () => {
  folder = await tempFolder();
  out = folder.at('out');
});
afterEach(() => folder[Symbol.asyncDispose]());

const csvOf = (rows: unknown[][]) =>
  ['id,kind', ...rows.map((row) => row.join(','))].map((line) => `${line}\n`).join('');
const TOLERANT = { bad_rows: { count: 100 } };

describe('one file', () => {
  test('has one header and the order of the source, however many splits and commits made it', async () => {
    await using rig = rigOf({ schema: IDS, rows: idRows(150), splits: 12, pieceRows: 5 });
    await rig.succeed(jobTo({ path: folder.at('all.csv') }, { parallelism: 4 }), { commitEachBatch: true });
    expect(await filesIn(folder.path)).toEqual({ 'all.csv': csvOf(idRows(150)) });
    expect(await entriesIn(folder.path)).toEqual(['all.csv']);
  });

  test.each([
    ['a.tsv', {}, 'id\tkind\n0\teven\n1\todd\n', 'id\tkind\n'],
    ['a.CSV.gz', {}, 'id,kind\n0,even\n1,odd\n', 'id,kind\n'],
    ['a.txt', { format: { type: 'csv', delimiter: '|', header: false } }, '0|even\n1|odd\n', ''],
    ['a.csv', { format: { delimiter: 'nn' } }, 'idnnkind\n0nn"even"\n1nnodd\n', 'idnnkind\n'],
    ['a.ndjson', {}, '{"id":0,"kind":"even"}\n{"id":1,"kind":"odd"}\n', ''],
    ['a.json.gz', {}, '[\n{"id":0,"kind":"even"},\n{"id":1,"kind":"odd"}\n]\n', '[]\n'],
    ['a.kv', {}, 'id=0&kind=even\nid=1&kind=odd\n', ''],
  ])('%s is valid with rows and without', async (name, options, full, empty) => {
    for (const [rows, expected] of [
      [idRows(2), full],
      [[], empty],
    ] as const) {
      await using rig = rigOf({ schema: IDS, rows, splits: 2 });
      await rig.succeed(jobTo({ path: folder.at(name), ...options }));
      const bytes = await readFile(folder.at(name));
      expect((name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString()).toBe(expected);
    }
  });

  test('keeps the permissions of the file that it replaces', async () => {
    await putFiles(out, { 'a.csv': 'old' });
    await chmod(`${out}/a.csv`, 0o600);
    await using rig = rigOf({ schema: IDS, rows: idRows(1) });
    await rig.succeed(jobTo({ path: `${out}/a.csv` }));
    expect((await stat(`${out}/a.csv`)).mode & 0o777).toBe(0o600);
  });
});

describe('a folder', () => {
  test('does not exist until all of it does, and is appended to after that', async () => {
    await using rig = rigOf({ schema: IDS, rows: idRows(4), splits: 2 });
    const onStep = async (step: string) =>
      step === 'before publish all 1' && expect(await readdir(folder.path)).not.toContain('out');
    await rig.succeed(jobTo({ path: out, format: 'csv' }), { onStep });
    await rig.succeed(jobTo({ path: out, format: 'csv' }));
    const halves = [csvOf(idRows(2)), csvOf(idRows(4).slice(2))];
    expect(Object.values(await filesIn(out))).toEqual([...halves, ...halves]);
    expect(await entriesIn(folder.path)).toHaveLength(5);
  });

  test.each([
    [{ roll_rows: 4 }, [4, 4, 2]],
    [{ roll_size: '25B' }, [5, 1, 4]],
  ])('rolls by %j inside a batch', async (options, sizes) => {
    await using rig = rigOf({ schema: IDS, rows: idRows(10).map(([id]) => [id!, 'four']), pieceRows: 6 });
    await rig.succeed(jobTo({ path: out, ...options }));
    expect(Object.values(await filesIn(out)).map((text) => text.split('\n').length - 1)).toEqual(sizes);
  });

  test('loses only its data files of the format to replace', async () => {
    const kept = { 'notes.txt': '', '_meta.csv': '', 'other/a.csv': '', 'k=2/a.parquet': '', 'dir.csv/a.csv': '' };
    await putFiles(out, { ...kept, '.own.csv': '', 'a.csv': '', 'b.csv.gz': '', 'k=1/j=1/a.csv': '', 'k=2/a.csv': '' });
    await putFiles(folder.at('far'), { 'a.csv': 'far' });
    await symlink(folder.at('far'), `${out}/k=3`);
    await using rig = rigOf({ schema: IDS, rows: [] });
    await rig.succeed(jobTo({ path: out, format: 'csv', mode: 'replace' }));
    expect((await readdir(out)).sort()).toEqual([
      '.own.csv',
      '_meta.csv',
      'dir.csv',
      'k=2',
      'k=3',
      'notes.txt',
      'other',
    ]);
    expect(await filesIn(out)).toMatchObject(kept);
    expect(await readdir(`${out}/k=2`)).toEqual(['a.parquet']);
    expect(await filesIn(folder.at('far'))).toEqual({ 'a.csv': 'far' });
  });

  test.each(['repository', 'home', 'above'])('is not replaced if it is %s', async (name) => {
    await mkdir(folder.at('repository', '.git'), { recursive: true });
    await putFiles(folder.at(name), { 'a.csv': 'mine' });
    vi.stubEnv('HOME', name === 'home' ? folder.at('home') : folder.at('above', 'home'));
    await using rig = rigOf({ schema: IDS, rows: idRows(1) });
    const { error } = await rig
      .run(jobTo({ path: folder.at(name), format: 'csv', mode: 'replace' }))
      .finally(vi.unstubAllEnvs);
    expect(error?.code).toBe('unsafe_replace');
    expect(await filesIn(folder.at(name))).toEqual({ 'a.csv': 'mine' });
  });
});

test.each([
  ['a.txt', {}],
  ['', { format: 'lines', mode: 'replace' }],
])('a failed run leaves the old data of "%s" as it was', async (name, options) => {
  await putFiles(out, { 'a.txt': 'old' });
  await using rig = rigOf({ schema: schemaOf({ line: 'string' }), rows: [['a'], ['b'], [null]], pieceRows: 1 });
  const { state } = await rig.run(jobTo({ path: `${out}/${name}`, ...options }), { commitEachBatch: true });
  expect(state).toBe('failed');
  expect(await filesIn(out)).toEqual({ 'a.txt': 'old' });
  expect(await entriesIn(folder.path)).toEqual(['out', 'out/a.txt']);
});

test('publishes nothing if a commit of a split is missing', async () => {
  await using rig = rigOf({ schema: IDS, rows: idRows(4), pieceRows: 2 });
  const onStep = async (step: string) => {
    if (step === 'before publish all 1') await rm(folder.at((await entriesIn(folder.path)).at(-1)!));
  };
  const { error } = await rig.run(jobTo({ path: folder.at('a.csv') }), { commitEachBatch: true, onStep });
  expect(error?.message).toMatch(/A split committed 4 rows, and .* holds 2\./);
  expect(await filesIn(folder.path)).toEqual({});
});

describe('partitions', () => {
  test('keep every value inside the folder, in sight and apart', async () => {
    const values = [
      null,
      '',
      '..',
      '../../x',
      '.a',
      'a b=c%',
      '上',
      'a\n\\',
      '__HIVE_DEFAULT_PARTITION__',
      'x'.repeat(300),
    ];
    await using rig = rigOf({
      schema: schemaOf({ id: 'int', _k: 'string' }),
      rows: values.map((value, id) => [id, value]),
    });
    const { rejects } = await rig.succeed(jobTo({ path: out, partition_by: ['_k'] }, TOLERANT));
    const files = Object.entries(await filesIn(out)).map(([path, text]) => [text, dirname(path)]);
    const encoded = [
      '__HIVE_DEFAULT_PARTITION__',
      '',
      '.%2E',
      '..%2F..%2Fx',
      '.a',
      'a%20b%3Dc%25',
      '上',
      'a%0A%5C',
      '%5F_HIVE_DEFAULT_PARTITION__',
    ];
    expect(files.sort()).toEqual(encoded.map((value, id) => [`{"id":${id}}\n`, `%5Fk=${value}`]));
    expect(rejects).toMatchObject([{ reason: expect.stringContaining('more than 255 bytes') }]);
  });

  test('get one file each, in order, when their rows are mixed', async () => {
    const rows = Array.from({ length: 300 }, (_, i) => [i % 100, `${i}`.padEnd(40_000, '.')]);
    await using rig = rigOf({ schema: IDS, rows, pieceRows: 70 });
    await rig.succeed(jobTo({ path: out, format: 'csv', partition_by: ['id'], keep_partition_columns: true }));
    const files = Object.entries(await filesIn(out));
    expect(files).toHaveLength(100);
    for (const [path, text] of files) expect(text).toBe(csvOf(rows.filter(([id]) => path.startsWith(`id=${id}/`))));
  });

  test('of a stream are compressed, and never follow a link out of the allowed folders', async () => {
    const rig = new SinkRig(
      fileSink,
      { path: out, compression: 'gzip', partition_by: ['kind', 'id'], keep_partition_columns: true },
      IDS,
    );
    const paths = new PathPolicy({ allow: [out], deny: [] });
    await rig.run([rig.batch(idRows(1))], { paths });
    const [name = ''] = await readdir(`${out}/kind=even/id=0`);
    expect(name).toMatch(/\.jsonl\.gz$/);
    expect(gunzipSync(await readFile(`${out}/kind=even/id=0/${name}`)).toString()).toBe('{"id":0,"kind":"even"}\n');

    await mkdir(folder.at('far'));
    await symlink(folder.at('far'), `${out}/kind=odd`);
    await expect(rig.run([rig.batch(idRows(2))], { paths })).rejects.toMatchObject({ code: 'path_not_allowed' });
    expect(await readdir(folder.at('far'))).toEqual([]);
  });
});

describe('several tables', () => {
  const first = { name: 'a', schema: IDS, rows: idRows(1) };
  const other = { name: '../b c', schema: schemaOf({ x: 'int' }), rows: [[7]] };

  test('go to places named after them', async () => {
    await using rig = rigOf(first, other);
    await rig.succeed(jobTo({ path: `${out}/{table}.csv` }));
    expect(await filesIn(folder.path)).toEqual({ 'out/a.csv': csvOf(idRows(1)), 'out/%2E.%2Fb c.csv': 'x\n7\n' });
    await rig.succeed(jobTo({ path: `${folder.path}/t-{table}/rows` }));
    expect(Object.values(await filesIn(folder.at('t-%2E.%2Fb c', 'rows')))).toEqual(['{"x":7}\n']);
    expect((await rig.run(jobTo({ path: `${out}/{schema}` }))).error?.message).toContain(
      '"a" has no name for {schema}',
    );
  });

  test('share one place only if their columns are alike', async () => {
    await using alike = rigOf(first, { ...first, name: 'b' });
    await alike.succeed(jobTo({ path: `${out}/all.csv` }));
    await using unlike = rigOf(first, other);
    expect((await unlike.run(jobTo({ path: `${out}/all.csv` }))).error?.code).toBe('tables_differ');
    expect(await filesIn(out)).toEqual({ 'all.csv': csvOf([...idRows(1), ...idRows(1)]) });
  });
});

test.each([
  { bounded: true, below: ALL_PARTS },
  { bounded: false, below: 1 },
])('a writer that wakes after its release adds nothing: %j', async ({ bounded, below }) => {
  await mkdir(out);
  const options = fileSink.options.parse({ path: out });
  const node = { log: silentLogger, node: 'node', paths: new PathPolicy({ deny: [] }) };
  const load: Load = { ...node, id: 'a'.repeat(32), bounded, tables: [{ id: { table: 't' }, schema: IDS }], parts: [] };
  const [target] = await fileSink.loading!.begin(options, load);
  const stage = async (part: number) => {
    const fence = { scope: `${part}`, epoch: 1 };
    const own = { id: load.id, bounded, part, first: part === 0, table: { table: 't' }, target };
    const writer = await fileSink.open(options, {
      ...node,
      schema: IDS,
      fence,
      reject: () => expect.unreachable(),
      load: own,
    });
    await writer.write(RowBatch.of(IDS, [[part, null]], { origin: 't' }));
    const receipt = await writer.staging!.prepare();
    return () => writer.staging!.publish(receipt!);
  };
  const publishLate = await stage(0);
  await fileSink.loading!.release(options, load, below);
  await expect(publishLate()).rejects.toMatchObject({ code: 'staged_file_lost' });
  await expect(stage(0)).rejects.toMatchObject({ code: 'work_folder_missing' });

  if (!bounded) await (await stage(1))();
  expect(Object.values(await filesIn(out))).toEqual(bounded ? [] : ['{"id":1,"kind":null}\n']);
  await fileSink.loading!.release(options, load, ALL_PARTS);
  expect(await entriesIn(out)).toHaveLength(bounded ? 0 : 1);
});

test.each([
  [{ path: '/d/a.csv', mode: 'append' }, 'mode'],
  [{ path: '/d/a.csv', partition_by: ['id'] }, 'partition_by'],
  [{ path: '/d/a.csv', roll_rows: 5 }, 'roll_rows'],
  [{ path: '/d/a.csv', format: 'parquet' }, 'format'],
  [{ path: '/d/a.csv', compression: 'gzip' }, 'compression'],
  [{ path: '/d/a.parquet', format: { delimiter: ';' } }, 'format'],
  [{ path: '/d/a.parquet.gz' }, 'path'],
  [{ path: '/d/{tabel}' }, 'path'],
  [{ path: '/d', compression: 'snappy' }, 'compression'],
  [{ path: '/d', format: 'xlsx', compression: 'gzip' }, 'compression'],
  [{ path: '/d', format: { type: 'csv', delimiter: '"' } }, 'format'],
  [{ path: '/d', keep_partition_columns: true }, 'keep_partition_columns'],
])('refuses %j, and names the option', (options, option) => {
  expect(fileSink.options.safeParse(options).error?.issues).toMatchObject([{ path: [option] }]);
});

test('a run without an end can neither write one file nor replace', () => {
  const check = (options: object) => () => fileSink.checkEndless!(fileSink.options.parse(options));
  expect(check({ path: '/d/a.csv' })).toThrow('Only a job that ends can write one file.');
  expect(check({ path: '/d', mode: 'replace' })).toThrow('Only a job that ends can replace files.');
  expect(check({ path: '/d/a.csv/' })).not.toThrow();
});

test('the console prints a header once for each table of a job', async () => {
  await using console = await consoleHarness.unfit.target();
  await using rig = rigOf({ schema: IDS, rows: idRows(6), splits: 3 }, { name: 'b', schema: IDS, rows: idRows(1) });
  await rig.succeed(jobTo({ type: 'console', format: 'csv' }));
  expect(`${((await console.rows(IDS)) as string[][]).join('\n')}\n`).toBe(csvOf(idRows(6)) + csvOf(idRows(1)));
});
