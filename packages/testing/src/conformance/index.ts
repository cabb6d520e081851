// An entry point of its own, since it imports vitest and the rest of this package is also used outside it.
import { describe, test } from 'vitest';
import { deliveryScenarios } from './delivery-scenarios.js';
import type { Scenario, SinkHarness, SourceHarness } from './harness.js';
import { optionScenarios } from './option-scenarios.js';
import { readingScenarios } from './reading-scenarios.js';
import { valueScenarios } from './value-scenarios.js';

export type * from './harness.js';
export { parseJsonRows, SAMPLES, schemaOf } from './samples.js';
export { type RunSettings, SinkRig, type StepHook } from './sink-rig.js';

/** What a sink must pass. The list follows from its definition, so a harness cannot opt out of any of it. */
export function sinkScenarios(harness: SinkHarness): Scenario[] {
  return [...optionScenarios(harness.definition), ...valueScenarios(harness), ...deliveryScenarios(harness)];
}

export function sourceScenarios(harness: SourceHarness): Scenario[] {
  return [...optionScenarios(harness.definition), ...readingScenarios(harness)];
}

export function describeSink(harness: SinkHarness): void {
  declare(`the ${harness.definition.guarantee} sink ${harness.definition.name}`, sinkScenarios(harness));
}

export function describeSource(harness: SourceHarness): void {
  declare(`the source ${harness.definition.name}`, sourceScenarios(harness));
}

function declare(subject: string, scenarios: readonly Scenario[]): void {
  describe(subject, () => {
    for (const { name, run } of scenarios) test(name, run);
  });
}
