import { posix } from 'node:path';
import type { ByteFile } from '../../containers/container.js';
import { Archive } from './archive.js';
import { builtInMeaning, type Meaning, meaningOf } from './number-formats.js';
import { SharedStrings } from './shared-strings.js';
import { readXml } from './xml.js';

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly Sheet[];
  readonly strings: SharedStrings;
  /** For each style of a cell. */
  readonly meanings: readonly Meaning[];
  readonly is1904: boolean;
}

interface Relation {
  readonly id: string;
  readonly kind: string;
  readonly path: string;
}

export async function openWorkbook(file: ByteFile): Promise<Workbook> {
  const archive = await Archive.open(file);
  const main = (await relationsOf(archive, '')).find(({ kind }) => kind === 'officeDocument')?.path;
  if (main?.endsWith('.xml') !== true)
    throw new Error('it is a zip file with no workbook in it. Unpack it, or save it as xlsx');
  const relations = await relationsOf(archive, main);
  const pathOf = (wanted: string): string | undefined => relations.find(({ kind }) => kind === wanted)?.path;
  const worksheets = new Map(relations.filter(({ kind }) => kind === 'worksheet').map(({ id, path }) => [id, path]));
  const sheets: Sheet[] = [];
  let is1904 = false;
  await readXml(archive, main, {
    open(name, attributes) {
      if (name === 'workbookPr') is1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
      if (name !== 'sheet') return;
      const path = worksheets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      const isHidden = (attributes.state ?? 'visible') !== 'visible';
      if (path !== undefined) sheets.push({ name: attributes.name ?? '', path, isHidden });
    },
  });
  if (sheets.length === 0) throw new Error('it has no sheet');
  const meanings = await meaningsOf(archive, pathOf('styles'));
  return { archive, sheets, is1904, meanings, strings: await SharedStrings.read(archive, pathOf('sharedStrings')) };
}

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const folder = posix.dirname(`/${part}`);
  const path = posix.join(folder, '_rels', `${posix.basename(part)}.rels`).slice(1);
  const relations: Relation[] = [];
  if (archive.sizeOf(path) === undefined) return relations;
  await readXml(archive, path, {
    open(name, { Id: id = '', Type: type = '', Target: target = '' }) {
      if (name === 'Relationship')
        relations.push({ id, kind: posix.basename(type), path: posix.resolve(folder, target).slice(1) });
    },
  });
  return relations;
}

async function meaningsOf(archive: Archive, path: string | undefined): Promise<Meaning[]> {
  if (path === undefined || archive.sizeOf(path) === undefined) return [];
  const custom = new Map<number, Meaning>();
  const formats: number[] = [];
  let list = '';
  await readXml(archive, path, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') custom.set(Number(numFmtId), meaningOf(formatCode));
      else if (name === 'xf' && list === 'cellXfs') formats.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return formats.map((id) => custom.get(id) ?? builtInMeaning(id));
}
