import { defineSink, defineTableSource, type Registry, RowBatch, StaleRunError, type Value } from '@weir/core';
import { schemaOf } from '@weir/testing/conformance';
import { JobRig, MemorySink, memorySource, type MemoryTable } from '@weir/testing/jobs';
import { transforms } from '@weir/transforms';
import { z } from 'zod';

export const SCHEMA = schemaOf({ id: 'int', tag: 'string' });
export const SIMPLE = { sources: [{ type: 'memory' }], sinks: [{ type: 'memory' }] };

export function numbered(count: number, first = 0): Value[][] {
  return Array.from({ length: count }, (_, i) => [first + i, (first + i) % 2 === 0 ? 'even' : 'odd']);
}

export const byId = (rows: Value[][]) => rows.toSorted((a, b) => Number(a[0]) - Number(b[0]));

export function setUp(table: Partial<MemoryTable>, ...more: Partial<Registry>[]) {
  const sink = new MemorySink();
  const source = memorySource({ schema: SCHEMA, rows: numbered(12), ...table });
  const rig = new JobRig(...more, { sources: [source], sinks: [sink.definition], transforms });
  return { sink, rig, [Symbol.asyncDispose]: () => rig[Symbol.asyncDispose]() };
}

/** A source `log` over a list that a test changes. It remembers how far it has read, and a `bad` tag is a fault. */
export function logSource() {
  const state = { rows: [] as Value[][], version: 0, holds: [] as string[], plans: 0 };
  const hold = () => {
    state.holds.push('held');
    const end = (how: string) => () => Promise.resolve(void state.holds.push(how));
    return { release: end('released'), handOver: end('handed over') };
  };
  const definition = defineTableSource({
    name: 'log',
    summary: 'Reads what is new in a list.',
    options: z.strictObject({ poll: z.int().optional(), splits: z.int().default(1), path: z.string().optional() }),
    pollMs: ({ poll }) => poll,
    plan({ splits }, { memory = 0 }) {
      state.plans++;
      const [from, to] = [memory as number, state.rows.length];
      const bound = (i: number) => from + Math.floor((i * (to - from)) / splits);
      return Promise.resolve({
        tables: [{ id: { table: 'log' }, schema: SCHEMA, unit: 'line' as const }],
        splits: Array.from({ length: from < to ? splits : 0 }, (_, i) => ({
          table: 0,
          bytes: 1,
          where: [bound(i), bound(i + 1)],
        })),
        state: state.version,
        memory: to,
        hold: hold(),
      });
    },
    resume(_options, plan) {
      return plan.state === state.version
        ? Promise.resolve(hold())
        : Promise.reject(new StaleRunError('The list has changed.'));
    },
    async *read(_options, { split, cursor }) {
      const [from, to] = await Promise.resolve(split.where as [number, number]);
      for (let at = (cursor as number | undefined) ?? from; at < to; at++) {
        const row = state.rows[at]!;
        const rows = RowBatch.of(SCHEMA, [row], { origin: 'list', start: at + 1 });
        const fault = {
          position: at + 1,
          record: Buffer.from((row as string[]).join()),
          code: 'bad_value',
          reason: 'It is bad.',
        };
        yield row[1] === 'bad'
          ? { rows: rows.filter(() => false), faults: [fault], cursor: at + 1 }
          : { rows, cursor: at + 1 };
      }
    },
  });
  return Object.assign(state, { registry: { sources: [definition] } });
}

/** A sink `table` that takes splits side by side, with the modes of a database. */
export function tableSink() {
  const inner = new MemorySink();
  const state = {
    published: [] as Value[][],
    staged: new Map<string, Value[][]>(),
    released: [] as number[],
    open: 0,
    mostOpen: 0,
  };
  const definition = defineSink({
    name: 'table',
    summary: 'Keeps rows in a list.',
    guarantee: 'exactly-once',
    options: z.strictObject({
      mode: z.enum(['append', 'replace', 'upsert']).default('append'),
      table: z.string().optional(),
    }),
    appliesChanges: ({ mode }) => mode === 'upsert',
    replaces: ({ mode }) => mode === 'replace',
    loading: {
      isAllOrNothing: ({ mode }) => mode === 'replace',
      begin({ mode }, { id, tables }) {
        state.staged.set(id, state.staged.get(id) ?? []);
        return Promise.resolve(tables.map(() => ({ name: 'target', key: mode === 'upsert' ? ['id'] : undefined })));
      },
      publish({ mode }, { id }) {
        if (mode === 'replace') state.published = state.staged.get(id) ?? state.published;
        return Promise.resolve();
      },
      release(_options, { id }, part) {
        state.released.push(part);
        if (part === Number.MAX_SAFE_INTEGER) state.staged.delete(id);
        return Promise.resolve();
      },
    },
    async open({ mode }, context) {
      const { checkpoints } = await inner.definition.open({}, context);
      const pending: Value[][] = [];
      state.mostOpen = Math.max(state.mostOpen, ++state.open);
      return {
        write: (batch) =>
          Promise.resolve(void pending.push(...Array.from(batch.positions, (_, row) => batch.row(row)))),
        checkpoints: {
          load: () => checkpoints!.load(),
          commit(changes) {
            for (const row of pending.splice(0)) {
              if (mode === 'upsert') state.published = state.published.filter(([id]) => id !== row[0]);
              (mode === 'replace' ? state.staged.get(context.load!.id)! : state.published).push(row);
            }
            return checkpoints!.commit(changes);
          },
        },
        close: () => Promise.resolve(void state.open--),
      };
    },
  });
  return Object.assign(state, { registry: { sinks: [definition] } });
}

export function logToTable() {
  const [log, table] = [logSource(), tableSink()];
  const rig = new JobRig(log.registry, table.registry);
  const job = (source: object = {}, sink: object = {}, settings: object = {}) => ({
    sources: [{ type: 'log', ...source }],
    sinks: [{ type: 'table', ...sink }],
    ...settings,
  });
  return { log, table, rig, job, [Symbol.asyncDispose]: () => rig[Symbol.asyncDispose]() };
}

export const EACH = { commitEachBatch: true };
