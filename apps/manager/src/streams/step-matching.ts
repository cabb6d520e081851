import { isDeepStrictEqual } from 'node:util';
import type { SinkSpec } from '@weir/core';
import type { Named } from './stream.entity.js';

export interface MatchedStep {
  readonly step: Named<SinkSpec>;
  /** The step of the stored spec that this one continues. */
  readonly earlier: Named<SinkSpec> | undefined;
}

/**
 * Works out which stored source or sink each given one continues, and names those that the user did not. Renaming or
 * reordering must not make a step start afresh, so the same options count for most, then the same name, and last
 * being the nearest of the same type. `comparable` spells a step's secrets as the stored step does.
 */
export function matchSteps(
  steps: readonly SinkSpec[],
  stored: readonly Named<SinkSpec>[],
  comparable: (step: SinkSpec, old: SinkSpec) => SinkSpec,
): MatchedStep[] {
  const pairs = steps.flatMap((step, index) =>
    stored
      .filter(({ type, name }) => type === step.type || name === step.name)
      .map((old) => {
        const differences = countDifferences(comparable(step, old), old);
        const rank = (differences === 0 ? 0 : 2) + (old.name === step.name ? 0 : 1);
        return { index, old, rank, differences };
      }),
  );
  const earlier: (Named<SinkSpec> | undefined)[] = [];
  const names = steps.map(({ name }) => name);
  for (const { index, old } of pairs.sort((a, b) => a.rank - b.rank || a.differences - b.differences)) {
    if (earlier[index] !== undefined || earlier.includes(old)) continue;
    earlier[index] = old;
    if (!names.includes(old.name)) names[index] ??= old.name;
  }
  return steps.map((step, index) => {
    const name = (names[index] ??= firstFree(step.type, [...names, ...stored.map((old) => old.name)]));
    return { step: { ...step, name }, earlier: earlier[index] };
  });
}

/** `base`, or else the first of `base-2`, `base-3` and so on that is not taken. */
export function firstFree(base: string, taken: readonly (string | undefined)[]): string {
  let name = base;
  for (let number = 2; taken.includes(name); number++) name = `${base}-${number}`;
  return name;
}

function countDifferences(a: Record<string, unknown>, b: Record<string, unknown>): number {
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].filter((key) => key !== 'name' && !isDeepStrictEqual(a[key], b[key])).length;
}
