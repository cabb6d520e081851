import { quote, UsageError } from '@weir/core';

const LONGEST_NAME = 63;
const PART = String.raw`("(?:[^"]|"")+"|[^."]+)`;
const TABLE_NAME = new RegExp(`^(?:${PART}\\.)?${PART}$`);

export interface TableName {
  readonly schema: string | undefined;
  readonly table: string;
}

export function identifier(name: string): string {
  // Postgres would cut a longer name short without an error, and two names could become one.
  if (Buffer.byteLength(name) > LONGEST_NAME || name.includes('\0')) {
    const problem = `Postgres cannot hold the name ${quote(name)}.`;
    throw new UsageError({ code: 'bad_name', problem, fix: `Use at most ${LONGEST_NAME} bytes, and no NUL.` });
  }
  return `"${name.replaceAll('"', '""')}"`;
}

/** For the statements that take no parameters. It relies on standard_conforming_strings, which the session sets. */
export function literal(text: string): string {
  return `'${text.replaceAll('\0', '').replaceAll("'", "''")}'`;
}

export function qualified({ schema, table }: TableName): string {
  return schema === undefined ? identifier(table) : `${identifier(schema)}.${identifier(table)}`;
}

/** Reads `table` or `schema.table`. Case is kept, and a part that holds a dot is written in double quotes. */
export function parseTableName(text: string): TableName {
  const [, schema, table] = TABLE_NAME.exec(text) ?? [];
  if (table === undefined) {
    const fix = 'Write table or schema.table, with a part that holds a dot or a quote in double quotes.';
    throw new UsageError({ code: 'bad_name', option: 'table', problem: `${quote(text)} is not a table name.`, fix });
  }
  const unquote = (part: string): string => (part.startsWith('"') ? part.slice(1, -1).replaceAll('""', '"') : part);
  return { schema: schema && unquote(schema), table: unquote(table) };
}
