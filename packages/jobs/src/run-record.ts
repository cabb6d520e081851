import { randomUUID } from 'node:crypto';
import { type LoadTable, type LoadTarget, NewerFormatError, type SourcePlan, type SourceTable } from '@weir/core';
import { NOTHING_SETTLED, type Settled } from './accounts.js';
import type { Stored } from './stored-schema.js';

const FORMAT = 1;

export interface StoredPlan extends Omit<SourcePlan, 'tables'> {
  readonly source: number;
  readonly tag: string;
  readonly tables: readonly Stored<SourceTable>[];
}

export interface StoredLoad {
  readonly tables: readonly Stored<LoadTable>[];
  readonly targets: readonly LoadTarget[];
  /** Whether it shows nothing until it is published. */
  readonly hidden: boolean;
}

/** One plan of each source that was due, and what the sinks made ready for them. A bounded run has one round. */
export interface Round {
  /** That of the job as it was when the round was planned. */
  readonly recipe: string;
  readonly plans: readonly StoredPlan[];
  /** By sink. */
  readonly loads: readonly StoredLoad[];
  /** Every part is committed, and the sinks may have begun to publish. */
  readonly loaded: boolean;
  /** The sinks below this one may have published. */
  readonly publishedBelow: number;
}

/** Whether what is committed to a sink may be visible there. */
export function showsRows(round: Round | undefined, sink: number): boolean {
  return round?.loads[sink]?.hidden !== true || sink < round.publishedBelow;
}

/** All that is stored of a run, besides its parts. It holds no secret. */
export interface RunRecord {
  readonly format: number;
  /** What the ids of its loads are made from. A run that starts over gets a new one. */
  readonly life: string;
  /** How many rounds of this life have been planned. */
  readonly rounds: number;
  readonly round?: Round | undefined;
  readonly nextPart: number;
  /** By sink: every table that it may have made something for. It is empty once the sinks have let go of the run. */
  readonly begun: readonly (readonly Stored<LoadTable>[])[];
  readonly settled: Settled;
  /** All is published and remembered. */
  readonly complete: boolean;
  /** The retries that have been used. */
  readonly failures: number;
}

/** A run that starts over keeps the account of its earlier rounds. */
export function newLife(earlier?: RunRecord): RunRecord {
  const { nextPart = 0, settled = NOTHING_SETTLED, failures = 0 } = earlier ?? {};
  // The next plan may have other tables.
  const kept = { ...settled, accounts: settled.accounts.filter(({ read }) => read > 0) };
  return {
    format: FORMAT,
    life: randomUUID(),
    rounds: 0,
    nextPart,
    begun: [],
    settled: kept,
    complete: false,
    failures,
  };
}

export function requireKnownFormat({ format }: RunRecord): void {
  if (format > FORMAT)
    throw new NewerFormatError(`The run is stored in format ${format}, which is newer than this node.`);
}
