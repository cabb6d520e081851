// What the work on a thread needs from the process that runs it: a local folder, or the manager's database.
import type { CheckpointChanges, Json, Logger, PathPolicy, Registry } from '@weir/core';
import type { LogLevel, RejectedRow, RunError } from '@weir/protocol';
import type { Part, PartProgress, PartStatus } from './part.js';
import type { RunRecord } from './run-record.js';

/** What is the same for all work of one node. */
export interface Services {
  readonly registry: Registry;
  readonly node: string;
  readonly paths: PathPolicy;
}

export interface LogHost {
  log(level: LogLevel, message: string): Promise<void>;
}

/** Changes to a run's parts that are stored together with its record. */
export interface PartChanges {
  readonly add?: readonly Part[];
  /** `ended` parts leave their rejected rows behind. With `all`, those go too. */
  readonly drop?: 'ended' | 'all';
}

export interface LoadStatus {
  /** How many parts that can end have not. */
  readonly open: number;
  readonly failure?: RunError | undefined;
}

export interface RunHost extends LogHost {
  load(): Promise<RunRecord | undefined>;
  /** Durable, and all or nothing. */
  save(record: RunRecord, changes?: PartChanges): Promise<void>;
  recall(key: string): Promise<Json | undefined>;
  remember(key: string, memory: Json): Promise<void>;
  /** Lets parts run, those that failed too. */
  start(): Promise<void>;
  /** Resolves once no part runs. */
  halt(): Promise<void>;
  /** Resolves when no part is open or one has failed, or else after a short while. */
  watch(): Promise<LoadStatus>;
  parts(): Promise<PartStatus[]>;
}

export interface PartHost extends LogHost {
  /** For a sink that keeps no checkpoints in its target. */
  loadCheckpoint(): Promise<Map<string, Json>>;
  commitCheckpoint(changes: CheckpointChanges): Promise<void>;
  /** Notes durably that the part may have committed rows. */
  touch(): Promise<void>;
  /** Keeps the part's first `from` rejected rows, and then these. Returns how many all parts of its sink have. */
  keepRejected(from: number, rows: readonly RejectedRow[]): Promise<number>;
  report(progress: PartProgress): Promise<void>;
}

export function loggerOf(host: LogHost): Logger {
  // A line that cannot be stored must not fail the work that it tells of.
  const at = (level: LogLevel) => (message: string) => void host.log(level, message).catch(() => undefined);
  return { debug: () => undefined, info: at('info'), warn: at('warn'), error: at('error') };
}
