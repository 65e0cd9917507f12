// Tells rows of data from headers, titles and units, by what they have in the columns that hold numbers.
import { isMissingNumber, isNumber } from './cells';

export interface TextRow {
  line: number;
  cells: string[];
  startsQuoted?: boolean;
}

const UNIT =
  /^([[(].*[\])]|[^\p{L}\d]*|°.*|.+\/.+|units?|[kmcµn]?[gmlsVWNJ]|[kMh]?(Pa|Hz|Wh)|K|h|min|sec|days?|years?|yr|ppm|USD|EUR|m[23²³])$/u;

const MISTYPED_NUMBER = /^[-+]?(\d*[.,]\d+\S?|\d+[a-z])$/i;

export const isComment = (firstCell: string): boolean => /^(#|```)/.test(firstCell) && !isMissingNumber(firstCell);

/** Where nearly every row begins with #, that is part of the data. */
export function withoutComments(rows: TextRow[]): TextRow[] {
  const uncommented = rows.filter(({ cells }) => !isComment(cells[0]));
  const areData = uncommented.length < 2 && rows.length - uncommented.length > 1 && rows.at(-1) !== uncommented[0];
  return areData ? rows : uncommented;
}

export const countOf = <T>(items: T[], test: (item: T, index: number) => boolean): number => items.filter(test).length;
const filledLength = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

/** The commonest length; of two alike, the later. */
export function usualLength(rows: TextRow[]): number {
  const counts = new Map<number, number>();
  // Rows with a number count for more, so that neither a long preamble nor a wordy one decides.
  for (const { cells } of rows) {
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + (cells.some(isNumber) ? 4 : 1));
  }
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best), [0, 0])[0];
}

export class Shape {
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

  /** Where the first column holds words, a whole row of data that begins with # is no comment. */
  isDataDespiteHash(cells: string[]): boolean {
    return !this.numeric[0] && cells.length === this.length && this.isData(cells);
  }

  isWide(cells: string[]): boolean {
    return 2 * countOf(cells, Boolean) > this.filled;
  }

  isTitle(cells: string[]): boolean {
    return (
      isWord(cells.find(Boolean) ?? '') &&
      this.numbers(cells) === 0 &&
      (!this.isWide(cells) || cells.length !== this.length)
    );
  }

  couldBeHeader(cells: string[]): boolean {
    // R and pandas leave out the heading of the row names.
    if (!this.isWide(cells) && !(this.filled === 2 && cells[0] === '')) return false;
    const words = cells.filter((cell, column) => this.numeric[column] && isWord(cell));
    if (words.length === 1 && MISTYPED_NUMBER.test(words[0])) return false;
    if (this.numeric.includes(true)) return words.length > this.numbers(cells);
    // In a table of words, the header is the row whose words do not come again.
    return !cells.some((cell, column) => cell && countOf(this.rows, (row) => row.cells[column] === cell) > 1);
  }

  /** Higher for a better header. */
  merit(cells: string[]): number {
    const fits = cells.length === this.length || filledLength(cells) === this.filled;
    return (
      (fits ? 2 * this.length : 0) +
      Math.min(this.length, new Set(cells.filter((cell, column) => cell || column === 0)).size)
    );
  }

  /** A dash stands for no unit. */
  isUnits(cells: string[]): boolean {
    const marks = cells.filter((cell, column) => this.numeric[column] && (isWord(cell) || /^-+$/.test(cell)));
    return marks.length > 1 && !cells.some(isNumber) && 2 * countOf(marks, (mark) => UNIT.test(mark)) >= marks.length;
  }
}

export const isWord = (cell: string): boolean => !isNumber(cell) && !isMissingNumber(cell);
