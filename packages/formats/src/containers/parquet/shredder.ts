import {
  type ColumnDefinition,
  type DataType,
  formatValue,
  isNested,
  type NestedType,
  type ScalarType,
  type TextColumn,
  type Value,
  type ValueMap,
} from '@weir/core';
import type { SchemaElement } from 'hyparquet-writer';
import type { ClockLayout } from '../clock-layout.js';
import { isClockKind } from '../epoch-time.js';
import { type ChunkSettings, ChunkWriter, type Place } from './chunk-writer.js';
import { STORED_TEXT, type StoredType, storedTypeOf } from './stored-types.js';

interface Leaf {
  readonly place: Place;
  chunk: ChunkWriter;
}

type Shred = (value: Value, repetition: number) => void;

/** Takes the values of one column apart into the levels and values of its leaves. */
export class Shredder {
  /** The column's part of the file's schema. */
  readonly elements: SchemaElement[] = [];
  readonly #leaves: Leaf[] = [];
  readonly #shred: Shred;

  constructor(
    root: SchemaElement,
    private readonly column: ColumnDefinition,
    private readonly layout: ClockLayout,
    private readonly settings: ChunkSettings,
  ) {
    const top = { path: [root], definition: 0, repetition: 0 };
    this.#shred = this.#field(top, column.name, column.type, column.nullable || column.type.kind === 'null');
  }

  add(cells: TextColumn, rows: number): void {
    const nested = isNested(this.column.type);
    for (let row = 0; row < rows; row++) this.#shred(nested ? cells.value(row) : cells.text(row), 0);
  }

  /** Ends the row group, and starts the next. */
  takeChunks(): ChunkWriter[] {
    const chunks = this.#leaves.map(({ chunk }) => chunk);
    for (const leaf of this.#leaves) leaf.chunk = new ChunkWriter(leaf.place, this.settings);
    return chunks;
  }

  #field(parent: Place, name: string, type: DataType, optional = true): Shred {
    const head: SchemaElement = { name, repetition_type: optional ? 'OPTIONAL' : 'REQUIRED' };
    const firstLeaf = this.#leaves.length;
    const shred = isNested(type)
      ? this.#group(parent, head, type)
      : this.#leaf(parent, head, type, storedTypeOf(type, this.layout));
    const markAbsent = this.#absence(parent, firstLeaf);
    return (value, repetition) => (value === null ? markAbsent(repetition) : shred(value, repetition));
  }

  #enter(parent: Place, element: SchemaElement): Place {
    this.elements.push(element);
    return {
      path: [...parent.path, element],
      definition: parent.definition + (element.repetition_type === 'REQUIRED' ? 0 : 1),
      repetition: parent.repetition + (element.repetition_type === 'REPEATED' ? 1 : 0),
    };
  }

  #leaf(parent: Place, head: SchemaElement, type: ScalarType, { element, store }: StoredType): Shred {
    const place = this.#enter(parent, { ...head, ...element });
    const leaf = { place, chunk: new ChunkWriter(place, this.settings) };
    this.#leaves.push(leaf);
    return (value, repetition) =>
      leaf.chunk.add(store(typeof value === 'string' ? value : formatValue(type, value)), place.definition, repetition);
  }

  #group(parent: Place, head: SchemaElement, type: NestedType): Shred {
    if (type.kind === 'row') {
      const place = this.#enter(parent, { ...head, num_children: type.fields.length });
      const fields = type.fields.map((field) => this.#field(place, field.name, field.type));
      return (value, repetition) => fields.forEach((shred, i) => shred((value as Value[])[i]!, repetition));
    }
    const [annotation, name, num_children] =
      type.kind === 'map' ? (['MAP', 'key_value', 2] as const) : (['LIST', 'list', 1] as const);
    const logical_type = { type: annotation };
    const place = this.#enter(parent, { ...head, num_children: 1, converted_type: annotation, logical_type });
    const repeated = this.#enter(place, { name, repetition_type: 'REPEATED', num_children });
    const firstLeaf = this.#leaves.length;
    const shred = type.kind === 'map' ? this.#entry(repeated, type) : this.#field(repeated, 'element', type.element);
    const markEmpty = this.#absence(place, firstLeaf);
    return (value, repetition) => {
      let count = 0;
      for (const item of value as Value[] | ValueMap) shred(item, count++ === 0 ? repetition : repeated.repetition);
      if (count === 0) markEmpty(repetition);
    };
  }

  #entry(repeated: Place, { key, value }: Extract<NestedType, { kind: 'map' }>): Shred {
    const stored = isClockKind(key.kind) || key.kind === 'null' ? STORED_TEXT : storedTypeOf(key, this.layout);
    const shredKey = this.#leaf(repeated, { name: 'key', repetition_type: 'REQUIRED' }, key, stored);
    const shredValue = this.#field(repeated, 'value', value);
    return (entry, repetition) => {
      shredKey((entry as Value[])[0]!, repetition);
      shredValue((entry as Value[])[1]!, repetition);
    };
  }

  /** Notes, in every leaf from the given one on, that nothing below a place is present. */
  #absence({ definition }: Place, firstLeaf: number): (repetition: number) => void {
    const leaves = this.#leaves.slice(firstLeaf);
    return (repetition) => {
      for (const { chunk } of leaves) chunk.add(null, definition, repetition);
    };
  }
}
