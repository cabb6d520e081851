import type { ColumnDefinition, TableSchema } from '@weir/core';
import { type Index, keysOf } from '../sql/indexes.js';
import type { TableName } from '../sql/session.js';
import { weirType } from './column-types.js';
import { qualified } from './names.js';
import { nativeType } from './native-types.js';
import type { PostgresSession } from './session.js';
import { TypeCatalog } from './type-catalog.js';

export interface TableEntry {
  readonly oid: number;
  readonly database: string;
  readonly schema: string;
  readonly table: string;
  /** As in pg_class. */
  readonly kind: string;
  readonly comment: string | null;
  /** Whether other tables inherit from it. Its indexes then say nothing about their rows. */
  readonly hasHeirs: boolean;
}

export interface Attribute {
  readonly name: string;
  readonly type: number;
  readonly modifier: number;
  readonly collation?: number;
  readonly nullable?: boolean;
  readonly dimensions?: number;
  readonly comment?: string | null;
}

const TABLE = `
  SELECT c.oid, current_database() AS database, nspname AS schema, relname AS table, relkind AS kind,
    obj_description(c.oid, 'pg_class') AS comment,
    relkind = 'r' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid) AS "hasHeirs"
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE c.oid = to_regclass($1) AND relkind IN ('r', 'p', 'v', 'm', 'f')`;

const ATTRIBUTES = `
  SELECT attname AS name, atttypid AS type, atttypmod AS modifier, attcollation AS collation, attndims AS dimensions,
    NOT attnotnull OR attgenerated <> '' AS nullable, col_description(attrelid, attnum) AS comment
  FROM pg_attribute WHERE attrelid = $1 AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

// An index with a collation or an operator class of its own orders and compares otherwise than its columns do.
const INDEXES = `
  SELECT indisprimary AS "isPrimary", indisunique AS "isUnique", indimmediate AS "isImmediate",
    json_agg(json_build_object('name', attname, 'descending', indoption[i] & 1 = 1) ORDER BY i) AS columns
  FROM pg_index CROSS JOIN generate_series(0, indnkeyatts - 1) AS i
    JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[i]
    JOIN pg_opclass o ON o.oid = indclass[i] JOIN pg_am m ON m.oid = opcmethod
  WHERE indrelid = $1 AND indisvalid AND indpred IS NULL AND indexprs IS NULL AND amname = 'btree'
  GROUP BY indexrelid, indisprimary, indisunique, indimmediate
  HAVING bool_and(opcdefault AND indcollation[i] = attcollation) ORDER BY indexrelid`;

const NAMES = `
  SELECT format_type(type, modifier) AS name, nullif(collation_oid, 0)::regcollation::text AS collation
  FROM unnest($1::oid[], $2::int[], $3::oid[]) WITH ORDINALITY AS given (type, modifier, collation_oid, place)
  ORDER BY place`;

/** Describes tables in Weir's terms. */
export class Catalog {
  readonly #types: TypeCatalog;

  constructor(private readonly session: PostgresSession) {
    this.#types = new TypeCatalog(session);
  }

  async find(name: TableName): Promise<TableEntry | undefined> {
    return (await this.session.rows<TableEntry>(TABLE, qualified(name)))[0];
  }

  async describe(table: TableEntry): Promise<{ schema: TableSchema; indexes: (Index & { isImmediate: boolean })[] }> {
    const columns = await this.columns(await this.session.rows<Attribute>(ATTRIBUTES, table.oid));
    const indexes = await this.session.rows<Index & { isImmediate: boolean }>(INDEXES, table.oid);
    return {
      schema: { columns, comment: table.comment ?? undefined, ...keysOf(table.hasHeirs ? [] : indexes) },
      indexes,
    };
  }

  async columns(attributes: readonly Attribute[]): Promise<ColumnDefinition[]> {
    const { session } = this;
    const [{ path } = { path: '' }] = await session.rows<{ path: string }>(
      "SELECT current_setting('search_path') AS path",
    );
    // With no search path, a type is spelled the same in every database.
    await session.query("SET search_path = ''");
    const names = await session.rows<{ name: string; collation: string | null }>(
      NAMES,
      attributes.map(({ type }) => type),
      attributes.map(({ modifier }) => modifier),
      attributes.map(({ collation = 0 }) => collation),
    );
    const columns: ColumnDefinition[] = [];
    for (const [i, attribute] of attributes.entries()) columns.push(await this.#column(attribute, names[i]!));
    await session.rows("SELECT set_config('search_path', $1, false)", path);
    return columns;
  }

  async #column(attribute: Attribute, spelled: { name: string; collation: string | null }): Promise<ColumnDefinition> {
    const { name, type: oid, modifier, collation = 0, nullable = true, dimensions = 0, comment } = attribute;
    const types = this.#types;
    const { type: flat, length } = await weirType(types, oid, modifier);
    let type = flat;
    for (let depth = 1; flat.kind === 'array' && depth < dimensions; depth++) type = { kind: 'array', element: type };
    const hasOwnCollation = collation !== (await types.entry(oid)).collation;
    const native = nativeType(spelled.name, {
      collation: hasOwnCollation ? (spelled.collation ?? undefined) : undefined,
      needs: [...(await types.needsOfType(oid)), ...(await types.needsOfCollation(collation))],
    });
    return { name, type, length, nullable, comment: comment ?? undefined, native };
  }
}
