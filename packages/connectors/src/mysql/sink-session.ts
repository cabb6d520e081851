import { createHash } from 'node:crypto';
import type { ColumnDefinition, Fence, SinkContext, TableSchema } from '@weir/core';
import { columnNames } from '../sql/indexes.js';
import { matchColumns } from '../sql/match-columns.js';
import type { TableName, TextRow } from '../sql/session.js';
import type {
  Destination,
  ExistingTable,
  PlacedName,
  PublishedMark,
  Replacement,
  SinkSession,
  TableWriter,
} from '../sql/sink-dialect.js';
import { describeTable, isTable, type TableColumn } from './catalog.js';
import { createCheckpointTableSql, selectFenceSql } from './checkpoints.js';
import type { MysqlConnection } from './connection.js';
import { createTableSql } from './create-table.js';
import { foreignKeysOf } from './foreign-keys.js';
import { identifier, identifiers, literal, qualified } from './names.js';
import { publish } from './publish.js';
import { openWriter, writableTable } from './writer.js';

const KILL_PATIENCE_SECONDS = 30;

export class MysqlSinkSession implements SinkSession {
  constructor(private readonly connection: MysqlConnection) {}

  query(sql: string): Promise<TextRow[]> {
    return this.connection.query(sql);
  }

  place({ schema = this.connection.server.database, table }: TableName): Promise<PlacedName> {
    qualified({ schema, table });
    return Promise.resolve({ schema, table });
  }

  async exists(name: PlacedName): Promise<boolean> {
    return (await this.query(`SELECT 1 FROM information_schema.tables WHERE ${isTable(name)}`)).length > 0;
  }

  async describe(name: PlacedName): Promise<ExistingTable | undefined> {
    const entry = await describeTable(this.connection, name);
    if (entry === undefined) return undefined;
    const upsertKeys = entry.indexes.filter(({ isUnique }) => isUnique).map(columnNames);
    return { schema: { ...entry.schema, columns: entry.columns.map(asInput) }, identity: name.table, upsertKeys };
  }

  async createTable(name: PlacedName, schema: TableSchema): Promise<void> {
    const { isMaria } = this.connection.server;
    const databases = await this.query(
      `SELECT 1 FROM information_schema.schemata WHERE schema_name = ${literal(name.schema)}`,
    );
    if (databases.length === 0) await this.query(`CREATE DATABASE IF NOT EXISTS ${identifier(name.schema)}`);
    const collations = await this.query('SELECT collation_name FROM information_schema.collations');
    await this.#allowWideTables();
    await this.query(createTableSql(name, schema, { isMaria, collations: new Set(collations.map(([one]) => one!)) }));
  }

  async createCheckpoints(name: PlacedName): Promise<void> {
    if (!(await this.exists(name))) await this.query(createCheckpointTableSql(qualified(name)));
  }

  async createStaging(staging: PlacedName, target: PlacedName, replaced: readonly PlacedName[]): Promise<void> {
    if (await this.exists(staging)) return;
    await this.#allowWideTables();
    await this.query(`CREATE TABLE IF NOT EXISTS ${qualified(staging)} LIKE ${qualified(target)}`);
    const inLoad = new Set(replaced.map(qualified));
    for (const { child, parent, columns, parentColumns } of await foreignKeysOf(this.connection, [target])) {
      if (child !== qualified(target) || inLoad.has(parent)) continue;
      const key = `FOREIGN KEY (${identifiers(columns)}) REFERENCES ${parent} (${identifiers(parentColumns)})`;
      // It only serves to single out bad rows. Without the right to add it, `publish` still finds them.
      await this.#tryTo(`ALTER TABLE ${qualified(staging)} ADD ${key}`);
    }
  }

  async checkTarget(name: PlacedName, schema: TableSchema): Promise<void> {
    matchColumns(qualified(name), (await writableTable(this.connection, name)).columns, schema);
  }

  publish(replacements: readonly Replacement[], mark: PublishedMark): Promise<void> {
    return publish(this.connection, replacements, mark);
  }

  /** A writer holds a named lock, by which its session can be found. */
  async endWriters(checkpoints: PlacedName, fence: Fence): Promise<void> {
    const { connection } = this;
    const lock = writerLock(checkpoints, fence);
    const session = await connection.value(`SELECT IS_USED_LOCK(${lock})`);
    if (session === undefined) return;
    const holder = await connection.value(selectFenceSql(qualified(checkpoints), fence));
    if (parseInt(holder ?? '', 10) > fence.epoch) return;
    if (!(await this.#tryTo(`KILL ${Number(session)}`))) return;
    await this.query(`SELECT GET_LOCK(${lock}, ${KILL_PATIENCE_SECONDS}), RELEASE_LOCK(${lock})`);
  }

  async openWriter(destination: Destination, context: SinkContext): Promise<TableWriter> {
    await this.query(`SELECT GET_LOCK(${writerLock(destination.checkpoints, context.fence)}, 0)`);
    return openWriter(this.connection, destination, context);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.connection[Symbol.asyncDispose]();
  }

  /** InnoDB refuses a table whose rows could be too large, however small they are. MySQL lets few users say otherwise. */
  async #allowWideTables(): Promise<void> {
    await this.#tryTo('SET innodb_strict_mode = OFF');
  }

  /** For a statement that the work can do without. A lost connection fails the next one. */
  #tryTo(sql: string): Promise<boolean> {
    return this.query(sql).then(
      () => true,
      () => false,
    );
  }
}

function writerLock({ schema }: PlacedName, { scope }: Fence): string {
  return `'weir ${createHash('sha256').update(`${schema} ${scope}`).digest('hex').slice(0, 32)}'`;
}

/** What a column takes is wider than what it gives: a boolean takes words and numbers, and a timestamp needs no offset. */
function asInput({ declared, definition, generated }: TableColumn): ColumnDefinition {
  if (generated === true) return { ...definition, nullable: true };
  if (declared === 'tinyint(1)') return { ...definition, type: { kind: 'string' } };
  return definition.type.kind === 'timestamp_tz' ? { ...definition, type: { kind: 'timestamp' } } : definition;
}
