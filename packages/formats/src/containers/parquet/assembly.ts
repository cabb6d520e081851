import { type ColumnDefinition, type DataType, isNested, MAX_TYPE_DEPTH, type Value } from '@weir/core';
import type { SchemaTree } from 'hyparquet';
import type { Declaration } from '../declarations.js';
import { RowState } from '../piece-builder.js';
import { asDeclared } from '../stored-scalars.js';
import { requireFields } from '../unreadable.js';
import { LeafCursor } from './leaf-cursor.js';
import { scalarOf } from './scalars.js';

interface Assembler {
  readonly type: DataType;
  readonly read: () => Value;
}

/** A node of the schema, with the levels at which it is present. */
interface Place {
  readonly node: SchemaTree;
  readonly path: SchemaTree[];
  readonly definition: number;
  readonly repetition: number;
  readonly offset: number | undefined;
}

function childOf(parent: Place, node: SchemaTree): Place {
  if (parent.path.length > 2 * MAX_TYPE_DEPTH + 1) throw new Error(`it nests more than ${MAX_TYPE_DEPTH} deep`);
  const { repetition_type: repeats } = node.element;
  return {
    node,
    path: [...parent.path, node],
    definition: parent.definition + (repeats === 'REQUIRED' ? 0 : 1),
    repetition: parent.repetition + (repeats === 'REPEATED' ? 1 : 0),
    offset: parent.offset,
  };
}

/** Puts the values of a file's columns together from the levels of their leaves. */
export class Assembly {
  readonly state = new RowState();
  /** In the order of a row group's chunks. */
  readonly leaves: LeafCursor[] = [];
  readonly columns: ColumnDefinition[] = [];
  readonly readers: (() => Value)[] = [];

  constructor(root: SchemaTree, declarations: ReadonlyMap<string, Declaration>) {
    // Some writers mark the root as repeated, which adds no level.
    const path: SchemaTree[] = [{ ...root, element: { name: root.element.name, repetition_type: 'REQUIRED' } }];
    for (const node of root.children) {
      const { name, repetition_type } = node.element;
      const declared = declarations.get(name);
      const top = { node: root, path, definition: 0, repetition: 0, offset: declared?.offset };
      const { type, read } = this.#field(childOf(top, node), declared?.type);
      this.columns.push({ name, type, nullable: repetition_type === 'OPTIONAL' || type.kind === 'null' });
      this.readers.push(read);
    }
    requireFields(this.columns);
  }

  #field(place: Place, declared: DataType | undefined): Assembler {
    const { repetition_type } = place.node.element;
    if (repetition_type === 'REPEATED') return this.#array(place, () => this.#content(place, undefined));
    const firstLeaf = this.leaves.length;
    const { type, read } = this.#content(place, declared);
    if (repetition_type === 'REQUIRED') return { type, read };
    const skipIfAbsent = this.#skipper(place, firstLeaf);
    return { type, read: () => (skipIfAbsent() ? null : read()) };
  }

  #content(place: Place, declared: DataType | undefined): Assembler {
    const { element, children } = place.node;
    if (children.length === 0 && element.type !== undefined) return this.#leaf(place, declared);
    const annotation = element.logical_type?.type ?? element.converted_type;
    if (children.length === 1 && children[0]!.element.repetition_type === 'REPEATED') {
      const repeated = childOf(place, children[0]!);
      if (annotation === 'LIST') return this.#list(place, repeated, declared);
      if (annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') return this.#map(repeated, declared);
    }
    const declaredFields = declared?.kind === 'row' ? declared.fields : [];
    const fields = children.map((child) => {
      const { name } = child.element;
      return { name, ...this.#field(childOf(place, child), declaredFields.find((field) => field.name === name)?.type) };
    });
    requireFields(fields);
    return {
      type: { kind: 'row', fields: fields.map(({ name, type }) => ({ name, type })) },
      read: () => fields.map(({ read }) => read()),
    };
  }

  #leaf({ node, path, offset }: Place, declared: DataType | undefined): Assembler {
    const scalar = asDeclared(scalarOf(node.element, offset), declared);
    const leaf = new LeafCursor(path);
    this.leaves.push(leaf);
    return { type: scalar.type, read: () => this.state.convert(scalar, leaf.take()) };
  }

  #list(list: Place, repeated: Place, declared: DataType | undefined): Assembler {
    const { element, children } = repeated.node;
    // In the lists of older writers, the repeated node is itself the element.
    const isElement =
      children.length !== 1 ||
      children[0]!.element.repetition_type === 'REPEATED' ||
      element.name === 'array' ||
      element.name === `${list.node.element.name}_tuple`;
    return this.#array(repeated, () =>
      isElement
        ? this.#content(repeated, undefined)
        : this.#field(childOf(repeated, children[0]!), declared?.kind === 'array' ? declared.element : undefined),
    );
  }

  #map(repeated: Place, declared: DataType | undefined): Assembler {
    const [keyNode, valueNode, ...more] = repeated.node.children;
    if (keyNode === undefined || valueNode === undefined || more.length > 0 || keyNode.children.length > 0) {
      return this.#array(repeated, () => this.#content(repeated, undefined));
    }
    const firstLeaf = this.leaves.length;
    const declaredMap = declared?.kind === 'map' ? declared : undefined;
    const key = this.#field(childOf(repeated, keyNode), declaredMap?.key);
    const value = this.#field(childOf(repeated, valueNode), declaredMap?.value);
    if (isNested(key.type)) throw new Error('the key of a map is repeated');
    const repeat = this.#repeater(repeated, firstLeaf);
    return {
      type: { kind: 'map', key: key.type, value: value.type },
      read: () => {
        const map = new Map<Value, Value>();
        repeat(() => this.state.put(map, key.read(), value.read()));
        return map;
      },
    };
  }

  #array(repeated: Place, compileElement: () => Assembler): Assembler {
    const firstLeaf = this.leaves.length;
    const { type, read } = compileElement();
    const repeat = this.#repeater(repeated, firstLeaf);
    return {
      type: { kind: 'array', element: type },
      read() {
        const elements: Value[] = [];
        repeat(() => elements.push(read()));
        return elements;
      },
    };
  }

  #repeater(repeated: Place, firstLeaf: number): (readOne: () => void) => void {
    const leaf = this.leaves[firstLeaf]!;
    const skipIfAbsent = this.#skipper(repeated, firstLeaf);
    return (readOne) => {
      if (skipIfAbsent()) return;
      do readOne();
      while (leaf.repetition === repeated.repetition);
    };
  }

  /** A node that is absent has one entry in each leaf below it. */
  #skipper({ definition }: Place, firstLeaf: number): () => boolean {
    const leaves = this.leaves.slice(firstLeaf);
    const first = leaves[0]!;
    return () => {
      if (first.definition >= definition) return false;
      for (const leaf of leaves) leaf.skip();
      this.state.count();
      return true;
    };
  }
}
