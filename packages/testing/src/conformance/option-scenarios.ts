import { type Definition, isObject, jsonSchemaOf } from '@weir/core';
import { expect } from 'vitest';
import type { Scenario } from './harness.js';

const SOUNDS_SECRET = /password|passphrase|secret|token|credential|(?:api|access|private)_key|^(?:url|uri|dsn)$/;

interface Option {
  readonly name: string;
  readonly isDescribed: boolean;
  readonly isSecret: boolean;
}

function optionsOf({ options }: Definition): Option[] {
  return Object.entries(jsonSchemaOf(options).properties ?? {}).map(([name, schema]) => ({
    name,
    isDescribed: isObject(schema) && typeof schema.description === 'string' && schema.description !== '',
    isSecret: isObject(schema) && 'x-secret' in schema,
  }));
}

export function hasSecrets(definition: Definition): boolean {
  return optionsOf(definition).some(({ isSecret }) => isSecret);
}

export function optionScenarios(definition: Definition): Scenario[] {
  const options = optionsOf(definition);
  return [
    {
      name: 'describes itself and every option',
      run() {
        expect(definition.summary).not.toBe('');
        expect(options.filter(({ isDescribed }) => !isDescribed)).toEqual([]);
      },
    },
    {
      name: 'marks its secrets',
      run() {
        expect(options.filter(({ name, isSecret }) => SOUNDS_SECRET.test(name) && !isSecret)).toEqual([]);
      },
    },
    {
      name: 'refuses an option that it does not know',
      run() {
        const issues = definition.options.safeParse({ no_such_option: 1 }).error?.issues ?? [];
        expect(issues.map(({ code }) => code)).toContain('unrecognized_keys');
      },
    },
  ];
}
