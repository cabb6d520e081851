// `npm test` runs every check and every test. `npm test -- ARGS` runs only `vitest run ARGS`.
import { ensureBrowser } from './browser.mjs';
import { ensureBuilt, run } from './workspace.mjs';

const filters = process.argv.slice(2);

ensureBuilt();
if (filters.length === 0) {
  step('Formatting', 'prettier', ['--check', '--log-level', 'warn', '.']);
  step('Types', 'tsc', ['--build', 'tsconfig.build.json']);
  step('Types of the console', 'tsc', ['--project', 'apps/web']);
  step('Import rules', 'depcruise', ['apps', 'packages', 'migrations']);
  step('Lint', 'eslint', ['--max-warnings', '0', '.']);
}
step('Tests', 'vitest', ['run', ...filters], { env: { WEIR_TEST_BROWSER: await ensureBrowser() } });

function step(title, command, args, options) {
  console.log(`\n== ${title}`);
  run(command, args, options);
}
