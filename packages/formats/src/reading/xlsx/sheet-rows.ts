import { ascii, type ByteWriter, MAX_RECORD_BYTES, quote, type Rejection } from '@weir/core';
import { numberCell } from './number-formats.js';
import type { Sheet, Workbook } from './workbook.js';
import { type Attributes, RichText, walkXml, type XmlHandler } from './xml.js';

const MOST_COLUMNS = 16_384;
const LETTER_A = 0x41;

/** Text is held as bytes, and any other value as its plain spelling. */
interface Cell {
  readonly column: number;
  readonly value: Buffer | string;
}

export interface SheetRow {
  readonly number: number;
  readonly cells: Cell[];
  bytes: number;
  fault?: Rejection;
}

/** The rows of a sheet, a few at a time, with the share of it that has been read. */
export async function* sheetRows(
  workbook: Workbook,
  sheet: Sheet,
): AsyncGenerator<{ rows: SheetRow[]; share: number }> {
  const collector = new RowCollector(workbook);
  for await (const share of walkXml(workbook.archive, sheet.path, collector))
    yield { rows: collector.rows.splice(0), share };
}

/** Writes a row as delimited text, in which only text is quoted. */
export function writeRow(out: ByteWriter, { cells }: SheetRow): void {
  let at = 0;
  for (const { column, value } of cells) {
    for (; at < column; at++) out.byte(ascii.COMMA);
    if (typeof value === 'string') {
      out.text(value);
      continue;
    }
    out.byte(ascii.QUOTE);
    if (value.includes(ascii.QUOTE)) out.text(value.toString().replaceAll('"', '""'));
    else out.bytes(value);
    out.byte(ascii.QUOTE);
  }
}

class RowCollector implements XmlHandler {
  readonly rows: SheetRow[] = [];
  readonly #text = new RichText();
  #row: SheetRow = { number: 0, cells: [], bytes: 0 };
  #column = -1;
  #cell: Attributes = {};
  #hasFormula = false;
  #hasValue = false;

  constructor(private readonly workbook: Workbook) {}

  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      const column = attributes.r === undefined ? this.#column + 1 : columnOf(attributes.r);
      if (column <= this.#column || column >= MOST_COLUMNS)
        throw new Error(`a cell of row ${this.#row.number} is out of place`);
      this.#column = column;
      this.#cell = attributes;
      this.#hasFormula = this.#hasValue = false;
      this.#text.take();
    } else if (name === 'row') {
      const number = Number(attributes.r ?? this.#row.number + 1);
      if (!Number.isSafeInteger(number) || number <= this.#row.number)
        throw new Error(`the row after row ${this.#row.number} is out of place`);
      this.#row = { number, cells: [], bytes: 0 };
      this.#column = -1;
    } else if (name === 'f') this.#hasFormula = true;
    else {
      this.#hasValue ||= name === 'v' || name === 'is';
      this.#text.pass(name, true);
    }
  }

  text(text: string): void {
    this.#text.add(text);
  }

  close(name: string): void {
    if (name === 'c') this.#endCell(this.#text.take());
    else if (name === 'row') this.rows.push(this.#row);
    else this.#text.pass(name, false);
  }

  #endCell(stored: string): void {
    const row = this.#row;
    const value = this.#hasValue ? this.#valueOf(stored) : undefined;
    if (value === undefined && this.#hasFormula) {
      const cell = this.#cell.r === undefined ? `cell ${this.#column + 1}` : quote(this.#cell.r);
      const reason = `The formula in ${cell} has no stored result. Open the file in a spreadsheet and save it.`;
      row.fault ??= { code: 'no_result', reason };
    }
    // More than a record can hold is enough to have it refused.
    if (value === undefined || row.bytes > MAX_RECORD_BYTES) return;
    row.cells.push({ column: this.#column, value });
    row.bytes += value.length;
  }

  #valueOf(stored: string): Cell['value'] | undefined {
    const { strings, meanings, is1904 } = this.workbook;
    const { t: type = 'n', s: style = '0' } = this.#cell;
    if (type === 'inlineStr' || type === 'str') return Buffer.from(stored);
    const trimmed = stored.trim();
    if (trimmed === '') return undefined;
    if (type === 's') return strings.get(Number(trimmed));
    if (type === 'b') return String(trimmed === '1' || trimmed === 'true');
    // An error such as #DIV/0!, or a date in ISO 8601.
    if (type !== 'n') return Buffer.from(trimmed);
    const { text, isText } = numberCell(trimmed, meanings[Number(style)] ?? 'number', is1904);
    return isText ? Buffer.from(text) : text;
  }
}

/** From an address such as `AB12`, counting from 0. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= LETTER_A; at++) column = 26 * column + (address.charCodeAt(at) & 0x1f);
  return column - 1;
}
