import type { ColumnDefinition, Fence, SinkContext, TableSchema } from '@weir/core';
import { scopeTag } from '../scope-tag.js';
import { columnNames } from '../sql/indexes.js';
import { matchColumns, tableMismatch } from '../sql/match-columns.js';
import type { TableName } from '../sql/session.js';
import type {
  Destination,
  ExistingTable,
  PlacedName,
  PublishedMark,
  Replacement,
  SinkSession,
  TableWriter,
} from '../sql/sink-dialect.js';
import { Catalog } from './catalog.js';
import { createCheckpointTableSql } from './checkpoints.js';
import { createTableSql } from './create-table.js';
import { identifier, literal, qualified } from './names.js';
import { createMissing, nativeOf, schemaPrerequisite } from './native-types.js';
import { refill } from './refill.js';
import { PostgresSession } from './session.js';
import { isSwappable, promote, swap } from './swap.js';
import { targetColumns } from './target-columns.js';
import { openWriter } from './writer.js';

/** Queries of the target queue up behind a publisher that waits for its lock, so it gives up and is tried again. */
const PUBLISH_LOCK_TIMEOUT = '30s';
const CREATION_LOCK = "hashtext('weir: create tables')";

const OUTER_FOREIGN_KEYS = `
  SELECT pg_get_constraintdef(oid) AS definition, conname AS name FROM pg_constraint
  WHERE contype = 'f' AND conrelid = $1::regclass AND conparentid = 0 AND has_table_privilege(confrelid, 'REFERENCES')
    AND NOT EXISTS (SELECT FROM unnest($2::text[]) AS replaced WHERE to_regclass(replaced) = confrelid)`;

/** 8 is the bit for INSERT. */
const TAKES_NO_ROWS = 'SELECT WHERE pg_relation_is_updatable($1::regclass, true) & 8 = 0';

const SEQUENCES = `
  SELECT attname AS column, seqrelid::regclass::text AS sequence
  FROM pg_attribute JOIN pg_sequence ON seqrelid = pg_get_serial_sequence($1, attname)::regclass
  WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND seqincrement > 0
    AND atttypid IN ('int2'::regtype, 'int4'::regtype, 'int8'::regtype) AND has_column_privilege(attrelid, attnum, 'SELECT')
    AND has_sequence_privilege(seqrelid, 'UPDATE') AND has_sequence_privilege(seqrelid, 'SELECT')`;

export class PostgresSinkSession extends PostgresSession implements SinkSession {
  readonly #catalog = new Catalog(this);

  async place(name: TableName): Promise<PlacedName> {
    qualified(name);
    const home = name.schema ?? (await this.#catalog.find(name))?.schema;
    return { schema: home ?? (await this.query('SELECT current_schema()'))[0]?.[0] ?? 'public', table: name.table };
  }

  async exists(name: PlacedName): Promise<boolean> {
    return (await this.#catalog.find(name)) !== undefined;
  }

  async describe(name: PlacedName): Promise<ExistingTable | undefined> {
    const entry = await this.#catalog.find(name);
    if (entry === undefined) return undefined;
    const { schema, indexes } = await this.#catalog.describe(entry);
    const upsertKeys = indexes.filter(({ isUnique, isImmediate }) => isUnique && isImmediate).map(columnNames);
    return { schema: { ...schema, columns: schema.columns.map(asInput) }, identity: String(entry.oid), upsertKeys };
  }

  createTable(name: PlacedName, schema: TableSchema): Promise<void> {
    return this.#create(name, async () => {
      const needs = schema.columns.flatMap((column) => nativeOf(column)?.needs ?? []);
      await createMissing(this, [schemaPrerequisite(identifier(name.schema)), ...needs]);
      await this.query(createTableSql(name, schema).join(';\n'));
    });
  }

  createCheckpoints(name: PlacedName): Promise<void> {
    return this.#create(name, () => this.query(createCheckpointTableSql(qualified(name))));
  }

  createStaging(staging: PlacedName, target: PlacedName, replaced: readonly PlacedName[]): Promise<void> {
    return this.#create(staging, async () => {
      await this.query(`CREATE TABLE ${qualified(staging)} (LIKE ${qualified(target)} INCLUDING ALL)`);
      type ForeignKey = { name: string; definition: string };
      for (const key of await this.rows<ForeignKey>(OUTER_FOREIGN_KEYS, qualified(target), replaced.map(qualified))) {
        await this.query(`ALTER TABLE ${qualified(staging)} ADD CONSTRAINT ${identifier(key.name)} ${key.definition}`);
      }
    });
  }

  async checkTarget(name: PlacedName, schema: TableSchema): Promise<void> {
    const table = qualified(name);
    if ((await this.rows(TAKES_NO_ROWS, table)).length > 0) {
      throw tableMismatch(`No rows can be inserted into ${table}.`, 'Name a table, or a view that can be written to.');
    }
    matchColumns(table, await targetColumns(this, table), schema);
  }

  async publish(replacements: readonly Replacement[], mark: PublishedMark): Promise<void> {
    await this.query(`BEGIN; SET LOCAL lock_timeout = '${PUBLISH_LOCK_TIMEOUT}'; SET LOCAL statement_timeout = 0;
      SET LOCAL idle_in_transaction_session_timeout = '${PUBLISH_LOCK_TIMEOUT}'`);
    await this.query(`LOCK ${replacements.map(({ staging }) => qualified(staging)).join(', ')}`);
    const copied: Replacement[] = [];
    const renames: (() => Promise<void>)[] = [];
    for (const replacement of replacements) {
      const { kind } = (await this.#catalog.find(replacement.target)) ?? {};
      // This keeps writers out, and lets queries go on for as long as they can.
      if (kind === 'r' || kind === 'p') await this.query(`LOCK ${qualified(replacement.target)} IN EXCLUSIVE MODE`);
      if (kind === undefined) renames.push(() => promote(this, replacement));
      else if (await isSwappable(this, replacement)) renames.push(() => swap(this, replacement));
      else copied.push(replacement);
    }
    await refill(this, copied);
    for (const rename of renames) await rename();
    await this.query([...mark.statements, 'COMMIT'].join(';\n'));
  }

  async advanceSequences(name: PlacedName): Promise<void> {
    const table = qualified(name);
    for (const { column, sequence } of await this.rows<{ column: string; sequence: string }>(SEQUENCES, table)) {
      await this.query(
        `SELECT setval(seqrelid, least(top, seqmax))
         FROM (SELECT max(${identifier(column)}) AS top FROM ${table}) AS loaded, ${sequence}, pg_sequence
         WHERE seqrelid = ${literal(sequence)}::regclass AND top >= last_value`,
      );
    }
  }

  async endWriters(_checkpoints: PlacedName, fence: Fence): Promise<void> {
    await this.rows(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
       WHERE usename = current_user AND datname = current_database() AND pid <> pg_backend_pid()
         AND substring(application_name FROM '^' || $1 || '([0-9]{1,18})$')::bigint <= $2`,
      sessionPrefix(fence),
      fence.epoch,
    );
  }

  async openWriter(destination: Destination, context: SinkContext): Promise<TableWriter> {
    await this.query(`SET application_name = ${literal(`${sessionPrefix(context.fence)}${context.fence.epoch}`)}`);
    return openWriter(this, destination, context);
  }

  async #create(name: PlacedName, create: () => Promise<unknown>): Promise<void> {
    if (await this.exists(name)) return;
    // The lock is taken before the transaction, so that the catalog is read afresh.
    await this.query(`SELECT pg_advisory_lock(${CREATION_LOCK})`);
    await this.query('BEGIN');
    if (!(await this.exists(name))) await create();
    await this.query(`COMMIT; SELECT pg_advisory_unlock(${CREATION_LOCK})`);
  }
}

function sessionPrefix(fence: Fence): string {
  return `weir ${scopeTag(fence)} `;
}

/** As text, an array may have any dimensions, and be spelled as in JSON or as Postgres exports it. */
function asInput(column: ColumnDefinition): ColumnDefinition {
  const isPlainArray = column.type.kind === 'array' && !/^(?:jsonb?|bytea)\[/.test(column.native?.name ?? '');
  return isPlainArray ? { ...column, type: { kind: 'string' } } : column;
}
