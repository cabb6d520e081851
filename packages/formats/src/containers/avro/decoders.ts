import {
  type ColumnDefinition,
  type DataType,
  isObject,
  MAX_TYPE_DEPTH,
  quote,
  typeName,
  type Value,
} from '@weir/core';
import type { Declaration } from '../declarations.js';
import { RowState } from '../piece-builder.js';
import { asDeclared, type Scalar, type Stored, TEXT_SCALAR } from '../stored-scalars.js';
import { requireFields } from '../unreadable.js';
import { AvroInput } from './input.js';
import { PRIMITIVES, scalarOf } from './scalars.js';

/** Named types that use one another can stand for a schema of any size. */
const MAX_SCHEMA_NODES = 200_000;

type Node = Record<string, unknown>;

interface Decoder {
  readonly type: DataType;
  readonly nullable?: boolean;
  readonly read: () => Value;
}

interface Place {
  readonly namespace: string;
  readonly depth: number;
  readonly declared?: DataType | undefined;
  readonly offset?: number | undefined;
}

const inside = (place: Place, declared?: DataType): Place => ({ ...place, depth: place.depth + 1, declared });

function fieldsOf({ fields }: Node): { name: string; type: unknown }[] {
  if (!Array.isArray(fields) || !fields.every(isObject)) throw new Error('a record of its schema has no fields');
  return fields.map(({ name, type }) => ({ name: String(name), type }));
}

/** Compiles a file's schema into one reader for each column. */
export class Decoders {
  readonly input = new AvroInput();
  readonly state = new RowState();
  readonly columns: ColumnDefinition[] = [];
  readonly readers: (() => Value)[] = [];
  readonly #named = new Map<string, { node: Node; namespace: string }>();
  #nodes = 0;

  constructor(schema: unknown, declarations: ReadonlyMap<string, Declaration>) {
    const isRecord = isObject(schema) && schema.type === 'record';
    const namespace = isRecord ? this.#define(schema, '') : '';
    for (const field of isRecord ? fieldsOf(schema) : [{ name: 'value', type: schema }]) {
      const { name = field.name, type: declared, offset } = declarations.get(field.name) ?? {};
      const { type, nullable = false, read } = this.#compile(field.type, { namespace, depth: 0, declared, offset });
      this.columns.push({ name, type, nullable });
      this.readers.push(read);
    }
    requireFields(this.columns);
  }

  #compile(schema: unknown, place: Place): Decoder {
    if (place.depth > MAX_TYPE_DEPTH || ++this.#nodes > MAX_SCHEMA_NODES) {
      throw new Error(`its schema holds itself, is too large, or nests more than ${MAX_TYPE_DEPTH} deep`);
    }
    if (Array.isArray(schema)) return this.#union(schema, place);
    const node = isObject(schema) ? schema : { type: schema };
    const { input } = this;
    const { type } = node;
    if (type === undefined) throw new Error('a part of its schema has no type');
    if (typeof type !== 'string') return this.#compile(type, place);
    const primitive = PRIMITIVES.get(type);
    if (primitive !== undefined) return this.#scalar(scalarOf(node, place.offset), place, () => primitive.read(input));
    switch (type) {
      case 'null':
        return { type: { kind: 'null' }, nullable: true, read: () => this.#null() };
      case 'array':
        return this.#array(node, place);
      case 'map':
        return this.#map(node, place);
      case 'record':
      case 'error':
        return this.#record(node, { ...place, namespace: this.#define(node, place.namespace) });
      case 'fixed': {
        const size = Number(node.size);
        if (!Number.isInteger(size)) throw new Error('a fixed type has no size');
        this.#define(node, place.namespace);
        return this.#scalar(scalarOf(node, undefined), place, () => input.bytes(size));
      }
      case 'enum': {
        this.#define(node, place.namespace);
        const symbols = Array.isArray(node.symbols) ? node.symbols.map((symbol) => Buffer.from(String(symbol))) : [];
        return this.#scalar(TEXT_SCALAR, place, () => this.#choose(symbols));
      }
      default: {
        const known = this.#named.get(`${place.namespace}.${type}`) ?? this.#named.get(type);
        if (known === undefined) throw new Error(`its schema uses the unknown type ${quote(type)}`);
        return this.#compile(known.node, { ...place, namespace: known.namespace });
      }
    }
  }

  /** Returns the namespace of what lies inside the type. */
  #define(node: Node, outer: string): string {
    const name = String(node.name);
    const stated = typeof node.namespace === 'string' ? node.namespace : outer;
    const fullName = name.includes('.') || stated === '' ? name : `${stated}.${name}`;
    const namespace = fullName.slice(0, Math.max(0, fullName.lastIndexOf('.')));
    this.#named.set(fullName, { node, namespace });
    return namespace;
  }

  #null(): null {
    this.state.count();
    return null;
  }

  #choose<T>(choices: readonly T[]): T {
    const choice = choices[this.input.number()];
    if (choice === undefined) throw new Error('a value is none of those that its enum or union lists');
    return choice;
  }

  #scalar(stored: Scalar, { declared }: Place, take: () => Stored): Decoder {
    const scalar = asDeclared(stored, declared);
    return { type: scalar.type, read: () => this.state.convert(scalar, take()) };
  }

  #array({ items }: Node, place: Place): Decoder {
    const { declared } = place;
    const { type, read } = this.#compile(
      items,
      inside(place, declared?.kind === 'array' ? declared.element : undefined),
    );
    return {
      type: { kind: 'array', element: type },
      read: () => {
        const elements: Value[] = [];
        this.input.items(() => elements.push(read()));
        return elements;
      },
    };
  }

  #map({ values }: Node, place: Place): Decoder {
    const { input, state } = this;
    const declared = place.declared?.kind === 'map' ? place.declared : undefined;
    const key = asDeclared(TEXT_SCALAR, declared?.key);
    const { type, read } = this.#compile(values, inside(place, declared?.value));
    return {
      type: { kind: 'map', key: key.type, value: type },
      read() {
        const map = new Map<Value, Value>();
        input.items(() => {
          state.count();
          state.put(map, state.convert(key, input.bytes()), read());
        });
        return map;
      },
    };
  }

  #record(node: Node, place: Place): Decoder {
    const stored = fieldsOf(node);
    const { declared } = place;
    const declaredFields = declared?.kind === 'row' && declared.fields.length === stored.length ? declared.fields : [];
    const fields = stored.map(({ name, type }, i) => ({
      name: declaredFields[i]?.name ?? name,
      ...this.#compile(type, inside(place, declaredFields[i]?.type)),
    }));
    requireFields(fields);
    return {
      type: { kind: 'row', fields: fields.map(({ name, type }) => ({ name, type })) },
      read: () => fields.map(({ read }) => read()),
    };
  }

  #union(schemas: readonly unknown[], place: Place): Decoder {
    const branches = schemas.map((schema) => this.#compile(schema, place));
    const members = branches.filter(({ type }) => type.kind !== 'null');
    const { type, widen } = unite(members.map((member) => member.type));
    const readers = branches.map((branch) => {
      const member = members.indexOf(branch);
      return member < 0 || widen === undefined ? branch.read : () => widen(branch.read(), member);
    });
    return { type, nullable: members.length < branches.length, read: () => this.#choose(readers)() };
  }
}

/** One type that holds the values of all. Failing that it is a row, of which one field is set. */
function unite(types: readonly DataType[]): { type: DataType; widen?: (value: Value, member: number) => Value } {
  const names = [...new Set(types.map(typeName))].sort().join();
  if (types.length === 0 || names === typeName(types[0]!)) return { type: types[0] ?? { kind: 'null' } };
  if (names === 'double,float') return { type: { kind: 'double' } };
  if (names === 'bigint,int') return { type: { kind: 'bigint' }, widen: (value) => BigInt(value as number | bigint) };
  return {
    type: { kind: 'row', fields: types.map((type, i) => ({ name: `member${i}`, type })) },
    widen: (value, member) => types.map((_, i) => (i === member ? value : null)),
  };
}
