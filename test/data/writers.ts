// Writes the binary formats as their specifications describe them.
import { strToU8, zipSync } from 'fflate';

const SETTERS = {
  f8: 'setFloat64',
  f4: 'setFloat32',
  i4: 'setInt32',
  i2: 'setInt16',
  i1: 'setInt8',
  u4: 'setUint32',
  u2: 'setUint16',
  u1: 'setUint8',
  b1: 'setUint8',
};

export function npyHeader(descr: string, shape: string, fortran = false, version = 1) {
  const text =
    `{'descr': ${descr}, 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}), }`.padEnd(117) + '\n';
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(text.length);
  return Buffer.concat([Buffer.from('\x93NUMPY', 'latin1'), Buffer.of(version, 0), length, Buffer.from(text)]);
}

export function npy(
  A: number[][],
  { type = '<f8', fortran = false, version = 1, shape = `${A.length}, ${A[0].length}` } = {},
) {
  const items = fortran ? A[0].flatMap((_, column) => A.map((row) => row[column])) : A.flat();
  const [size, little] = [Number(type[2]), type[0] !== '>'];
  const view = new DataView(new ArrayBuffer(items.length * size));
  items.forEach((item, index) => {
    if (/[iu]8/.test(type)) view.setBigInt64(index * size, BigInt(item), little);
    else view[SETTERS[type.slice(1)]](index * size, item, little);
  });
  return Buffer.concat([npyHeader(`'${type}'`, shape, fortran, version), new Uint8Array(view.buffer)]);
}

export const zip = (parts: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)])), {
    mtime: '2020-01-01',
  });

/** A number, a shared string, a gap, or the attributes and content of a `<c>` element. */
export type Cell = number | string | null | { attributes?: string; xml: string };

const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const relations = (list: [string, string][]) =>
  `<Relationships>${list.map(([type, target], index) => `<Relationship Id="rId${index}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** Style 1 is a built-in date, style 2 a custom date, and style 3 a number with a unit. */
export function xlsx(sheets: Record<string, Cell[][]>, hidden: string[] = []) {
  const strings: string[] = [];
  const cellXml = (cell: Cell, reference: string) => {
    if (cell === null) return '';
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === 'string') return `<c r="${reference}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return `<c r="${reference}" ${cell.attributes ?? ''}>${cell.xml}</c>`;
  };
  const rowXml = (row: Cell[], index: number) =>
    `<row r="${index + 1}">${row.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (index + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = names.map((name, index) => [
    `xl/worksheets/s${index}.xml`,
    `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
  ]);
  return zip({
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook><sheets>${names.map((name, index) => `<sheet name="${name}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="rId${index}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations([
      ...names.map((_, index): [string, string] => ['worksheet', `worksheets/s${index}.xml`]),
      ['sharedStrings', '/xl/sharedStrings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts>' +
      '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    ...Object.fromEntries(parts),
  });
}
