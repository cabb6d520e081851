import type { DatasourceDefinition, Secret } from '@weir/core';
import type { z } from 'zod';

/** Each value as the server spells it. */
export type TextRow = readonly (string | null)[];

/** `schema` is what MySQL calls a database. */
export interface TableName {
  readonly schema: string | undefined;
  readonly table: string;
}

export interface SqlSyntax {
  /** Throws a UsageError for a name that the database cannot hold. */
  readonly identifier: (name: string) => string;
  readonly literal: (text: string) => string;
}

/** One connection. Its errors name their cause and their fix. Disposing of it ends a call that is waiting. */
export interface SqlSession extends AsyncDisposable {
  query(sql: string): Promise<TextRow[]>;
}

/** What the reading and the writing half of a dialect have in common. */
export interface Dialect extends SqlSyntax {
  /** It names the connectors, and the native types. */
  readonly datasource: DatasourceDefinition<z.ZodObject<{ url: z.ZodType<Secret, string> }, z.core.$strict>>;
}

export function qualify({ identifier }: SqlSyntax, { schema, table }: TableName): string {
  return schema === undefined ? identifier(table) : `${identifier(schema)}.${identifier(table)}`;
}

/** Closes a session if `work` fails, for a caller that otherwise passes the session on. */
export async function closingOnError<T>(session: AsyncDisposable, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    await session[Symbol.asyncDispose]();
    throw error;
  }
}
