import type { z } from 'zod';
import { asSentence, quote, RecordError, UsageError, WeirError } from '../errors.js';
import { isObject } from '../json.js';
import { suggest } from '../suggest.js';

export type Path = readonly (string | number)[];

/** One mistake in a spec. */
export interface Problem {
  readonly path: Path;
  readonly message: string;
  /** The JavaScript type that was wanted, when another was given. */
  readonly expected?: string;
}

export class SpecError extends UsageError {
  constructor(readonly problems: readonly Problem[]) {
    super({ code: 'invalid_spec', problem: problems.map(describeProblem).join('\n') });
  }
}

export function describeProblem({ path, message }: Problem): string {
  const place = path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i === 0 ? key : `.${key}`)).join('');
  return place === '' ? message : `${place}: ${message}`;
}

const REQUIRED = 'It is required.';
const KINDS: Partial<Record<string, string>> = {
  string: 'text; put it in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map of keys and values',
  record: 'a map of keys and values',
};

/** Words zod's findings. A value is repeated only where it has to be one of a few names, so never a secret. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return REQUIRED;
  const notOneOf = (given: unknown, valid: readonly unknown[]): string =>
    typeof given === 'string'
      ? `${quote(given)} is not known. ${suggest(given, valid.map(String))}`
      : `It must be one of ${valid.map(String).join(', ')}.`;
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {});
      return issue.keys.map((key) => `There is no key ${quote(key)} here. ${suggest(key, known)}`).join('\n');
    }
    case 'invalid_type':
      return `It must be ${KINDS[issue.expected] ?? issue.expected}.`;
    case 'invalid_value':
      return notOneOf(issue.input, issue.values);
    case 'invalid_union':
      return Array.isArray(issue.options) && isObject(issue.input)
        ? notOneOf(issue.input[issue.discriminator ?? ''], issue.options)
        : 'It has none of the forms allowed here.';
    case 'too_small':
      return issue.minimum === 1 && issue.origin !== 'number' ? 'It must not be empty.' : undefined;
    default:
      return undefined;
  }
}

/** Gathers every mistake in a spec, rather than stopping at the first. */
export class Problems {
  constructor(
    readonly all: Problem[] = [],
    private readonly path: Path = [],
  ) {}

  /** A view that adds to the same list, further down in the spec. */
  at(...path: Path): Problems {
    return new Problems(this.all, [...this.path, ...path]);
  }

  add(message: string): void {
    this.all.push({ path: this.path, message });
  }

  parse<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> | undefined {
    const result = schema.safeParse(value, { error: explain });
    if (result.success) return result.data;
    const found = result.error.issues.flatMap((issue): Problem[] => {
      const path = [...this.path, ...(issue.path as Path)];
      if (issue.code !== 'unrecognized_keys') {
        const expected = issue.code === 'invalid_type' ? { expected: issue.expected } : {};
        return [{ path, message: asSentence(issue.message), ...expected }];
      }
      const messages = issue.message.split('\n');
      return issue.keys.map((key, i) => ({ path: [...path, key], message: messages[i] ?? issue.message }));
    });
    // A misspelt key is one mistake, though it also leaves the right key missing.
    const misspelt = ({ path, message }: Problem): boolean =>
      message === REQUIRED && found.some((other) => other.message.endsWith(`Did you mean "${path.at(-1)}"?`));
    this.all.push(...found.filter((problem) => !misspelt(problem)));
    return undefined;
  }

  /** Runs `work`, and notes what it finds wrong with the user's input. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof RecordError) this.add(error.reason);
      else if (!(error instanceof WeirError)) throw error;
      else
        this.at(...(error.option === undefined ? [] : [error.option])).add(
          `${error.problem} ${error.fix ?? ''}`.trim(),
        );
      return undefined;
    }
  }

  /** Returns the result of a check, or throws everything that was found. */
  orThrow<T>(result: T | undefined): T {
    if (result === undefined || this.all.length > 0) throw new SpecError(this.all);
    return result;
  }
}

export function parseOrThrow<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const problems = new Problems();
  return problems.orThrow(problems.parse(schema, value));
}
