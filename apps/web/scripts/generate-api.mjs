// Writes the console's API types from the OpenAPI document of a running `weir up`.
//
//   node apps/web/scripts/generate-api.mjs DATA_DIR [OUTPUT]
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';

const COMMITTED = fileURLToPath(new URL('../src/api/schema.gen.ts', import.meta.url));
const HEADER =
  "// Generated from the manager's OpenAPI document by apps/web/scripts/generate-api.mjs. Do not edit.\n\n";

const [dataDir, output = COMMITTED] = process.argv.slice(2);
if (dataDir === undefined) {
  console.error('Start "weir up", and give its data folder: node apps/web/scripts/generate-api.mjs DATA_DIR');
  process.exit(2);
}

const { manager, key } = JSON.parse(await readFile(join(dataDir, 'endpoints.json'), 'utf8'));
const response = await fetch(`${manager}/api/openapi.json`, { headers: { authorization: `Basic ${btoa(key)}` } });
if (!response.ok) throw new Error(`The manager answered ${response.status}: ${await response.text()}`);

// A field with a default may be left out of a request.
const types = astToString(await openapiTypescript(await response.json(), { defaultNonNullable: false }));
await writeFile(output, await format(HEADER + types, { ...(await resolveConfig(COMMITTED)), filepath: COMMITTED }));
