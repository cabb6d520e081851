import { type DataType, isNested, type NestedType, type Value, type ValueMap } from '../types/data-type.js';
import { badValue } from './bad-value.js';
import { JsonReader } from './json-reader.js';
import { formatScalar, parseScalar, parseString } from './scalars.js';

/** Reads a value from text. An array, map or row is written as JSON. Throws a RecordError if it does not fit. */
export function parseValue(type: DataType, text: string): Value {
  if (!isNested(type)) return parseScalar(type, text);
  const reader = new JsonReader().reset(Buffer.from(parseString(text)));
  const value = readJson(reader, type);
  reader.finish();
  return value;
}

/** The canonical text of a value that is not null. `parseValue` reads it back unchanged. */
export function formatValue(type: DataType, value: Value): string {
  return isNested(type) ? formatJson(type, value) : formatScalar(type, value);
}

/** A value as JSON, with every digit of its numbers. */
export function formatJson(type: DataType, value: Value): string {
  if (value === null) return 'null';
  switch (type.kind) {
    case 'array':
      return `[${(value as Value[]).map((element) => formatJson(type.element, element)).join(',')}]`;
    case 'map': {
      const member = ([key, item]: [Value, Value]): string =>
        `${JSON.stringify(formatScalar(type.key, key))}:${formatJson(type.value, item)}`;
      return `{${[...(value as ValueMap)].map(member).join(',')}}`;
    }
    case 'row': {
      const members = type.fields.map(
        (field, i) => `${JSON.stringify(field.name)}:${formatJson(field.type, (value as Value[])[i] ?? null)}`,
      );
      return `{${members.join(',')}}`;
    }
    default:
      return textAsJson(type, formatScalar(type, value));
  }
}

/** Turns the canonical text of a value into JSON. */
export function textAsJson({ kind }: DataType, text: string): string {
  switch (kind) {
    case 'string':
      return JSON.stringify(text);
    case 'bytes':
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return `"${text.replace(' ', 'T')}"`;
    case 'float':
    case 'double':
      return Number.isFinite(Number(text)) ? text : `"${text}"`;
    default:
      return text;
  }
}

function readJson(reader: JsonReader, type: DataType): Value {
  if (reader.skipNull()) return null;
  if (!isNested(type)) {
    reader.value();
    return parseScalar(type, reader.text());
  }
  if (type.kind !== 'array') return type.kind === 'map' ? readMap(reader, type) : readRow(reader, type);
  const elements: Value[] = [];
  for (let more = reader.openArray(); more; more = reader.moreElements()) elements.push(readJson(reader, type.element));
  return elements;
}

function readMap(reader: JsonReader, type: Extract<NestedType, { kind: 'map' }>): Value {
  const map = new Map<Value, Value>();
  for (let more = reader.openObject(); more; more = reader.moreMembers()) {
    reader.key();
    const name = reader.text();
    const key = parseScalar(type.key, name);
    if (map.has(key)) throw badValue(name, 'is a key twice');
    map.set(key, readJson(reader, type.value));
  }
  return map;
}

function readRow(reader: JsonReader, { fields }: Extract<NestedType, { kind: 'row' }>): Value {
  const row = new Map<string, Value>();
  for (let more = reader.openObject(); more; more = reader.moreMembers()) {
    reader.key();
    const name = reader.text();
    if (row.has(name)) throw badValue(name, 'is a key twice');
    const field = fields.find((candidate) => candidate.name === name);
    if (field === undefined) reader.value();
    else row.set(name, readJson(reader, field.type));
  }
  return fields.map(({ name }) => row.get(name) ?? null);
}
