import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { REFERENCE_PATH, renderReference } from '../../../scripts/reference.mjs';

test('docs/reference.md matches the schemas of the options', async () => {
  expect(await readFile(REFERENCE_PATH, 'utf8'), 'Run `node scripts/reference.mjs`').toBe(await renderReference());
});
