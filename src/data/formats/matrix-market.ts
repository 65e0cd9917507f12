// NIST's Matrix Market exchange format: a banner, comments, a line of sizes, and the entries.
import { DataError, quote } from '../errors';
import { Growing, type Block } from '../growing';
import { checkSize, formatCount } from '../limits';
import { groupBy, sortEntries } from '../rows/entries';
import { locateByRow, type ScanOptions, type Source, type SparseData, type Visit } from '../source';
import { textsOf } from '../table/cells';
import { Scanner } from '../text/scanner';
import type { TextFile } from '../text/text-file';
import { readValue } from './libsvm';
import { HeldMatrix, numberTable } from './number-table';

const DIALECT = { spaces: true, comment: '%' };
const BANNER =
  /^%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern|complex)\s+(general|symmetric|skew-symmetric|hermitian)\b/i;

export const looksLikeMatrixMarket = ([first = '']: string[]): boolean => /^%+\s*MatrixMarket/i.test(first);

interface Header {
  description: string;
  isSparse: boolean;
  isPattern: boolean;
  /** The entry across the diagonal is this times the stored one. 0 in a general matrix. */
  mirror: number;
  rows: number;
  columns: number;
  entries: number;
  /** The line of the sizes. */
  line: number;
}

export async function openMatrixMarket(text: TextFile): Promise<Source> {
  const header = await readHeader(text);
  const { description, columns } = header;
  if (header.isSparse)
    return { kind: 'sparse', description, width: columns, load: (block) => loadCoordinates(text, header, block) };
  return numberTable(description, columns, (visit, options) => scanArray(text, header, visit, options));
}

function readBanner(text: TextFile): Pick<Header, 'description' | 'isSparse' | 'isPattern' | 'mirror'> {
  const [, layout, field, symmetry] = BANNER.exec(text.openingLines()[0]?.toLowerCase() ?? '') ?? [];
  if (!layout || (layout === 'array' && field === 'pattern')) {
    throw new DataError('The first line must be a banner such as "%%MatrixMarket matrix coordinate real general".', {
      line: 1,
    });
  }
  if (field === 'complex')
    throw new DataError('This Matrix Market file holds complex numbers. Save a real matrix.', { line: 1 });
  return {
    description: `Matrix Market (${layout}, ${field}, ${symmetry})`,
    isSparse: layout === 'coordinate',
    isPattern: field === 'pattern',
    mirror: symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? -1 : 1,
  };
}

async function readHeader(text: TextFile): Promise<Header> {
  const banner = readBanner(text);
  const { isSparse, mirror } = banner;
  let [sizes, line]: [number[], number] = [[], 1];
  const takeSizes = (row: Scanner): boolean => {
    [sizes, line] = [textsOf(row).map((size) => (/^\d+$/.test(size) ? Number(size) : NaN)), row.line];
    return false;
  };
  await Scanner.scan(text, DIALECT, takeSizes, true);
  const [rows, columns] = sizes;
  if (sizes.length !== (isSparse ? 3 : 2) || sizes.includes(NaN) || rows === 0 || columns === 0) {
    throw new DataError(
      `A line must give the numbers of rows${isSparse ? ', columns and entries' : ' and columns'}, with at least one row and one column.`,
      { line },
    );
  }
  if (mirror !== 0 && rows !== columns)
    throw new DataError(`A symmetric matrix must be square, but this is ${rows} × ${columns}.`, { line });
  const entries = sizes[2] ?? (mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2);
  checkSize({ rows, columns, nonzeros: isSparse ? entries : undefined }, { line });
  const header = { ...banner, rows, columns, entries, line };
  // An entry takes two bytes at the least.
  if (2 * entries > (text.input.contentSize ?? Infinity)) throw wrongCount(header, 'is too short for them', line);
  return header;
}

function wrongCount({ entries }: Header, fact: string, line: number): DataError {
  return new DataError(
    `The header promises ${formatCount(entries)} entries, but the file ${fact}. It is cut short, or the sizes are wrong.`,
    { line },
  );
}

/** Gives each entry to `take`, and checks their number. */
async function scanEntries(
  text: TextFile,
  header: Header,
  take: (entry: Scanner) => void,
  quiet?: boolean,
): Promise<void> {
  const cells = !header.isSparse ? 1 : header.isPattern ? 2 : 3;
  let [count, line] = [0, header.line];
  const visit = (row: Scanner): void => {
    if (row.line <= header.line) return;
    line = row.line;
    if (row.length !== cells) {
      const parts = ['one value', 'a row and a column', 'a row, a column and a value'][cells - 1];
      throw new DataError(`Each line must hold ${parts}, but this is ${quote(textsOf(row).join(' '))}.`, { line });
    }
    if (++count > header.entries)
      throw new DataError(
        `Here are more entries than the ${formatCount(header.entries)} that the header promises. Correct the sizes.`,
        { line },
      );
    take(row);
  };
  await Scanner.scan(text, DIALECT, visit, quiet);
  if (count < header.entries) throw wrongCount(header, `has ${formatCount(count)}`, line);
}

/** Entries come column after column, and of a symmetric matrix only those of the lower triangle. */
async function scanArray(text: TextFile, header: Header, visit: Visit, options?: ScanOptions): Promise<void> {
  const { rows, columns, mirror } = header;
  const matrix = new HeldMatrix(rows, columns, options);
  const topOf = (column: number): number => (mirror === 0 ? 0 : mirror === 1 ? column : column + 1);
  let [row, column] = [topOf(0), 0];
  const take = (entry: Scanner): void => {
    const value = readValue(entry, 0);
    matrix.set(row, column, value);
    if (mirror !== 0) matrix.set(column, row, mirror * value);
    if (++row === rows) row = topOf(++column);
  };
  await scanEntries(text, header, take, options?.quiet);
  if (mirror === -1) for (let index = 0; index < rows; index++) matrix.set(index, index, 0);
  await matrix.visitRows(visit, text.input);
}

async function loadCoordinates(text: TextFile, header: Header, block: Block): Promise<SparseData> {
  const { rows, columns, mirror } = header;
  const [rowOf, columnOf, valueOf] = [new Growing(Uint32Array), new Growing(Uint32Array), new Growing(Float64Array)];
  const add = (row: number, column: number, value: number): void => {
    rowOf.push(row);
    columnOf.push(column);
    valueOf.push(value);
  };
  await scanEntries(text, header, (entry) => {
    const row = readIndex(entry, 0, rows);
    const column = readIndex(entry, 1, columns);
    const value = header.isPattern ? 1 : readValue(entry, 2);
    add(row, column, value);
    if (mirror !== 0 && row !== column) add(column, row, mirror * value);
  });

  checkSize({ rows, columns, nonzeros: rowOf.length });
  const [indices, values] = [new Uint32Array(rowOf.length), block.reserve(rowOf.length)];
  const [listedColumns, listedValues] = [columnOf.view(), valueOf.view()];
  const starts = groupBy(rowOf.view(), rows, (entry, place) => {
    indices[place] = listedColumns[entry];
    values[place] = listedValues[entry];
  });
  for (let row = 0; row < rows; row++) {
    const repeated = sortEntries(indices, values, starts[row], starts[row + 1]);
    if (repeated === undefined) continue;
    const cure = mirror === 0 ? 'Keep one, or add them up.' : 'A symmetric file lists only one triangle.';
    throw new DataError(`The entry in row ${row + 1}, column ${repeated + 1} is given twice. ${cure}`);
  }
  return { columns, starts, indices, locate: locateByRow };
}

/** From 0. */
function readIndex(entry: Scanner, cell: number, size: number): number {
  const index = entry.number(cell);
  if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
  throw new DataError(
    `The ${cell === 0 ? 'row' : 'column'} ${quote(entry.text(cell))} is not a whole number from 1 to ${size}.`,
    {
      line: entry.line,
      column: cell + 1,
    },
  );
}
