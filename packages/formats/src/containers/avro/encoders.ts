import {
  type DataType,
  type Field,
  formatValue,
  isNested,
  type Json,
  type NestedType,
  type ScalarType,
  type Value,
  type ValueMap,
} from '@weir/core';
import type { ClockLayout } from '../clock-layout.js';
import { daysOf, ticksOf } from '../epoch-time.js';
import { CLOCK_NAMES } from './layout.js';
import type { AvroOutput } from './output.js';

export interface AvroEncoder<Input = Value> {
  readonly schema: Json;
  readonly write: (out: AvroOutput, input: Input) => void;
}

const VALID_NAME = /^[A-Za-z_]\w*$/;
const TEXT: AvroEncoder<string> = { schema: 'string', write: (out, text) => out.string(text) };

/** Names that Avro allows, all different. One that is allowed already stays as it is. */
export function storedNamesOf(fields: readonly Field[]): string[] {
  const taken = new Set(fields.map(({ name }) => name));
  return fields.map(({ name }) => {
    if (VALID_NAME.test(name)) return name;
    const stem = name.replace(/\W/gu, '_').replace(/^(?![A-Za-z_])/, '_');
    let stored = stem;
    for (let n = 2; taken.has(stored); n++) stored = `${stem}_${n}`;
    taken.add(stored);
    return stored;
  });
}

export function recordSchema(name: string, fields: readonly Field[], encoders: readonly AvroEncoder[]): Json {
  const stored = storedNamesOf(fields).map((storedName, i) => {
    const type = encoders[i]!.schema;
    return { name: storedName, type, default: Array.isArray(type) ? null : undefined };
  });
  return { type: 'record', name, fields: stored };
}

/** A scalar is taken as a value or as its canonical text. A record gets `name`, and those inside it longer ones. */
export function encoderOf(type: DataType, name: string, layout: ClockLayout, nullable = true): AvroEncoder {
  const present = isNested(type) ? nestedEncoder(type, name, layout) : valueEncoder(type, scalarEncoder(type, layout));
  if (!nullable || type.kind === 'null') return present;
  return {
    schema: ['null', present.schema],
    write(out, value) {
      out.number(value === null ? 0 : 1);
      if (value !== null) present.write(out, value);
    },
  };
}

function valueEncoder(type: ScalarType, { schema, write }: AvroEncoder<string>): AvroEncoder {
  return { schema, write: (out, value) => write(out, typeof value === 'string' ? value : formatValue(type, value)) };
}

function nestedEncoder(type: NestedType, name: string, layout: ClockLayout): AvroEncoder {
  if (type.kind === 'row') {
    const fields = type.fields.map((field, i) => encoderOf(field.type, `${name}_${i}`, layout));
    return {
      schema: recordSchema(name, type.fields, fields),
      write: (out, row) => fields.forEach(({ write }, i) => write(out, (row as Value[])[i]!)),
    };
  }
  const item = encoderOf(type.kind === 'array' ? type.element : type.value, name, layout);
  if (type.kind === 'array') {
    return {
      schema: { type: 'array', items: item.schema },
      write: (out, elements) => writeItems(out, elements as Value[], (element) => item.write(out, element)),
    };
  }
  return {
    schema: { type: 'map', values: item.schema },
    write: (out, map) =>
      writeItems(out, [...(map as ValueMap)], ([key, value]) => {
        out.string(formatValue(type.key, key));
        item.write(out, value);
      }),
  };
}

function writeItems<T>(out: AvroOutput, items: readonly T[], writeOne: (item: T) => void): void {
  if (items.length > 0) out.number(items.length);
  items.forEach(writeOne);
  out.number(0);
}

function scalarEncoder(type: ScalarType, { unit }: ClockLayout): AvroEncoder<string> {
  const { kind } = type;
  switch (kind) {
    case 'string':
      return TEXT;
    case 'null':
      return { schema: 'null', write: () => undefined };
    case 'boolean':
      return { schema: 'boolean', write: (out, text) => out.byte(text === 'true' ? 1 : 0) };
    case 'tinyint':
    case 'smallint':
    case 'int':
      return { schema: 'int', write: (out, text) => out.number(Number(text)) };
    case 'bigint':
      return { schema: 'long', write: (out, text) => out.long(BigInt(text)) };
    case 'float':
    case 'double':
      return { schema: kind, write: (out, text) => out[kind](Number(text)) };
    case 'decimal':
      return {
        schema: { type: 'bytes', logicalType: 'decimal', precision: type.precision, scale: type.scale },
        write: (out, text) => out.unscaled(BigInt(text.replace('.', ''))),
      };
    case 'bytes':
      return { schema: 'bytes', write: (out, text) => out.counted(Buffer.from(text, 'base64')) };
    case 'date':
      return { schema: { type: 'int', logicalType: 'date' }, write: (out, text) => out.number(daysOf(text)) };
    default:
      // Avro has no time of day in nanoseconds.
      if (unit === 'text' || (unit === 'nanos' && kind === 'time')) return TEXT;
      return {
        schema: { type: 'long', logicalType: `${CLOCK_NAMES[kind]}-${unit}` },
        write: (out, text) => out.long(ticksOf(kind, text, unit)),
      };
  }
}
