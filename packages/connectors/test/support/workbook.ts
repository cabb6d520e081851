import { crc32, deflateRawSync } from 'node:zlib';

/** A zip file of these parts. */
export function zipOf(parts: Record<string, string | Buffer>): Buffer {
  const [bodies, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(parts)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes, { level: 6 });
    const fields = [
      short(20),
      short(0),
      short(8),
      long(0),
      long(crc32(bytes)),
      long(packed.length),
      long(bytes.length),
      short(name.length),
      short(0),
    ];
    const body = Buffer.concat([long(0x04034b50), ...fields, name, packed]);
    directory.push(Buffer.concat([long(0x02014b50), short(20), ...fields, Buffer.alloc(10), long(offset), name]));
    bodies.push(body);
    offset += body.length;
  }
  const [listing, count] = [Buffer.concat(directory), short(directory.length)];
  return Buffer.concat([
    ...bodies,
    listing,
    long(0x06054b50),
    long(0),
    count,
    count,
    long(listing.length),
    long(offset),
    short(0),
  ]);
}

const short = (value: number) => Buffer.of(value, value >>> 8);
const long = (value: number) => Buffer.concat([short(value), short(value >>> 16)]);

export interface WorkbookParts {
  /** The rows of each sheet, as XML. */
  readonly sheets: Record<string, string>;
  readonly strings?: readonly string[];
  /** The number format of each style after the first: a code, or the id of a built-in one. */
  readonly formats?: readonly (string | number)[];
  readonly is1904?: boolean;
}

export function workbookOf({ sheets, strings = [], formats = [], is1904 = false }: WorkbookParts): Buffer {
  const relation = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="urn:x/${kind}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const related = names.map((_, i) => relation(`s${i}`, 'worksheet', `/xl/s${i}.xml`)).join('');
  const listed = names.map((name, i) => `<sheet name="${name}" r:id="s${i}"/>`).join('');
  const codes = formats.map((code, i) =>
    typeof code === 'string' ? `<numFmt numFmtId="${200 + i}" formatCode='${code}'/>` : '',
  );
  const styles = formats.map((code, i) => `<xf numFmtId="${typeof code === 'string' ? 200 + i : code}"/>`);
  return zipOf({
    '_rels/.rels': `<Relationships>${relation('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(is1904)}"/><sheets>${listed}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related}${relation('t', 'sharedStrings', 't.xml')}${relation('y', 'styles', 'y.xml')}</Relationships>`,
    'xl/t.xml': `<x:sst>${strings.map((xml) => `<x:si>${xml}</x:si>`).join('')}</x:sst>`,
    'xl/y.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [`xl/s${i}.xml`, `<worksheet><sheetData>${sheets[name]!}</sheetData></worksheet>`]),
    ),
  });
}

/** A row of cells. A number is a number, and text is text unless it is a cell's XML. */
export function row(cells: readonly (string | number)[], number?: number): string {
  const xml = cells.map((cell) => {
    if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
    return cell.startsWith('<c') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  });
  return `<row${number === undefined ? '' : ` r="${number}"`}>${xml.join('')}</row>`;
}
