import { ascii, defineFormat, JsonReader, textAsJson } from '@weir/core';
import { z } from 'zod';
import { charsetOption, decodeRecords, KeyMatcher, NO_COLUMN, unknownKeysOption } from './decoding.js';
import { encodeRows } from './encoding.js';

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
      reader.reset(builder.data, start, end);
      keys.startRecord();
      for (let more = reader.openObject(); more; more = reader.moreMembers()) {
        reader.key();
        const column = keys.columnOf(builder, reader.start, reader.stop, reader.escaped ? reader.text() : undefined);
        if (column === NO_COLUMN) reader.value();
        else if (reader.skipNull()) builder.setNull(column);
        else {
          reader.value();
          if (reader.escaped) builder.setText(column, reader.text());
          else builder.setBytes(column, reader.start, reader.stop);
        }
      }
      reader.finish();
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
      out.byte(ascii.CLOSE_BRACE);
    });
  },
});
