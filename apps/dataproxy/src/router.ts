import { quote, suggest } from '@weir/core';
import { HttpError } from '@weir/protocol';
import type { Queue } from '@weir/queue';
import { type ReportProblems, type Route, StreamWriter } from './stream-writer.js';

/** Finds the writer of a stream, by the config that was last pulled. */
export class Router {
  /** By id and by `group/name`. */
  #writers = new Map<string, StreamWriter>();

  constructor(
    private readonly queue: Queue,
    private readonly node: string,
    private readonly report: ReportProblems,
  ) {}

  replace(routes: readonly Route[]): void {
    const writers = new Map<string, StreamWriter>();
    for (const route of routes) {
      const writer = this.#writers.get(route.id) ?? new StreamWriter(route, this.queue, this.node, this.report);
      writer.route = route;
      writers.set(route.id, writer).set(route.name, writer);
    }
    this.#writers = writers;
  }

  /** Throws a 404 or a 409 unless the stream takes records. */
  writerFor(stream: string): StreamWriter {
    const writer = this.#writers.get(stream);
    if (writer === undefined) {
      const names = [...this.#writers.keys()].filter((key) => key.includes('/'));
      throw new HttpError(404, 'unknown_stream', `There is no stream ${quote(stream)}. ${suggest(stream, names)}`);
    }
    if (writer.route.suspended) {
      throw new HttpError(
        409,
        'suspended',
        `The stream ${writer.route.name} is suspended. Resume it, then send again.`,
      );
    }
    return writer;
  }
}
