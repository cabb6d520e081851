import { isDeepStrictEqual } from 'node:util';
import type { SinkSpec } from '@weir/core';
import type { Named } from './stream.entity.js';

/**
 * Names the sources or sinks that the user did not. Progress is kept by name, so a step must keep its name when its
 * neighbours are added, removed or reordered: first it looks for the earlier step that is most like it.
 */
export function nameSteps<Step extends SinkSpec>(
  steps: readonly Step[],
  earlier: readonly Named<Step>[],
  comparable: (step: Step, old: Step) => Step,
): Named<Step>[] {
  const names = steps.map(({ name }) => name);
  const pairs = steps.flatMap((step, index) =>
    earlier
      .filter(({ type }) => type === step.type)
      .map((old) => ({ index, old, differences: countDifferences(comparable(step, old), old) })),
  );
  for (const { index, old } of pairs.sort((a, b) => a.differences - b.differences)) {
    if (names[index] === undefined && !names.includes(old.name)) names[index] = old.name;
  }
  return steps.map((step, index) => {
    const taken = (name: string): boolean => names.includes(name) || earlier.some((old) => old.name === name);
    let fresh = step.type;
    for (let number = 2; taken(fresh); number++) fresh = `${step.type}-${number}`;
    return { ...step, name: (names[index] ??= fresh) };
  });
}

function countDifferences(a: Record<string, unknown>, b: Record<string, unknown>): number {
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].filter((key) => key !== 'name' && !isDeepStrictEqual(a[key], b[key])).length;
}
