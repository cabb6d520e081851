import { ascii, JsonReader } from '@weir/core';
import { Seen, Shape, Trait } from './shape.js';

/** What nests deeper is kept as JSON text. */
const MOST_DEPTH = 16;

/** Adds a JSON value that is known to be well formed. Strings inside arrays and objects stay strings. */
export function addJson(shape: Shape, data: Buffer, start: number, end: number, depth = 0): void {
  const first = data[start];
  const reader = new JsonReader().reset(data, start, end);
  const addNext = (inner: Shape): void => {
    if (reader.skipNull()) return;
    reader.value();
    if (data[reader.start - 1] === ascii.QUOTE || depth === MOST_DEPTH) inner.seen |= Seen.text;
    else addJson(inner, data, reader.start, reader.stop, depth + 1);
  };
  if (first === ascii.OPEN_BRACKET) {
    shape.seen |= Seen.array;
    for (let more = reader.openArray(); more; more = reader.moreElements()) addNext((shape.element ??= new Shape()));
  } else if (first === ascii.OPEN_BRACE) {
    shape.seen |= Seen.object;
    for (let more = reader.openObject(); more; more = reader.moreMembers()) {
      reader.key();
      addNext(shape.field(reader.text()));
    }
  } else if (first! > ascii.COLON) shape.seen |= Seen.boolean;
  else {
    shape.traits |= Trait.fromJson;
    shape.addNumber(data.toString('latin1', start, end));
  }
}
