import type { z } from 'zod';
import type { ConnectorDefinition, Definition } from '../connector/definition.js';
import { quote } from '../errors.js';
import { isObject } from '../json.js';
import { suggest } from '../suggest.js';
import { Problems } from './problems.js';
import { optionsOf } from './resources.js';

/** A definition with options that have passed its schema. */
export interface Configured<D extends Definition> {
  readonly definition: D;
  readonly options: z.output<z.ZodObject>;
}

/** Finds the definition that a step names as its type, and checks the step's options against it. */
export function checkStep<D extends ConnectorDefinition>(
  definitions: readonly D[],
  spec: z.ZodObject,
  step: unknown,
  problems: Problems,
): Configured<D> | undefined {
  // Whoever checks the surrounding shape reports a step that has no type.
  if (!isObject(step) || typeof step.type !== 'string') return undefined;
  const definition = definitions.find(({ name }) => name === step.type);
  if (definition === undefined) {
    const names = definitions.map(({ name }) => name);
    problems.at('type').add(`There is no type ${quote(step.type)} here. ${suggest(step.type, names)}`);
    return undefined;
  }
  let schema = definition.options;
  if ('datasource' in spec.shape && step.datasource !== undefined) {
    const connectionKeys = Object.keys(definition.datasource?.options.shape ?? {});
    if (connectionKeys.length === 0) problems.at('datasource').add(`The type ${definition.name} takes no datasource.`);
    for (const key of connectionKeys.filter((candidate) => candidate in step)) {
      problems.at(key).add('The datasource gives this option. Remove one of the two.');
    }
    schema = schema.safeExtend(definition.datasource?.options.partial().shape ?? {});
  }
  // The reserved keys are put back as known ones, so that a misspelling of one gets it as the suggestion.
  const reserved = Object.fromEntries(Object.entries(spec.partial().shape));
  const options = problems.parse(schema.safeExtend(reserved), optionsOf(spec, step));
  return options && { definition, options };
}

/** Like `checkStep`, for a step that is about to run. */
export function configure<D extends ConnectorDefinition>(
  definitions: readonly D[],
  spec: z.ZodObject,
  step: unknown,
): Configured<D> {
  const problems = new Problems();
  return problems.orThrow(checkStep(definitions, spec, step, problems));
}
