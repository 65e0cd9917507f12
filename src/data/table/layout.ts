// Finds the header and the columns among the first rows of a text file or a sheet.
import { DataError, plural, quoteList } from '../errors';
import type { Columns } from '../source';
import { isMissingNumber, isNumber } from './cells';

export interface TextRow {
  line: number;
  cells: string[];
}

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

const UNIT =
  /^([[(].*[\])]|[^\p{L}\d]*|°.*|.+\/.+|units?|[kmcµn]?[gmlsVWNJ]|[kMh]?(Pa|Hz|Wh)|K|h|min|sec|days?|years?|yr|ppm|USD|EUR|m[23²³])$/u;

export const isComment = (firstCell: string): boolean => /^(#|```)/.test(firstCell) && !isMissingNumber(firstCell);

const countOf = <T>(items: T[], test: (item: T, index: number) => boolean): number => items.filter(test).length;
const filledLength = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

/** The length of the rows that hold most of the cells; the later length, of two that hold as many rows. */
export function usualLength(rows: TextRow[]): number {
  const counts = new Map<number, number>();
  // Rows with a number count for more, so that neither a long preamble nor a wordy one decides.
  for (const { cells } of rows)
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + (cells.some(isNumber) ? 4 : 1));
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best), [0, 0])[0];
}

/** Tells rows of data from other rows, by what they have in the columns that hold numbers. */
class Shape {
  readonly length: number;
  readonly numeric: boolean[];
  /** How many columns hold anything. */
  private readonly filled: number;

  constructor(private readonly rows: TextRow[]) {
    this.length = usualLength(rows);
    const usual = rows.filter(({ cells }) => cells.length === this.length);
    const late = usual.slice(usual.length >> 1).slice(-30);
    const columns = Array.from({ length: this.length }, (_, column) => late.map(({ cells }) => cells[column]));
    this.numeric = columns.map((cells) => cells.some(isNumber) && countOf(cells, isNumber) >= countOf(cells, isWord));
    this.filled = countOf(columns, (cells) => cells.some(Boolean));
  }

  numbers(cells: string[]): number {
    return countOf(cells, (cell, column) => this.numeric[column] && isNumber(cell));
  }

  words(cells: string[]): number {
    return countOf(cells, (cell, column) => this.numeric[column] && isWord(cell));
  }

  isData(cells: string[]): boolean {
    return 2 * this.numbers(cells) > countOf(this.numeric, Boolean) && this.isWide(cells);
  }

  isWide(cells: string[]): boolean {
    return 2 * countOf(cells, Boolean) > this.filled;
  }

  couldBeHeader(cells: string[]): boolean {
    // R and pandas leave out the heading of the row names.
    if (!this.isWide(cells) && !(this.filled === 2 && cells[0] === '')) return false;
    if (this.numeric.includes(true)) return this.words(cells) > this.numbers(cells);
    // In a table of words, the header is the row whose words do not come again.
    return !cells.some((cell, column) => cell && countOf(this.rows, (row) => row.cells[column] === cell) > 1);
  }

  /** Higher for a better header. */
  merit(cells: string[]): number {
    const fits = cells.length === this.length || filledLength(cells) === this.filled;
    return (fits ? 2 * this.length : 0) + Math.min(this.length, new Set(cells.filter(Boolean)).size);
  }

  isUnits(cells: string[]): boolean {
    const words = cells.filter(isWord);
    return (
      this.words(cells) > 1 && !cells.some(isNumber) && 2 * countOf(words, (word) => UNIT.test(word)) >= words.length
    );
  }
}

const isWord = (cell: string): boolean => !isNumber(cell) && !isMissingNumber(cell);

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
  setting: boolean | undefined,
  warnings: string[],
): { header?: TextRow; data: TextRow[]; shape: Shape } {
  const uncommented = all.filter(({ cells }) => !isComment(cells[0]));
  // Where nearly every row begins with #, that is part of the data.
  const rows =
    uncommented.length > 1 || all.length - uncommented.length < 2 || !all.at(-1)?.cells[0].startsWith('#')
      ? uncommented
      : all;
  const shape = new Shape(rows);
  const firstData = rows.findIndex(({ cells }) => shape.isData(cells));
  const above = firstData >= 0 ? rows.slice(0, firstData) : rows.filter(({ cells }) => shape.isWide(cells)).slice(0, 1);
  let header = setting === false ? undefined : findHeader(above, shape);
  if (header) {
    const { line } = header;
    const data = all.filter(
      (row) => row.line > line && (rows.includes(row) || (!shape.numeric[0] && shape.isData(row.cells))),
    );
    if (data.length > 1 && shape.isUnits(data[0].cells))
      warnings.push(`Line ${data.shift()?.line} was taken as units, and left out.`);
    return { header, data, shape };
  }

  const isTitle = ({ cells }: TextRow): boolean =>
    isWord(cells.find(Boolean) ?? '') &&
    (!shape.isWide(cells) || (cells.length !== shape.length && shape.numbers(cells) === 0));
  const data = rows.slice(
    Math.max(
      0,
      rows.findIndex((row) => !isTitle(row)),
    ),
  );
  if (setting === false || data.length === 0) return { data, shape };
  const comment = all[all.indexOf(data[0]) - 1];
  if (shape.length > 1 || setting) header = headerInComment(comment, shape);
  if (!header && (setting || isNumberedHeader(data, warnings))) header = data.shift();
  return { header, data, shape };
}

/** R's `write.table` gives the row names no heading at all, so the header is one cell short. */
function lacksRowHeading(header: TextRow, data: TextRow[]): boolean {
  const firsts = data.map(({ cells }) => cells[0]);
  const isShort =
    data.every(({ cells }) => cells.length === header.cells.length + 1) && data.some(({ cells }) => cells.at(-1));
  const counts = firsts.every((cell, index) => /^\d+$/.test(cell) && Number(cell) > Number(firsts[index - 1] ?? 0));
  const isDense = Number(firsts.at(-1)) <= 2 * firsts.length;
  return (
    isShort &&
    data.length > 1 &&
    ((counts && isDense) || (firsts.every(isWord) && new Set(firsts).size === firsts.length))
  );
}

export function findLayout(rows: TextRow[], setting?: boolean): Layout {
  const warnings: string[] = [];
  const { header, data, shape } = splitRows(rows, setting, warnings);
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
