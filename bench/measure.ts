import { readFile } from 'node:fs/promises';
import { pause } from '@weir/core';

const LONGEST_WAIT_MS = 600_000;

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function poll(everyMs: number, done: () => Promise<boolean>): Promise<void> {
  for (const deadline = performance.now() + LONGEST_WAIT_MS; !(await done()); await pause(everyMs)) {
    if (performance.now() > deadline) throw new Error('The rows did not arrive.');
  }
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** The most that a process has ever had resident, as Linux recorded it, in units of 10^6 bytes. */
export async function peakMegabytes(pid: number): Promise<number> {
  return (Number(/VmHWM:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}

/** User and system time of all of a process's threads. Linux counts them in hundredths of a second. */
export async function cpuSeconds(pid: number): Promise<number> {
  const stat = await readFile(`/proc/${pid}/stat`, 'utf8');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** Prints a figure beside its target, if it has one, and says whether that is met. */
export function report(what: string, value: number, most = Infinity): boolean {
  const verdict = most === Infinity ? '' : `  ${value <= most ? 'meets' : 'MISSES'} the target of at most ${most}`;
  console.log(`${what.padEnd(56)}${value.toPrecision(3).padStart(7)}${verdict}`);
  return value <= most;
}

export function requireSame(what: string, actual: string, expected: string): void {
  if (actual !== expected) throw new Error(`${what} has ${actual}, and should have ${expected}.`);
}
