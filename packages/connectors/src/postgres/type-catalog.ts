import { identifier, literal } from './names.js';
import { type Prerequisite, schemaPrerequisite } from './native-types.js';
import type { PostgresSession } from './session.js';

/** Objects with a lower oid come with every database. */
const FIRST_USER_OID = 16_384;

export interface TypeEntry {
  /** As in pg_type if it is built in, and otherwise empty. */
  readonly builtIn: string;
  readonly name: string;
  readonly schema: string;
  readonly kind: 'b' | 'c' | 'd' | 'e' | 'm' | 'p' | 'r';
  /** The element of an array, the base of a domain, the subtype of a range, or the range of a multirange. */
  readonly inner: number;
  readonly isArray: boolean;
  readonly modifier: number;
  readonly collation: number;
  readonly extension: string | null;
  /** What follows its name in CREATE TYPE or CREATE DOMAIN. */
  readonly definition: string | null;
  /** The types and collations that its definition names. */
  readonly types: number[];
  readonly collations: number[];
}

// Multiranges came with version 14, so their column is read through JSON.
const TYPE = `
  SELECT CASE WHEN t.oid < ${FIRST_USER_OID} THEN typname::text ELSE '' END AS "builtIn", format_type(t.oid, NULL) AS name,
    typnamespace::regnamespace::text AS schema, typtype AS kind, typtypmod AS modifier, typcollation AS collation,
    typtype = 'b' AND typinput = 'array_in'::regproc AS "isArray",
    CASE typtype WHEN 'd' THEN typbasetype WHEN 'r' THEN r.rngsubtype
      WHEN 'm' THEN (SELECT rngtypid FROM pg_range m WHERE to_jsonb(m) ->> 'rngmultitypid' = t.oid::text)
      ELSE typelem END AS inner,
    (SELECT extname FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
     WHERE classid = 'pg_type'::regclass AND objid = t.oid AND deptype = 'e') AS extension,
    CASE typtype
      WHEN 'e' THEN format('AS ENUM (%s)',
        (SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid))
      WHEN 'd' THEN concat_ws(' ', 'AS', format_type(typbasetype, typtypmod),
        'COLLATE ' || nullif(typcollation, 0)::regcollation, CASE WHEN typnotnull THEN 'NOT NULL' END,
        (SELECT string_agg(pg_get_constraintdef(c.oid), ' ' ORDER BY conname) FROM pg_constraint c
         WHERE contypid = t.oid AND contype = 'c' AND convalidated))
      WHEN 'c' THEN format('AS (%s)', a.fields)
      WHEN 'r' THEN format('AS RANGE (%s)', concat_ws(', ', 'SUBTYPE = ' || format_type(r.rngsubtype, NULL),
        'COLLATION = ' || nullif(r.rngcollation, 0)::regcollation,
        'MULTIRANGE_TYPE_NAME = ' || format_type((to_jsonb(r) ->> 'rngmultitypid')::oid, NULL)))
    END AS definition,
    coalesce(a.types, '{}') AS types, array_remove(a.collations || typcollation || r.rngcollation, NULL) AS collations
  FROM pg_type t LEFT JOIN pg_range r ON r.rngtypid = t.oid, LATERAL (
    SELECT array_agg(atttypid) AS types, array_agg(attcollation) AS collations,
      string_agg(concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
        'COLLATE ' || nullif(attcollation, 0)::regcollation), ', ' ORDER BY attnum) AS fields
    FROM pg_attribute WHERE attrelid = typrelid AND attnum > 0 AND NOT attisdropped
  ) a WHERE t.oid = $1`;

const COLLATION = `
  SELECT c.oid::regcollation::text AS name, collnamespace::regnamespace::text AS schema, to_jsonb(c) AS entry
  FROM pg_collation c WHERE c.oid = $1`;

/** The columns of pg_collation that hold the locale differ from one version to the next. */
interface CollationEntry {
  readonly collprovider: 'b' | 'c' | 'i';
  readonly collisdeterministic: boolean;
  readonly collcollate: string | null;
  readonly collctype: string | null;
  readonly colliculocale?: string | null;
  readonly colllocale?: string | null;
  readonly collicurules?: string | null;
}

/** The types of one database. Names come out in full only while the search path is empty. */
export class TypeCatalog {
  readonly #entries = new Map<number, TypeEntry>();

  constructor(private readonly session: PostgresSession) {}

  async entry(oid: number): Promise<TypeEntry> {
    const entry = this.#entries.get(oid) ?? (await this.session.rows<TypeEntry>(TYPE, oid))[0]!;
    this.#entries.set(oid, entry);
    return entry;
  }

  /** What another database needs in order to have a type. */
  async needsOfType(oid: number): Promise<Prerequisite[]> {
    if (oid < FIRST_USER_OID) return [];
    const { name, schema, kind, inner, extension, definition, types, collations } = await this.entry(oid);
    const needs: Prerequisite[] = [schemaPrerequisite(schema)];
    if (extension !== null) {
      const create = `CREATE EXTENSION IF NOT EXISTS ${identifier(extension)} SCHEMA ${schema} CASCADE`;
      return [...needs, { kind: 'type', name, create }];
    }
    for (const type of [inner, ...types]) needs.push(...(await this.needsOfType(type)));
    for (const collation of collations) needs.push(...(await this.needsOfCollation(collation)));
    if (definition === null) return needs;
    return [
      ...needs,
      { kind: 'type', name, create: `CREATE ${kind === 'd' ? 'DOMAIN' : 'TYPE'} ${name} ${definition}` },
    ];
  }

  async needsOfCollation(oid: number): Promise<Prerequisite[]> {
    if (oid < FIRST_USER_OID) return [];
    const [row] = await this.session.rows<{ name: string; schema: string; entry: CollationEntry }>(COLLATION, oid);
    const { name, schema, entry } = row!;
    const locale = entry.colllocale ?? entry.colliculocale ?? null;
    const settings = Object.entries({
      provider: { b: 'builtin', c: 'libc', i: 'icu' }[entry.collprovider],
      deterministic: String(entry.collisdeterministic),
      rules: entry.collicurules ?? null,
      ...(locale === null ? { lc_collate: entry.collcollate, lc_ctype: entry.collctype } : { locale }),
    }).flatMap(([setting, value]) => (value === null ? [] : [`${setting} = ${literal(value)}`]));
    const create = `CREATE COLLATION ${name} (${settings.join(', ')})`;
    return [schemaPrerequisite(schema), { kind: 'collation', name, create }];
  }
}
