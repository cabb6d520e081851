import { checksumOf } from '@weir/core';
import { expect } from 'vitest';
import type { Scenario, SourceFeed, SourceHarness } from './harness.js';
import { SourceRun } from './source-run.js';

/** Added one after another. The large one is there to span several batches. */
const ROUNDS = [3, 12_000, 1].map((count, round) =>
  Array.from({ length: count }, (_, i) => `${round}.${i} "é上😀" \\ ${'x'.repeat(i % 100)}`),
);
const ALL = ROUNDS.flat();

export function readingScenarios(harness: SourceHarness): Scenario[] {
  const { definition } = harness;

  async function readRounds(feed: SourceFeed): Promise<SourceRun> {
    await using run = new SourceRun(definition, feed.options);
    for (const round of ROUNDS) {
      await feed.add(round);
      await run.reach(round.at(-1)!);
    }
    return run;
  }

  return [
    {
      name: 'reads every record once, in order',
      async run() {
        await using feed = await harness.feed();
        expect((await readRounds(feed)).records).toEqual(ALL);
      },
    },
    {
      name: 'gives batches whose ranges are contiguous and whose checksums hold',
      async run() {
        await using feed = await harness.feed();
        const ends = new Map<string, number>();
        for (const { lineage, positions, data, bounds } of (await readRounds(feed)).batches) {
          const { origin, start, end, checksum } = lineage;
          expect(start).toBe(ends.get(origin) ?? 0);
          expect(positions.every((at, i) => at > (positions[i - 1] ?? start - 1) && at < end)).toBe(true);
          expect(checksum).toBe(checksumOf(origin, positions, data, bounds));
          ends.set(origin, end);
        }
      },
    },
    {
      name: 'resumes from any committed cursor, with the same origins and positions',
      async run() {
        await using feed = await harness.feed();
        const first = await readRounds(feed);
        // Whatever would be read twice comes before this.
        await feed.add(['last']);
        for (const { checkpoint, records } of first.commits) {
          await using resumed = new SourceRun(definition, feed.options, checkpoint);
          await resumed.reach('last');
          expect(resumed.records).toEqual([...ALL.slice(records), 'last']);
          expect(placesOf(resumed).slice(0, -1)).toEqual(placesOf(first).slice(records));
        }
      },
    },
    {
      name: 'stops on abort, both while it reads and while it waits',
      async run() {
        await using feed = await harness.feed();
        await feed.add(ALL);
        const busy = new SourceRun(definition, feed.options);
        await busy.reach(ALL[0]!).finally(() => busy.stop());
        const idle = new SourceRun(definition, feed.options, busy.commits.at(-1)?.checkpoint);
        await feed.add(['last']);
        await idle.reach('last').finally(() => idle.stop());
        expect([...busy.records, ...idle.records]).toEqual([...ALL, 'last']);
      },
    },
  ];
}

function placesOf({ batches }: SourceRun): string[] {
  return batches.flatMap(({ lineage, positions }) => Array.from(positions, (at) => `${lineage.origin} ${at}`));
}
