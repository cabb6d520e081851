import type { JobSpec, Value } from '@weir/core';
import { expect } from 'vitest';
import { JobRig, type JobRunSettings, MemorySink } from '../jobs/index.js';
import type { Scenario, TableSourceHarness } from './harness.js';
import { HOSTILE_TEXTS } from './samples.js';

type Row = readonly [bigint, string | null];

/** Large enough for many pieces. */
const MANY = Array.from({ length: 30_000 }, (_, i): Row => [BigInt(i), `"é上😀", ${'x'.repeat(i % 200)}\n`]);

export function tableScenarios(harness: TableSourceHarness): Scenario[] {
  const { definition } = harness;

  /** Reads a table in as many runs as there are settings. Returns how each ended, and what arrived. */
  async function read(
    rows: readonly Row[],
    runs: readonly JobRunSettings[],
    settings: Partial<JobSpec> = {},
  ): Promise<{ ends: string[]; arrived: Value[][]; writes: number }> {
    await using table = await harness.table(rows);
    const sink = new MemorySink();
    await using rig = new JobRig({ sources: [definition], sinks: [sink.definition] });
    const job = { sources: [{ type: definition.name, ...table.options }], sinks: [{ type: 'memory' }], ...settings };
    const results = [];
    for (const run of runs) results.push(await rig.run(job, { commitEachBatch: true, ...run }));
    return {
      ends: results.map(({ state, error }) => (state === 'failed' ? (error?.message ?? state) : state)),
      arrived: sink.rows.sort((a, b) => Number(a[0]) - Number(b[0])),
      writes: results.flatMap(({ steps }) => steps).filter((step) => step.startsWith('before write')).length,
    };
  }

  return [
    {
      name: 'reads text as it is, and tells NULL from the empty string',
      async run() {
        const rows = [...HOSTILE_TEXTS, null].map((text, i): Row => [2n ** 53n + BigInt(2 * i), text]);
        expect(await read(rows, [{}])).toMatchObject({ ends: ['succeeded'], arrived: rows });
      },
    },
    {
      name: 'reads a table with no rows',
      async run() {
        expect(await read([], [{}])).toMatchObject({ ends: ['succeeded'], arrived: [] });
      },
    },
    {
      name: 'reads every row once through a stop and two crashes',
      async run() {
        const runs = [{ stopAt: 'before write 2' }, { crashAt: 'after write 2' }, { crashAt: 'after commit 1' }, {}];
        const { ends, arrived } = await read(MANY, runs);
        expect(ends).toEqual(['stopped', 'crashed', 'crashed', 'succeeded']);
        expect(arrived).toEqual(MANY);
      },
    },
    {
      name: 'gives small pieces under a rate limit',
      async run() {
        // The limit allows 1,000 rows in a piece.
        const { writes, arrived } = await read(
          MANY.slice(0, 2500).map(([id]) => [id, 'a']),
          [{}],
          { parallelism: 1, rate_limit: { rows: 5000 } },
        );
        expect(arrived).toHaveLength(2500);
        expect(writes).toBeGreaterThanOrEqual(3);
      },
    },
  ];
}
