import {
  ascii,
  ByteWriter,
  NULL_CELL,
  quote,
  RecordError,
  type RejectRow,
  type RowBatch,
  type TableSchema,
} from '@weir/core';
import { cellFit } from './cell-fit.js';
import type { TargetColumn } from './target-table.js';

const { BACKSLASH, CR, LF, TAB } = ascii;
const NULL_LETTER = 0x4e;
const FORBIDDEN = 1;

/** What follows the backslash for each byte that COPY's text format escapes, and 0 for the others. */
const ESCAPES = new Uint8Array(256);
ESCAPES[0] = FORBIDDEN;
ESCAPES[BACKSLASH] = BACKSLASH;
ESCAPES[TAB] = 0x74;
ESCAPES[LF] = 0x6e;
ESCAPES[CR] = 0x72;

/** A batch in COPY's text format. */
export interface CopyChunk {
  readonly batch: RowBatch;
  readonly data: Buffer;
  /** Where each row starts, and then where the last one ends. A rejected row has no bytes. */
  readonly offsets: Uint32Array;
}

export function copyEncoder(
  schema: TableSchema,
  targets: readonly TargetColumn[],
  reject: RejectRow,
): (batch: RowBatch) => CopyChunk {
  const fits = schema.columns.map(({ type }, i) => cellFit(type, targets[i]!));
  return (batch) => {
    const columns = batch.columns.map((column) => column.asText());
    const out = new ByteWriter(Math.ceil(1.1 * batch.byteLength) + 2 * batch.length * columns.length);
    const offsets = new Uint32Array(batch.length + 1);
    for (let row = 0; row < batch.length; row++) {
      let i = 0;
      try {
        for (; i < columns.length; i++) {
          const column = columns[i]!;
          const start = column.start(row);
          const end = column.end(row);
          if (start === NULL_CELL) writeNull(out);
          else if (end - start <= fits[i]!.safeBytes) writeCell(out, column.data, start, end);
          else {
            const converted = Buffer.from(fits[i]!.convert(column.text(row)!));
            writeCell(out, converted, 0, converted.length);
          }
        }
        out.data[out.length - 1] = LF;
      } catch (error) {
        if (!(error instanceof RecordError)) throw error;
        out.length = offsets[row]!;
        reject(batch, row, { code: 'unfit_value', reason: `Column ${quote(targets[i]!.name)}: ${error.reason}` });
      }
      offsets[row + 1] = out.length;
    }
    return { batch, data: out.view(), offsets };
  };
}

function writeNull(out: ByteWriter): void {
  out.byte(BACKSLASH);
  out.byte(NULL_LETTER);
  out.byte(TAB);
}

function writeCell(out: ByteWriter, source: Buffer, start: number, end: number): void {
  out.reserve(2 * (end - start) + 1);
  const { data } = out;
  let at = out.length;
  for (let i = start; i < end; i++) {
    const byte = source[i]!;
    const escape = ESCAPES[byte]!;
    if (escape === 0) {
      data[at++] = byte;
    } else {
      if (escape === FORBIDDEN) throw new RecordError('unfit_value', 'Postgres cannot hold the NUL character in text.');
      data[at++] = BACKSLASH;
      data[at++] = escape;
    }
  }
  data[at] = TAB;
  out.length = at + 1;
}
