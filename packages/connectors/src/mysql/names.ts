import { quote, UsageError } from '@weir/core';
import { qualify, type SqlSyntax, type TableName } from '../sql/session.js';

const LONGEST_NAME = 64;

export function identifier(name: string): string {
  if (name.length > LONGEST_NAME || /[\0\ud800-\udfff]| $/.test(name)) {
    const problem = `MySQL cannot hold the name ${quote(name)}.`;
    const fix = `Use at most ${LONGEST_NAME} characters, with no NUL, no emoji and no space at the end.`;
    throw new UsageError({ code: 'bad_name', problem, fix });
  }
  return `\`${name.replaceAll('`', '``')}\``;
}

/** It relies on backslash escapes and on UTF-8, both of which the session sets. */
export function literal(text: string): string {
  return `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''").replaceAll('\0', '\\0')}'`;
}

export const syntax: SqlSyntax = { identifier, literal };

export function qualified(name: TableName): string {
  return qualify(syntax, name);
}

export function identifiers(names: readonly string[]): string {
  return names.map(identifier).join(', ');
}

export function isPlainNumber(text: string): boolean {
  return /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(text);
}
