// `npm start` runs the demo; `npm start -- ARGS` runs `weir ARGS`.
import { ensureBuilt } from './workspace.mjs';

ensureBuilt();
// npm moves to the package's folder, but paths in the arguments are relative to where the user is.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.argv.push('up', '--demo');
await import('../apps/cli/bin/weir.js');
