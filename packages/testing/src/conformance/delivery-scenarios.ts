import { inspect } from 'node:util';
import type { RowBatch } from '@weir/core';
import { expect } from 'vitest';
import type { Scenario, SinkHarness, SinkTarget } from './harness.js';
import { hasSecrets } from './option-scenarios.js';
import { schemaOf } from './samples.js';
import { SinkRig } from './sink-rig.js';

const idsFrom = (start: number, end: number): number[] => Array.from({ length: end - start }, (_, i) => start + i);

/** A new target that takes numbered rows. */
interface Trial extends AsyncDisposable {
  readonly target: SinkTarget;
  readonly rig: SinkRig;
  readonly range: (start: number, end: number) => RowBatch;
  /** Asserts that the target has the ids below `end`, as often as the guarantee allows, and no others. */
  readonly expectIds: (end: number, when?: string) => Promise<void>;
}

async function startTrial(harness: SinkHarness): Promise<Trial> {
  const { guarantee } = harness.definition;
  // A key is how an idempotent sink keeps its promise. In any other, it would hide a doubled row.
  const schema = { ...schemaOf({ id: 'int' }), primaryKey: guarantee === 'idempotent' ? ['id'] : undefined };
  const target = await harness.target();
  const rig = new SinkRig(harness.definition, target.options, schema);
  return {
    target,
    rig,
    range: (start, end) =>
      rig.batch(
        idsFrom(start, end).map((id) => [id]),
        { start },
      ),
    async expectIds(end, when) {
      const ids = (await target.rows(schema)).map(([id]) => Number(id)).sort((a, b) => a - b);
      expect(guarantee === 'at-least-once' ? [...new Set(ids)] : ids, when).toEqual(idsFrom(0, end));
      expect(rig.rejected, when).toEqual([]);
    },
    async [Symbol.asyncDispose]() {
      await rig[Symbol.asyncDispose]();
      await target[Symbol.asyncDispose]();
    },
  };
}

/** What a sink does when things go wrong. How much is asked of it follows from its guarantee. */
export function deliveryScenarios(harness: SinkHarness): Scenario[] {
  const { definition } = harness;
  const promise = definition.guarantee === 'at-least-once' ? 'loses nothing' : 'loses and doubles nothing';
  return [
    { name: `${promise} when batches are resent, out of order and overlapping`, run: () => resend(harness) },
    { name: `${promise} in a crash at any step`, run: () => crashAtEachStep(harness) },
    { name: `${promise} through an outage`, run: () => outage(harness) },
    ...(definition.guarantee === 'exactly-once'
      ? [
          { name: 'shows no row before its commit', run: () => hideUncommitted(harness) },
          { name: 'fences off a writer of an older epoch', run: () => fenceOff(harness) },
        ]
      : []),
    ...(hasSecrets(definition)
      ? [{ name: 'names the option that has bad credentials, and not the secret', run: () => refuseLogin(harness) }]
      : []),
  ];
}

async function resend(harness: SinkHarness): Promise<void> {
  await using trial = await startTrial(harness);
  const { rig, range, expectIds } = trial;
  await rig.run([range(20, 30), range(0, 10), range(0, 10)]);
  // A new writer knows only what the first one committed.
  const totals = await rig.run([range(20, 30), range(5, 25), range(28, 40), range(0, 40)]);
  await expectIds(40);
  expect(totals.delivered).toBe(20);
}

/** The steps come from a run without faults, so that each call which this sink has is covered. */
async function crashAtEachStep(harness: SinkHarness): Promise<void> {
  const settings = { split: 'resumed', commitEachBatch: true };
  const steps: string[] = [];
  await using clean = await startTrial(harness);
  const batches = [clean.range(0, 5), clean.range(5, 10)];
  await clean.rig.run(batches, { ...settings, onStep: (step) => steps.push(step) });
  expect(steps).toEqual(expect.arrayContaining(['before flush 2', 'before commit 2', 'after commit 2']));

  for (const crashAt of steps) {
    await using trial = await startTrial(harness);
    await expect(trial.rig.run(batches, { ...settings, crashAt })).rejects.toMatchObject({ code: 'crashed' });
    await trial.rig.run(batches, settings);
    await trial.expectIds(10, `after a crash ${crashAt}`);
  }
}

async function outage(harness: SinkHarness): Promise<void> {
  await using trial = await startTrial(harness);
  const { target, rig, range, expectIds } = trial;
  let down = false;
  let mend: (() => Promise<void>) | undefined;
  const onStep = async (step: string): Promise<void> => {
    if (step === 'before write 2') [down, mend] = [true, await target.interrupt?.()];
    // The second attempt meets the outage from its start.
    if (step === 'before open 3') [down, mend] = [false, void (await mend?.())];
    if (down && mend === undefined) throw new Error('The target is down.');
  };
  const settings = { onStep, commitEachBatch: true, retries: 'forever' } as const;
  await rig.run([range(0, 10), range(10, 20), range(20, 30)], settings).finally(() => mend?.());
  expect(rig.troubles).not.toEqual([]);
  await expectIds(30);
}

async function hideUncommitted(harness: SinkHarness): Promise<void> {
  await using trial = await startTrial(harness);
  const run = trial.rig.run([trial.range(0, 10)], { crashAt: 'before commit 1' });
  await expect(run).rejects.toMatchObject({ code: 'crashed' });
  await trial.expectIds(0);
}

async function fenceOff(harness: SinkHarness): Promise<void> {
  await using trial = await startTrial(harness);
  const { rig, range, expectIds } = trial;
  // The old writer stands still on the brink of its commit, while a new one does the same work and more.
  const onStep = (step: string): unknown => step === 'before commit 1' && rig.run([range(0, 20)], { epoch: 2 });
  await expect(rig.run([range(0, 10)], { onStep, retries: 2 })).rejects.toMatchObject({ code: 'fenced' });
  await expect(rig.run([range(20, 30)], { epoch: 1 })).rejects.toMatchObject({ code: 'fenced' });
  await expectIds(20);
}

async function refuseLogin(harness: SinkHarness): Promise<void> {
  await using trial = await startTrial(harness);
  const { options, wrongCredentials } = trial.target;
  if (wrongCredentials === undefined)
    expect.unreachable('The sink has a secret, so its target needs wrongCredentials.');
  const { option, value, secret } = wrongCredentials;
  await using rig = new SinkRig(harness.definition, { ...options, [option]: value }, trial.rig.schema);
  const error: unknown = await rig.run([trial.range(0, 1)]).catch((thrown: unknown) => thrown);
  expect(error).toMatchObject({ code: 'bad_credentials', option, retryable: false });
  expect(inspect(error, { depth: null })).not.toContain(secret);
}
