import { checkResources, defineSink, describeProblem, type TableSchema } from '@weir/core';
import { registry } from '@weir/connectors';
import { schemaOf } from '@weir/testing/conformance';
import { JobRig, MemorySink, memorySource } from '@weir/testing/jobs';
import { transforms } from '@weir/transforms';
import { describe, expect, test } from 'vitest';
import { byId, EACH, logToTable, numbered, SCHEMA, setUp, SIMPLE, tableSink } from './support.js';

test('each sink gets the rows that its "from" leads to, and each has its own account', async () => {
  const [evens, all] = [new MemorySink('evens'), new MemorySink('all')];
  const other = { ...memorySource({ name: 'other', schema: SCHEMA, rows: numbered(3, 100) }), name: 'other' };
  await using test = setUp(
    { rows: numbered(4), splits: 2 },
    { sources: [other], sinks: [evens.definition, all.definition] },
  );

  const result = await test.rig.succeed({
    sources: [{ type: 'memory' }, { type: 'other' }],
    transforms: [
      { type: 'where', column: 'tag', in: ['even'], from: 'memory' },
      { type: 'select', columns: ['id'] },
    ],
    sinks: [{ type: 'evens' }, { type: 'all', from: ['memory', 'other'] }],
  });

  expect(evens.rows).toEqual([[0], [2]]);
  expect(all.rows).toEqual([...numbered(4), ...numbered(3, 100)]);
  expect(
    result.accounts.map(({ table, sink, read, written, filtered }) => [table, sink, read, written, filtered]),
  ).toEqual([
    ['rows', 'evens', 4, 2, 2],
    ['rows', 'all', 4, 4, 0],
    ['other', 'all', 3, 3, 0],
  ]);
  expect(result).toMatchObject({ read: 11, written: 9, filtered: 2, rejected: 0 });
});

test('a table with no rows is in the account', async () => {
  await using test = setUp({ rows: [], splits: 0 });
  expect((await test.rig.succeed(SIMPLE)).accounts).toMatchObject([{ table: 'rows', read: 0 }]);
});

test('a transform that does not fit the table fails the run before anything is written', async () => {
  await using test = setUp({});
  const { error, steps } = await test.rig.run({ ...SIMPLE, transforms: [{ type: 'select', columns: ['ids'] }] });
  expect(error?.message).toMatch(/^Job "test", transform "select", option "columns": There is no column "ids"/);
  expect(steps).not.toContain('before open 1');
});

test('splits run side by side, as many as the parallelism', async () => {
  await using test = logToTable();
  test.log.rows = numbered(12);
  const opened = resolvers();
  const onStep = (step: string) => {
    if (test.table.open === 3) opened.resolve();
    return step.startsWith('before write') ? opened.promise : undefined;
  };
  await test.rig.succeed(test.job({ splits: 6 }, {}, { parallelism: 3 }), { onStep });
  expect(test.table.mostOpen).toBe(3);
  expect(byId(test.table.published)).toEqual(numbered(12));
});

function resolvers() {
  let resolve!: () => void;
  return { promise: new Promise<void>((settle) => (resolve = settle)), resolve };
}

test('splits that could share a key reach an upserting sink in order, so the last row wins', async () => {
  await using test = logToTable();
  test.log.rows = Array.from({ length: 12 }, (_, i) => [i % 2, `version ${i}`]);
  await test.rig.succeed(test.job({ splits: 6 }, { mode: 'upsert' }, { parallelism: 4 }), EACH);
  expect(test.table.mostOpen).toBe(1);
  expect(test.table.published).toEqual([
    [0, 'version 10'],
    [1, 'version 11'],
  ]);
});

test('splits whose source enforces the key are upserted side by side', async () => {
  const table = tableSink();
  const source = memorySource({ schema: { ...SCHEMA, primaryKey: ['id'] }, rows: numbered(8), splits: 2 });
  const enforcing: typeof source = {
    ...source,
    async plan(...args) {
      const plan = await source.plan(...args);
      return { ...plan, tables: plan.tables.map((one) => ({ ...one, enforcesKey: true })) };
    },
  };
  await using rig = new JobRig({ sources: [enforcing] }, table.registry);
  const both = resolvers();
  const onStep = (step: string) => {
    if (table.open === 2) both.resolve();
    return step.startsWith('before write') ? both.promise : undefined;
  };
  await rig.succeed(
    { sources: [{ type: 'memory' }], sinks: [{ type: 'table', mode: 'upsert' }], parallelism: 2 },
    { onStep },
  );
  expect(byId(table.published)).toEqual(numbered(8));
});

describe('a column goes as its database wrote it', () => {
  const native = (schema: TableSchema, names: string[]): TableSchema => ({
    columns: schema.columns.map((column, i) => ({ ...column, native: { dialect: 'db', name: names[i]! } })),
  });
  const schema = native(schemaOf({ day: 'date', at: 'time', raw: 'bytes' }), ['date', 'time', 'blob']);

  async function verbatimColumns(dialect: string, existing?: TableSchema, steps: { type: string }[] = []) {
    const sink = new MemorySink();
    const { loading } = tableSink().registry.sinks[0]!;
    const definition = defineSink({
      ...sink.definition,
      dialect,
      loading: { ...loading!, describe: () => Promise.resolve(existing) },
    });
    await using rig = new JobRig({ sources: [memorySource({ schema, rows: [] })], sinks: [definition], transforms });
    await rig.succeed({ ...SIMPLE, transforms: steps });
    return sink
      .schema!.columns.filter((column) => column.native?.verbatim && column.type.kind === 'string')
      .map(({ name }) => name);
  }

  test('to a new table of the same kind, unless it holds bytes', async () => {
    expect(await verbatimColumns('db')).toEqual(['day', 'at']);
  });

  test('not to another kind of database', async () => {
    expect(await verbatimColumns('other')).toEqual([]);
  });

  test('not to a column of another type', async () => {
    expect(await verbatimColumns('db', native(schema, ['text', 'time', 'blob']))).toEqual(['at']);
  });

  test('through a rename, but not through a transform that looks at it', async () => {
    const steps = [
      { type: 'select', columns: [{ name: 'day', as: 'renamed' }, 'at'] },
      { type: 'where', column: 'at', not_in: [null] },
    ];
    expect(await verbatimColumns('db', undefined, steps)).toEqual(['renamed']);
  });
});

describe('checking a job', () => {
  const valid = { kind: 'job', name: 'j', sources: [{ type: 'file', path: '/a.csv' }], sinks: [{ type: 'console' }] };
  const problemsOf = (changes: object) =>
    checkResources([{ ...valid, ...changes }], registry).map(({ path, message }) =>
      describeProblem({ path: path.slice(1), message }),
    );
  const select = { type: 'select', columns: ['id'] };
  const table = { type: 'postgres', url: 'postgres://127.0.0.1/db', table: 't' };
  const tail = { type: 'tail', path: '/a.log' };

  test.each([
    [
      { sinks: [{ type: 'console', from: 'fil' }] },
      'sinks[0].from: No source or transform above is named "fil". Did you mean "file"?',
    ],
    [
      { transforms: [{ ...select, from: 'select' }] },
      'transforms[0].from: No source or transform above is named "select".',
    ],
    [
      { transforms: [select], sinks: [{ type: 'console', from: 'file' }] },
      'transforms[0]: Nothing gets the rows of "select".',
    ],
    [
      {
        sinks: [
          { type: 'console', name: 'a' },
          { type: 'console', name: 'a' },
        ],
      },
      'sinks[1].name: Two steps are named "a".',
    ],
    [{ schedule: { cron: '61 * * * *' } }, 'schedule.cron: It is not a cron pattern'],
    [{ schedule: { cron: '0 0 30 2 *' } }, 'schedule.cron: That time never comes.'],
    [{ schedule: { cron: '2027-01-01T00:00:00' } }, 'schedule.cron: It is not a cron pattern'],
    [
      { schedule: { cron: '* * * * *', time_zone: 'Mars/Base' } },
      'schedule.time_zone: It must be the name of a time zone',
    ],
    [{ sources: [tail], schedule: { cron: '* * * * *' } }, 'schedule: A source of this job never ends.'],
    [{ sources: [tail], transforms: [select] }, 'transforms[0].columns: There is no column "id".'],
    [{ sources: [{ ...tail, format: 'csv' }] }, 'sources[0].format: The format csv needs a schema.'],
    [
      { sources: [{ ...table, incremental: { column: 'id' } }], sinks: [{ ...table, mode: 'replace' }] },
      'sinks[0]: Its source gives only new rows',
    ],
    [{ timeout: '0s' }, 'timeout: It must be above zero.'],
    [{ bad_rows: {} }, 'bad_rows: Give "count", "ratio" or both.'],
    [{ retry: { rules: [{ retries: 1 }] } }, 'retry.rules[0]: Give "code", "message" or both.'],
    [{ hooks: [{ type: 'webhook', url: 'ftp://x' }] }, 'hooks[0].url: It must be an http:// or https:// address.'],
    [{ hooks: [{ type: 'console', format: 'lines' }] }, 'hooks[0]: The format lines has one column'],
    [{ kind: 'stream', group: 'g' }, 'sources[0].type: The source file reads tables, which an agent does not.'],
  ])('finds the mistake in %j', (changes, expected) => {
    expect(problemsOf(changes)).toEqual([expect.stringContaining(expected)]);
  });
});
