import { ascii, ByteWriter, quote, suggest, type TableSchema } from '@weir/core';
import type { ByteFile } from '../../containers/container.js';
import { explainUnreadable } from '../../containers/unreadable.js';
import type { Examination } from '../examination.js';
import { fileError } from '../file-error.js';
import { findGrid, HEAD_ROWS, type HeadRow, namesCounter, withoutComments } from '../grid.js';
import type { ChunkRange, FileLayout, RecordChunk, SheetLayout } from '../layout.js';
import { type SheetRow, sheetRows, writeRow } from './sheet-rows.js';
import { openWorkbook, type Sheet, type Workbook } from './workbook.js';

const ROWS_OF_FULL_SHEET = 1_048_576;
/** Spreadsheets put this part into every file that they save. */
const PROPERTIES = 'docProps/app.xml';

/** Undefined if the sheet is empty. */
export async function sheetLayout(examination: Examination): Promise<FileLayout | undefined> {
  const { file, options, known, warn } = examination;
  try {
    const workbook = await openWorkbook(file);
    const start = { offset: 0, line: (options.skip_lines ?? 0) + 1 };
    const candidates =
      options.sheet === undefined ? visibleSheets(workbook) : [chosenSheet(workbook, options.sheet, file)];
    const heads: SheetHead[] = [];
    for (const sheet of candidates)
      heads.push({ sheet, rows: withoutComments(await headRows(workbook, sheet, start.line), options) });
    const { sheet, rows } = likeliest(heads, known?.schema);
    const others = heads.filter((head) => head.sheet !== sheet && head.rows.length > 0);
    if (others.length > 0) {
      const names = others.map((head) => quote(head.sheet.name)).join(', ');
      warn(
        `${file.name}: The sheet ${quote(sheet.name)} is read. It also has ${names}. The format's sheet chooses one.`,
      );
    }
    const isPlain = workbook.archive.sizeOf(PROPERTIES) === undefined;
    const grid = findGrid({ rows, start, unit: 'row', isPlain }, examination);
    return (
      grid && { kind: 'sheet', sheet: workbook.sheets.indexOf(sheet), runsOn: options.sheet === undefined, ...grid }
    );
  } catch (error) {
    throw explainUnreadable(file, 'xlsx', error);
  }
}

interface SheetHead {
  readonly sheet: Sheet;
  readonly rows: readonly HeadRow[];
}

/** The first sheet that names most of the known columns, or else the first that is more than a cover page. */
function likeliest(heads: readonly SheetHead[], known: TableSchema | undefined): SheetHead {
  const countNames = namesCounter(known);
  const scores = heads.map(({ rows }) => {
    const isTable = rows.some(({ fields }) => fields.filter((field) => field !== '').length > 1);
    return 4 * Math.max(0, ...rows.map(countNames)) + (isTable ? 2 : Math.min(1, rows.length));
  });
  return heads[scores.indexOf(Math.max(...scores))]!;
}

function visibleSheets({ sheets }: Workbook): readonly Sheet[] {
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  return visible.length > 0 ? visible : sheets;
}

/** A name wins over a number, since sheets are often named for years. */
function chosenSheet({ sheets }: Workbook, wanted: string | number, file: ByteFile): Sheet {
  const text = String(wanted);
  const sheet =
    sheets.find(({ name }) => name.trim().toLowerCase() === text.trim().toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (sheet !== undefined) return sheet;
  const fix = suggest(
    text,
    sheets.map(({ name }) => name),
  );
  throw fileError(file.name, { code: 'no_sheet', problem: `It has no sheet ${quote(text)}.`, fix });
}

async function headRows(workbook: Workbook, sheet: Sheet, from: number): Promise<HeadRow[]> {
  const head: HeadRow[] = [];
  for await (const { rows } of sheetRows(workbook, sheet)) {
    for (const row of rows.filter(({ number, cells }) => number >= from && cells.length > 0)) {
      const fields = Array.from({ length: row.cells.at(-1)!.column + 1 }, () => '');
      for (const { column, value } of row.cells) fields[column] = value.toString();
      const out = new ByteWriter();
      writeRow(out, row);
      const next = { offset: 0, line: row.number + 1 };
      if (head.push({ position: row.number, fields, written: out.view().toString(), next }) === HEAD_ROWS) return head;
    }
  }
  return head;
}

/** The rows of a table. One that fills its sheet runs on in the next, if that starts with the same header. */
async function* tableRows(file: ByteFile, layout: SheetLayout): AsyncGenerator<{ rows: SheetRow[]; share: number }> {
  const workbook = await openWorkbook(file);
  for (const [passed, sheet] of workbook.sheets.slice(layout.sheet).entries()) {
    if (passed > 0) {
      const [top] = await headRows(workbook, sheet, 1);
      if (top?.position !== 1 || top.fields.join('\n') !== layout.names.join('\n')) return;
    }
    let last = 0;
    for await (const { rows, share } of sheetRows(workbook, sheet)) {
      last = rows.at(-1)?.number ?? last;
      if (passed === 0) yield { rows, share };
      else {
        const body = rows.filter(({ number }) => number > 1);
        yield { rows: body.map((row) => ({ ...row, number: passed * ROWS_OF_FULL_SHEET + row.number })), share: 1 };
      }
    }
    if (!layout.runsOn || last !== ROWS_OF_FULL_SHEET) return;
  }
}

/** The positions are the numbers of the rows. */
export async function* sheetChunks(
  file: ByteFile,
  layout: SheetLayout,
  range: ChunkRange,
): AsyncGenerator<RecordChunk> {
  let [out, bounds, positions]: [ByteWriter, number[], number[]] = [new ByteWriter(), [], []];
  function* flush(share: number, fault?: RecordChunk['fault']): Generator<RecordChunk> {
    if (positions.length === 0) return;
    yield { data: out.view(), bounds, positions, fault, next: { offset: 0, line: positions.at(-1)! + 1 }, share };
    [out, bounds, positions] = [new ByteWriter(), [], []];
  }
  try {
    for await (const { rows, share } of tableRows(file, layout)) {
      for (const row of rows) {
        if (row.number < range.from.line) continue;
        if (row.fault !== undefined) yield* flush(share);
        const start = out.length;
        writeRow(out, row);
        bounds.push(start, out.length);
        positions.push(row.number);
        out.byte(ascii.LF);
        const isFull = positions.length >= range.maxRecords || out.length >= range.blockBytes;
        if (isFull || row.fault !== undefined) yield* flush(share, row.fault);
      }
    }
  } catch (error) {
    throw explainUnreadable(file, 'xlsx', error);
  }
  yield* flush(1);
}
