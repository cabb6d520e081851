import { formatValue, parseValue, type TableSchema, type Value } from '@weir/core';
import { schemaOf } from '@weir/testing/conformance';
import type { MemorySink } from '@weir/testing/jobs';

const CHARACTERS = Array.from('a\'"\\\t\n\r ,{}N%é上😀');

/** Rows with every type of Weir in turn, the same for the same seed. A wide row has many NULLs, so that it fits a page. */
export function randomTable(width: number, seed: number) {
  let state = seed * 2_654_435_761;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  const some = <T>(most: number, make: () => T) => Array.from({ length: below(most + 1) }, make);
  const digits = (count: number) => Array.from({ length: count }, () => below(10)).join('');
  const signed = (count: number) => `${below(2) === 0 ? '-' : ''}${1 + below(8)}${digits(count - 1)}`;
  const text = () => some(8, () => CHARACTERS[below(CHARACTERS.length)]).join('');
  const date = () => `${String(1 + below(9999)).padStart(4, '0')}-${1 + below(12)}-${1 + below(28)}`;
  const time = () => `${below(24)}:${below(6)}${digits(1)}:${below(6)}${digits(1)}.${digits(6)}`;
  const makers: Record<string, () => string> = {
    string: text,
    boolean: () => String(below(2)),
    tinyint: () => signed(2),
    smallint: () => signed(4),
    int: () => signed(9),
    bigint: () => signed(19),
    float: () => `${signed(9)}e${below(50) - 30}`,
    double: () => `${signed(17)}e${below(500) - 250}`,
    'decimal(38,9)': () => `${signed(29)}.${digits(9)}`,
    bytes: () => Buffer.from(some(9, () => below(256))).toString('base64'),
    date,
    time,
    timestamp: () => `${date()} ${time()}`,
    timestamp_tz: () => `${date()} ${time()}Z`,
    null: () => 'null',
    'array<string>': () => JSON.stringify(some(3, text)),
    'array<bigint>': () => `[${some(3, () => signed(19)).join()}]`,
    'map<string, bigint>': () => `{${JSON.stringify(text())}:${signed(19)}}`,
    '{at = date, n = decimal(30,1)}': () => `{"at":"${date()}","n":${signed(29)}.5}`,
  };
  const types = Array.from({ length: width - 1 }, (_, i) => Object.keys(makers)[i % Object.keys(makers).length]!);
  const { columns } = schemaOf({ id: 'int', ...Object.fromEntries(types.map((type, i) => [`c${i}`, type])) });
  const schema: TableSchema = { columns };
  const rows = Array.from({ length: 30 }, (_, id): Value[] => [
    id,
    ...types.map((type, i) =>
      below(width * 1.2) >= Math.min(width, 150) ? null : parseValue(columns[i + 1]!.type, makers[type]!()),
    ),
  ]);

  /** What a sink got, as this table's types. A database may have a wider type, or text, and MySQL keeps no offset. */
  const sameAs = ({ rows: got, schema: gotSchema }: MemorySink): Value[][] =>
    got
      .map((row) =>
        row.map((value, i) => {
          const [from, to] = [gotSchema!.columns[i]!.type, columns[i]!.type];
          const zone = from.kind === 'timestamp' && to.kind === 'timestamp_tz' ? 'Z' : '';
          return value === null ? null : parseValue(to, formatValue(from, value) + zone);
        }),
      )
      .sort((a, b) => Number(a[0]) - Number(b[0]));
  return { schema, rows, sameAs };
}
