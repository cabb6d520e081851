import { quote } from '../errors.js';
import { suggest } from '../suggest.js';
import type { Problems } from './problems.js';

const MOST_PATHS = 10_000;

interface Step {
  readonly type: string;
  readonly name?: string | undefined;
  readonly from?: string | readonly string[] | undefined;
}

export interface JobSteps {
  readonly sources: readonly Step[];
  readonly transforms?: readonly Step[] | undefined;
  readonly sinks: readonly Step[];
}

/** One way from a source to a sink. The numbers are indexes into the job's lists. */
export interface JobPath {
  readonly source: number;
  readonly transforms: readonly number[];
  readonly sink: number;
}

/** A step without a name gets its type, with a number where that is taken. */
export function stepNames(steps: readonly Step[]): string[] {
  const taken = new Set(steps.map(({ name }) => name));
  return steps.map(({ name, type }) => {
    if (name !== undefined) return name;
    let free = type;
    for (let n = 2; taken.has(free); n++) free = `${type}-${n}`;
    taken.add(free);
    return free;
  });
}

/** Follows each sink's `from` back to the sources. Adds a problem for each name that leads nowhere. */
export function jobPaths({ sources, transforms = [], sinks }: JobSteps, problems: Problems): JobPath[] {
  const before = problems.all.length;
  const names = stepNames([...sources, ...transforms]);
  const placeOf = (step: number): Problems =>
    step < sources.length ? problems.at('sources', step) : problems.at('transforms', step - sources.length);
  const requireDistinct = (all: readonly string[], at: (step: number) => Problems): void => {
    all.forEach((name, i) => {
      if (all.indexOf(name) < i)
        at(i)
          .at('name')
          .add(`Two steps are named ${quote(name)}. Rename one.`);
    });
  };
  requireDistinct(names, placeOf);
  requireDistinct(stepNames(sinks), (i) => problems.at('sinks', i));

  // What leads to each source and transform so far. A step can name only those above it, so there is no cycle.
  const leadingTo = sources.map((_, source): Omit<JobPath, 'sink'>[] => [{ source, transforms: [] }]);
  const used = new Set<number>();
  const inputsOf = ({ from }: Step, at: Problems): Omit<JobPath, 'sink'>[] => {
    const known = names.slice(0, leadingTo.length);
    const usual = known.length > sources.length ? known.slice(-1) : known;
    const paths = [...new Set([from ?? usual].flat())].flatMap((name) => {
      const input = known.indexOf(name);
      if (input < 0) at.at('from').add(`No source or transform above is named ${quote(name)}. ${suggest(name, known)}`);
      used.add(input);
      return leadingTo[input] ?? [];
    });
    if (paths.length <= MOST_PATHS) return paths;
    at.at('from').add(`More than ${MOST_PATHS} paths lead here. Divide the job.`);
    return [];
  };
  transforms.forEach((step, i) => {
    const inputs = inputsOf(step, problems.at('transforms', i));
    leadingTo.push(inputs.map((path) => ({ ...path, transforms: [...path.transforms, i] })));
  });
  const paths = sinks.flatMap((step, sink) => inputsOf(step, problems.at('sinks', sink)).map((p) => ({ ...p, sink })));
  if (problems.all.length > before) return [];
  names.forEach((name, step) => {
    if (!used.has(step))
      placeOf(step).add(`Nothing gets the rows of ${quote(name)}. Name it in a "from", or remove it.`);
  });
  return paths;
}
