import { groupBy, WeirError } from '@weir/core';
import type { Account, Counts, RunProgress } from '@weir/protocol';
import { isEndless, NO_COUNTS, type PartStatus } from './part.js';

/** What is left of the parts of earlier rounds. */
export interface Settled {
  readonly accounts: readonly Account[];
  readonly bytes: number;
  readonly splits: number;
}

export const NOTHING_SETTLED: Settled = { accounts: [], bytes: 0, splits: 0 };

export function sumCounts(all: readonly Counts[]): Counts {
  return all.reduce(
    (sum, { read, written, filtered, rejected }) => ({
      read: sum.read + read,
      written: sum.written + written,
      filtered: sum.filtered + filtered,
      rejected: sum.rejected + rejected,
    }),
    NO_COUNTS,
  );
}

export function mergeAccounts(all: readonly Account[]): Account[] {
  const routes = groupBy(all, ({ source, table, sink, target }) => JSON.stringify([source, table, sink, target]));
  return [...routes.values()].map((same) => ({ ...same[0]!, ...sumCounts(same) }));
}

export function settle(settled: Settled, parts: readonly PartStatus[]): Settled {
  return {
    accounts: mergeAccounts([
      ...settled.accounts,
      ...parts.map((part) => ({ ...part.names, ...part.progress.counts })),
    ]),
    bytes: parts.reduce((sum, { progress }) => sum + progress.bytes, settled.bytes),
    splits: settled.splits + parts.length,
  };
}

export function progressOf(settled: Settled, parts: readonly PartStatus[], bounded: boolean): RunProgress {
  const sum = (of: (part: PartStatus) => number): number => parts.reduce((total, part) => total + of(part), 0);
  const weight = (part: PartStatus): number => Math.max(1, part.bytes);
  const known = bounded && parts.length > 0;
  return {
    rows: sumCounts(settled.accounts).read + sum(({ progress }) => progress.rows),
    bytes: settled.bytes + sum(({ progress }) => progress.bytes),
    share: known ? sum((part) => weight(part) * (part.done ? 1 : part.progress.share)) / sum(weight) : undefined,
    splits: settled.splits + sum((part) => (isEndless(part) ? 0 : 1)),
    splits_done: settled.splits + sum(({ done }) => Number(done)),
  };
}

/** Throws if a sink has rejected too large a share of its rows. Sinks that have read fewer than `least` are spared. */
export function requireRatio(accounts: readonly Account[], ratio: number | undefined, least: number): void {
  for (const [sink, own] of ratio === undefined ? [] : groupBy(accounts, (account) => account.sink)) {
    const { read, rejected } = sumCounts(own);
    if (read < least || rejected / read <= (ratio ?? 1)) continue;
    throw new WeirError({
      code: 'too_many_bad_rows',
      place: [`sink "${sink}"`],
      problem: `${rejected} of ${read} rows were rejected, and the ratio that bad_rows allows is ${ratio}.`,
      fix: 'Look at the rejected rows, and mend them or raise the limit.',
    });
  }
}
