// What the sheets of a workbook share: their names, the table of strings, and the styles that mark dates.
import { posix } from 'node:path';
import { DataError } from '../../errors';
import { damaged, type Archive, type XmlHandler } from './archive';

export interface Sheet {
  name: string;
  path: string;
  isHidden: boolean;
}

export interface Workbook {
  sheets: Sheet[];
  strings: string[];
  /** For each style, whether it shows a number as a date or a time. */
  isDateStyle: boolean[];
  /** The day that a date of 0 stands for, in milliseconds since 1970. */
  epoch: number;
}

/** Other zip files, by a part that they hold. */
const OTHER_ARCHIVES: [RegExp, string][] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb), and cannot be read. Save it as .xlsx or CSV.'],
  [/^content\.xml$/, 'an OpenDocument file (.ods), and cannot be read. Save it as .xlsx or CSV.'],
  [
    /\.npy$/,
    'a NumPy .npz archive, and cannot be read. Save each array with numpy.save, or a sparse matrix with scipy.io.mmwrite.',
  ],
  [/^/, 'a zip archive, not a workbook. Unpack it, and name the data file within.'],
];

/** Gathers the text of `<t>` elements, but not that of the phonetic guides among them. */
export class RichText {
  private value = '';
  private isText = false;
  private isGuide = false;

  toggle(name: string, isOpen: boolean): void {
    if (name === 't') this.isText = isOpen;
    else if (name === 'rPh') this.isGuide = isOpen;
  }

  add(text: string): void {
    if (this.isText && !this.isGuide) this.value += text;
  }

  take(): string {
    const text = this.value.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
    this.value = '';
    return text.trim();
  }
}

/** The parts that `path` refers to, with the last word of each one's type. */
async function readRelations(archive: Archive, path: string): Promise<{ id: string; type: string; path: string }[]> {
  const { dir, base } = posix.parse(path);
  const relations: { id: string; type: string; path: string }[] = [];
  const open: XmlHandler['open'] = (name, { Id = '', Type = '', Target = '' }) => {
    if (name === 'Relationship')
      relations.push({ id: Id, type: posix.basename(Type), path: posix.resolve('/', dir, Target).slice(1) });
  };
  const part = posix.join(dir, '_rels', `${base}.rels`);
  if (archive.has(part)) await archive.parse(part, { open });
  return relations;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main =
    (await readRelations(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  if (!/workbook[^/]*\.xml$/i.test(main) || !archive.has(main)) {
    const paths = [...archive.entries.keys(), ''];
    throw new DataError(`This file is ${OTHER_ARCHIVES.find(([part]) => paths.some((path) => part.test(path)))?.[1]}`);
  }
  const relations = await readRelations(archive, main);
  const workbook: Workbook = { sheets: [], strings: [], isDateStyle: [], epoch: Date.UTC(1899, 11, 30) };
  await archive.parse(main, {
    open(name, attributes) {
      if (name === 'workbookPr' && /^(1|true)$/.test(attributes.date1904)) workbook.epoch = Date.UTC(1904, 0, 1);
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const path = relations.find((relation) => relation.id === id && relation.type === 'worksheet')?.path;
      if (path)
        workbook.sheets.push({ name: attributes.name ?? '', path, isHidden: /hidden/i.test(attributes.state ?? '') });
    },
  });
  if (workbook.sheets.length === 0) throw damaged('it has no sheet');
  for (const { type, path } of relations.filter(({ path }) => archive.has(path))) {
    if (type === 'sharedStrings') await archive.parse(path, stringsReader(workbook.strings));
    if (type === 'styles') await archive.parse(path, stylesReader(workbook.isDateStyle));
  }
  return workbook;
}

function stringsReader(strings: string[]): XmlHandler {
  const rich = new RichText();
  return {
    open: (name) => rich.toggle(name, true),
    text: (text) => rich.add(text),
    close(name) {
      rich.toggle(name, false);
      if (name === 'si') strings.push(rich.take());
    },
  };
}

function stylesReader(isDateStyle: boolean[]): XmlHandler {
  const codes = new Map<number, string>();
  let isInCellStyles = false;
  return {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId);
      if (name === 'numFmt' && !codes.has(id)) codes.set(id, formatCode);
      else if (name === 'cellXfs') isInCellStyles = true;
      else if (name === 'xf' && isInCellStyles) isDateStyle.push(isDateFormat(id, codes.get(id)));
    },
    close(name) {
      if (name === 'cellXfs') isInCellStyles = false;
    },
  };
}

/** Formats with no code are built in, and ECMA-376 lists those that are dates. */
function isDateFormat(id: number, code?: string): boolean {
  if (code === undefined)
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ''));
}
