import { join } from 'node:path';
import { ensureBuilt, root } from './workspace.mjs';

ensureBuilt();
// Vite runs the TypeScript, so that the benchmark can start Weir with the end-to-end tests' own harness.
const { runnerImport } = await import('vite');
const { module } = await runnerImport(join(root, 'bench/main.ts'), {
  oxc: { target: 'node20' },
  environments: { inline: { resolve: { external: true } } },
});
process.exitCode = (await module.main(process.argv.slice(2))) ? 0 : 1;
