import { ascii, defineFormat, JsonReader, RecordError, type RowBuilder, textAsJson } from '@weir/core';
import { z } from 'zod';
import { charsetOption, decodeRecords, KeyMatcher, NO_COLUMN, unknownKeysOption } from './decoding.js';
import { containsAny, encodeRows } from './encoding.js';

const { BACKSLASH, CLOSE_BRACE, OPEN_BRACE, OPEN_BRACKET } = ascii;
const LETTER_U = 0x75;
const hasEscapeLetter = containsAny(Buffer.from('"\\/bfnrt'));
const hasHexDigit = containsAny(Buffer.from('0123456789abcdefABCDEF'));

export const json = defineFormat({
  name: 'json',
  summary: 'One JSON object on each line. Keys are matched to columns, and numbers keep every digit.',
  extension: 'jsonl',
  options: z.strictObject({ unknown_keys: unknownKeysOption, charset: charsetOption }),
  framing: () => ({ keepBlank: false, header: false }),

  decoder(options, schema) {
    const reader = new JsonReader();
    const keys = new KeyMatcher(schema, options.unknown_keys);
    return decodeRecords(schema, options.charset, (builder) => (start, end) => {
      const { data } = builder;
      let hasObject = false;
      try {
        keys.startRecord();
        readMembers(reader.reset(data, start, end), keys, builder);
        hasObject = true;
        reader.finish();
      } catch (error) {
        const isOneObject = !hasObject && data[start] === OPEN_BRACE && data[end - 1] === CLOSE_BRACE;
        if (isOneObject || !(error instanceof RecordError) || error.code !== 'bad_json') throw error;
        throw new RecordError(error.code, `${error.reason} The format takes one object on each line.`);
      }
      keys.endRecord();
    });
  },

  encoder(_options, schema) {
    const keys = schema.columns.map(({ name }, i) => Buffer.from(`${i === 0 ? '{' : ','}${JSON.stringify(name)}:`));
    return encodeRows((out, columns, row) => {
      columns.forEach((column, i) => {
        const text = column.text(row);
        out.bytes(keys[i]!);
        out.text(text === null ? 'null' : textAsJson(column.type, text));
      });
      out.byte(CLOSE_BRACE);
    });
  },
});

function readMembers(reader: JsonReader, keys: KeyMatcher, builder: RowBuilder): void {
  const { data } = builder;
  for (let more = reader.openObject(); more; more = reader.moreMembers()) {
    reader.key();
    const column = keys.columnOf(builder, reader.start, reader.stop, reader.escaped ? reader.text() : undefined);
    if (column !== NO_COLUMN && reader.skipNull()) {
      builder.setNull(column);
      continue;
    }
    reader.value();
    const { start, stop, escaped } = reader;
    if (escaped && column !== NO_COLUMN) {
      builder.setText(column, reader.text());
      continue;
    }
    if (escaped || data[start] === OPEN_BRACE || data[start] === OPEN_BRACKET) requireKnownEscapes(data, start, stop);
    if (column !== NO_COLUMN) builder.setBytes(column, start, stop);
  }
}

/** The reader checks escapes only in the strings that it turns into text. */
function requireKnownEscapes(data: Buffer, start: number, end: number): void {
  for (let at = start; at < end; at++) {
    if (data[at] !== BACKSLASH || hasEscapeLetter(data, ++at, at + 1)) continue;
    let known = data[at] === LETTER_U;
    for (let digit = at + 1; known && digit <= at + 4; digit++) known = hasHexDigit(data, digit, digit + 1);
    if (!known) throw new RecordError('bad_json', 'A string has an unknown escape. Write a backslash twice.');
  }
}
