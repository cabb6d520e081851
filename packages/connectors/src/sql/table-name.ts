import { quote, UsageError } from '@weir/core';
import type { TableName } from './session.js';

const PART = String.raw`("(?:[^"]|"")+"|[^."]+)`;
const TABLE_NAME = new RegExp(`^(?:${PART}\\.)?${PART}$`);

/** Weir's own tables start with this, and no pattern matches them. */
export const OWN_PREFIX = '_weir_';

/** Reads `table` or `schema.table`. Case is kept, and a part that holds a dot is written in double quotes. */
export function parseTableName(text: string, option = 'table'): TableName {
  const [, schema, table] = TABLE_NAME.exec(text) ?? [];
  if (table === undefined) {
    const fix = 'Write table or schema.table, with a part that holds a dot or a quote in double quotes.';
    throw new UsageError({ code: 'bad_name', option, problem: `${quote(text)} is not a table name.`, fix });
  }
  const unquote = (part: string): string => (part.startsWith('"') ? part.slice(1, -1).replaceAll('""', '"') : part);
  return { schema: schema && unquote(schema), table: unquote(table) };
}

export function isTableName(text: string): boolean {
  return TABLE_NAME.test(text);
}

/** The text that `parseTableName` reads back as the same name. */
export function formatTableName({ schema, table }: TableName): string {
  const part = (name: string): string => (/[."]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name);
  return schema === undefined ? part(table) : `${part(schema)}.${part(table)}`;
}
