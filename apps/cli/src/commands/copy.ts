import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { exitWhenFlushed } from '../output.js';
import { type CopyOptions, copyJob } from '../runs/copy-job.js';
import { runHere, type RunHereOptions } from '../runs/run-here.js';

export async function copy(from: string, to: string, options: CopyOptions & RunHereOptions): Promise<void> {
  // Someone who prints rows again wants to see them all.
  const restart = options.restart ?? (to === '-' && options.resume !== true);
  if (from !== '-') return exitWhenFlushed(await runHere(copyJob(from, to, options), { ...options, restart }));

  // Types are inferred from all of the input, and splits are read side by side, so it has to be a file.
  const folder = await mkdtemp(join(tmpdir(), 'weir-'));
  let code: number;
  try {
    const path = join(folder, 'stdin');
    const job = copyJob(path, to, options);
    await pipeline(process.stdin, createWriteStream(path));
    code = await runHere(job, { ...options, once: true });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  await exitWhenFlushed(code);
}
