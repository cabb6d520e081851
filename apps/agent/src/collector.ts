import { join } from 'node:path';
import { registry } from '@weir/connectors';
import {
  configure,
  type ConnectorContext,
  type RecordBatch,
  type SourceReader,
  sourceSpec,
  type WeirError,
} from '@weir/core';
import {
  DiskChannel,
  FileCheckpoints,
  passThrough,
  type Pipeline,
  type PipelineSource,
  runPipeline,
} from '@weir/engine';
import { type AgentState, Hop, type Tally } from '@weir/protocol';
import { dataproxyWriter } from './dataproxy-writer.js';

export type AssignedStream = AgentState['streams'][number];

/** What the agent gives each of its collectors. */
export interface AgentServices extends ConnectorContext {
  readonly key: string;
  readonly dataproxies: () => readonly string[];
  readonly reportTallies: (tallies: readonly Tally[]) => Promise<void>;
  readonly reportProblems: (part: string, stream: string, problems: readonly string[]) => void;
}

const CHANNEL_BYTES = 64 * 1024 * 1024;

/**
 * One stream on one agent. It is two pipelines, joined by a disk channel:
 *
 *   sources -> channel   fixes each batch's bounds, and counts it as received
 *   channel -> dataproxy counts it as sent, once acknowledged
 */
export class Collector {
  readonly #stopped = new AbortController();
  readonly #problemParts = new Set<string>();
  #running: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly stream: AssignedStream,
    private readonly services: AgentServices,
  ) {}

  static async start(stream: AssignedStream, folder: string, services: AgentServices): Promise<Collector> {
    const collector = new Collector(stream, services);
    const { log, node, key, dataproxies } = services;
    const channel = await DiskChannel.open(folder, { maxBytes: CHANNEL_BYTES, log });
    const audit = { stream: stream.id, node, report: services.reportTallies };
    collector.#running = Promise.all([
      collector.#run('reading', {
        sources: stream.sources.map((spec) => collector.#source(spec)),
        sink: { name: 'channel', open: () => channel.openWriter() },
        checkpoints: channel.checkpoints,
        audit: { ...audit, received: Hop.agentReceived, first: true },
      }),
      collector.#run('sending', {
        sources: [{ name: 'channel', open: () => channel.openReader() }],
        sink: { name: 'dataproxy', open: () => dataproxyWriter({ streamId: stream.id, key, dataproxies }) },
        checkpoints: new FileCheckpoints(join(folder, 'sent'), log),
        audit: { ...audit, sent: Hop.agentSent },
      }),
    ]);
    return collector;
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    await this.#running;
    for (const part of this.#problemParts) this.#report(part, []);
  }

  async #run(
    part: string,
    ends: Pick<Pipeline<RecordBatch, RecordBatch>, 'sources' | 'sink' | 'checkpoints' | 'audit'>,
  ): Promise<void> {
    const onTrouble = (error: WeirError | undefined): void => {
      this.#report(part, error === undefined ? [] : [error.message]);
    };
    const pipeline = {
      ...ends,
      place: `stream "${this.stream.name}"`,
      stage: passThrough,
      log: this.services.log,
      onTrouble,
    };
    await runPipeline(pipeline, { signal: this.#stopped.signal, retries: 'forever' });
  }

  #source(spec: AssignedStream['sources'][number]): PipelineSource<RecordBatch> {
    const name = spec.name ?? spec.type;
    const { log, node, paths } = this.services;
    let logged: readonly string[] = [];
    const reportProblems = (problems: readonly string[]): void => {
      const placed = problems
        .slice(0, 10)
        .map((problem) => `Stream "${this.stream.name}", source "${name}": ${problem}`);
      for (const problem of placed) if (!logged.includes(problem)) log.warn(problem);
      this.#report(`source ${name}`, (logged = placed));
    };
    return {
      name,
      open: async (cursors) => {
        const { definition, options } = configure(registry.sources, sourceSpec, spec);
        const context = { log, node, paths, cursors, framing: this.stream.framing, reportProblems };
        return (await definition.open(options, context)) as SourceReader<RecordBatch>;
      },
    };
  }

  #report(part: string, problems: readonly string[]): void {
    this.#problemParts.add(part);
    this.services.reportProblems(`${this.stream.id} ${part}`, this.stream.id, problems);
  }
}
