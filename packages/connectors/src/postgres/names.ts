import { quote, UsageError } from '@weir/core';
import { qualify, type SqlSyntax, type TableName } from '../sql/session.js';

export const LONGEST_NAME = 63;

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

export const syntax: SqlSyntax = { identifier, literal };

export function qualified(name: TableName): string {
  return qualify(syntax, name);
}

export function identifiers(names: readonly string[]): string {
  return names.map(identifier).join(', ');
}
