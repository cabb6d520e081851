import { parseValue, type Value } from '@weir/core';

const ELEMENT = /"((?:[^"\\]|\\.)*)"|((?:[^{},"\\\s]|\\.)(?:[^{},\\]|\\.)*)/gs;

export function quoteElement(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

export function arrayLiteral(values: readonly Value[], write: (value: Value) => string): string {
  return `{${values.map((value) => (value === null ? 'NULL' : write(value))).join(',')}}`;
}

/** Passes each element of a literal such as `{{1,"2"},{3,NULL}}` through `convert`. Postgres judges the rest. */
export function mapElements(literal: string, convert: (text: string) => string): string {
  const body = Math.max(0, literal.indexOf('{'));
  const mapped = literal.slice(body).replace(ELEMENT, (whole, quoted: string | undefined, bare: string) => {
    if (quoted === undefined && /^null\s*$/i.test(bare)) return whole;
    const text = (quoted ?? bare.trimEnd()).replace(/\\(.)/gs, '$1');
    const converted = convert(text);
    return converted === text ? whole : quoteElement(converted);
  });
  return literal.slice(0, body) + mapped;
}

/** An array in JSON as a literal. Other text, and an array that holds objects, is left for Postgres to judge. */
export function fromJson(text: string): string {
  if (!/^\s*\[(?![\d\s+-]*:)/.test(text) || !isJson(text)) return text;
  const tokens: string[] = text.match(/"(?:[^"\\]|\\.)*"|[^"]/gs) ?? [];
  if (tokens.includes('{')) return text;
  const respelled = tokens.map((token) => {
    if (token.startsWith('"'))
      return quoteElement(parseValue({ kind: 'string' }, JSON.parse(token) as string) as string);
    return token === '[' ? '{' : token === ']' ? '}' : token;
  });
  return respelled.join('');
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
