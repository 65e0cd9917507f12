// Finds the header and the columns among the first rows of a text file or a sheet.
import { DataError, plural, quoteList } from '../errors';
import type { Columns } from '../source';
import { isNumber } from './cells';
import { countOf, isComment, isWord, Shape, withoutComments, type TextRow } from './shape';

export interface Layout extends Columns {
  headerLine?: number;
  firstLine: number;
  /** The empty columns to the left of the table. */
  margin: number;
  /** The columns with no heading and no values. */
  empty: number[];
  startsWithNumber: boolean;
  warnings: string[];
}

/** Of the rows above the data, the fullest; of two alike the lower, unless that could be units or a mistyped number. */
function findHeader(above: TextRow[], shape: Shape): TextRow | undefined {
  let best: TextRow | undefined;
  for (const row of above.filter(({ cells }) => shape.couldBeHeader(cells))) {
    const gain = best ? shape.merit(row.cells) - shape.merit(best.cells) : 1;
    const isApart = best !== undefined && row.line > best.line + 1;
    const isNames = shape.words(row.cells) > 1 && !shape.isUnits(row.cells);
    const isMistyped = best !== undefined && row.cells.some((cell) => /^[-+.]?\d/.test(cell));
    if (gain > 0 || (gain === 0 && !isMistyped && (isApart || isNames))) best = row;
  }
  return best;
}

/** NumPy and gnuplot write the header as the last comment. */
function headerInComment(comment: TextRow | undefined, shape: Shape): TextRow | undefined {
  if (!comment?.cells[0].startsWith('#')) return undefined;
  const first = comment.cells[0].replace(/^#+\s*/, '');
  const rest = comment.cells.slice(1);
  const cells = first === '' && rest.length === shape.length ? rest : [first || '#', ...rest];
  return cells.length === shape.length && cells.every(isWord) ? { line: comment.line, cells } : undefined;
}

/** A first row of numbers that reads like headings: years, or the 0, 1, 2 of pandas. */
function isNumberedHeader([first, ...rest]: TextRow[], warnings: string[]): boolean {
  const years = (cells: string[]): number[] => cells.filter((cell) => /^(19|20)\d\d$/.test(cell)).map(Number);
  const counts = (cells: string[]): boolean => cells.every((cell, index) => cell === String(index));
  const { cells, line } = first;
  if (cells.length > 1 && cells[0] === '' && counts(cells.slice(1)) && rest[0]?.cells[0]) return true;
  if (cells.length > 1 && counts(cells) && rest.some((row) => row.cells.some((cell) => /\d[.,]\d/.test(cell)))) {
    warnings.push(`Line ${line} counts 0, 1, … and was read as data. If it is the header, set "header": true.`);
  }
  const own = years(cells);
  const isEven = own.every((year, index) => index === 0 || year - own[index - 1] === own[1] - own[0]);
  const isAlone = rest.length > 0 && rest.every((row) => years(row.cells).length < own.length);
  if (own.length < 2 || own.length < countOf(cells, isNumber) || own[0] === own[1] || !isEven || !isAlone) return false;
  throw new DataError(
    `The first row (${quoteList(cells, 4)}) could be data or a header of years. Set "header" to true or false.`,
    {
      line,
      cure: { key: 'header', value: true },
    },
  );
}

/** Parts the header from the rows of data, and leaves out titles and comments. */
function splitRows(
  all: TextRow[],
  rows: TextRow[],
  shape: Shape,
  setting: boolean | undefined,
  warnings: string[],
): { header?: TextRow; data: TextRow[] } {
  const firstData = rows.findIndex(({ cells }) => shape.isData(cells));
  const above = firstData >= 0 ? rows.slice(0, firstData) : rows.filter(({ cells }) => shape.isWide(cells)).slice(0, 1);
  const header = setting === false ? undefined : findHeader(above, shape);
  const start = header
    ? rows.indexOf(header) + 1
    : Math.max(
        0,
        rows.findIndex(({ cells }) => !shape.isTitle(cells)),
      );
  // Where the first column holds words, a whole row of data that begins with # is no comment.
  const isData = (row: TextRow): boolean =>
    rows.includes(row) || (!shape.numeric[0] && row.cells.length === shape.length && shape.isData(row.cells));
  const data = all.filter((row) => row.line > (rows[start - 1]?.line ?? 0) && isData(row));
  if (header && data.length > 1 && shape.isUnits(data[0].cells))
    warnings.push(`Line ${data.shift()?.line} was taken as units, and left out.`);
  if (header || setting === false || data.length === 0) return { header, data };

  const last = all[all.indexOf(data[0]) - 1];
  if (
    last &&
    !isComment(last.cells[0]) &&
    last.line + 1 === data[0].line &&
    last.cells.length > 1 &&
    last.cells.every(Boolean)
  ) {
    // A header of the wrong length must not pass for a title.
    return { header: last, data };
  }
  const commented = shape.length > 1 || setting ? headerInComment(last, shape) : undefined;
  return { header: commented ?? (setting || isNumberedHeader(data, warnings) ? data.shift() : undefined), data };
}

/** R's `write.table` gives the row names no heading at all, so the header is one cell short. */
function lacksRowHeading(header: TextRow, data: TextRow[]): boolean {
  const firsts = data.map(({ cells }) => cells[0]);
  const isShort =
    data.every(({ cells }) => cells.length === header.cells.length + 1) && data.some(({ cells }) => cells.at(-1));
  if (!isShort || new Set(firsts).size < firsts.length) return false;
  if (data.every(({ startsQuoted }) => startsQuoted)) return true;
  return data.length >= 10 && (firsts.every(isWord) || firsts.every((cell, row) => cell === String(row + 1)));
}

export function findLayout(sample: TextRow[], setting?: boolean): Layout {
  const warnings: string[] = [];
  const rows = withoutComments(sample);
  const shape = new Shape(rows);
  const { header, data } = splitRows(sample, rows, shape, setting, warnings);
  if (data.length === 0) {
    throw new DataError(`The file has ${header ? 'a header but ' : ''}no rows of data. Export the data again.`, {
      line: header?.line,
    });
  }
  let headings = header?.cells ?? [];
  if (header && lacksRowHeading(header, data)) {
    headings = ['', ...headings];
    warnings.push(
      `The header has only ${plural(header.cells.length, 'name')}, so the first column was taken as row names.`,
    );
  }
  const holdsAny = (column: number): boolean => Boolean(headings[column]) || data.some(({ cells }) => cells[column]);
  const length = header ? headings.length : Math.max(shape.length, 1);
  const columns = Array.from({ length }, (_, column) => holdsAny(column));
  const margin = Math.max(0, columns.indexOf(true));
  const width = Math.max(1, columns.lastIndexOf(true) + 1 - margin);
  const names = header
    ? headings.slice(margin, margin + width).map((name) => name.normalize().replace(/\s+/g, ' '))
    : null;
  const empty = columns.slice(margin, margin + width).flatMap((holds, column) => (holds ? [] : [column]));
  return {
    width,
    names,
    unused: names?.[0] === '' ? [0, ...empty] : empty,
    firstRow: header ? undefined : data[0].cells.slice(margin),
    headerLine: header?.line,
    firstLine: data[0].line,
    margin,
    empty,
    startsWithNumber: shape.numeric[margin],
    warnings,
  };
}
