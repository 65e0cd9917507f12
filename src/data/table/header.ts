// Parts the header from the rows of data, and leaves out titles, comments and units.
import { DataError, plural, quoteList } from '../errors';
import { isNumber } from './cells';
import { countOf, isComment, isWord, Shape, withoutComments, type TextRow } from './shape';

const YEAR = /^(19|20)\d\d$/;

export interface Split {
  header?: TextRow;
  data: TextRow[];
  shape: Shape;
  warnings: string[];
}

export function splitRows(sample: TextRow[], setting?: boolean): Split {
  const rows = withoutComments(sample);
  const shape = new Shape(rows);
  const header = setting === false ? undefined : findHeader(rows, shape);
  const start = header ? rows.indexOf(header) + 1 : rows.findIndex(({ cells }) => !shape.isTitle(cells));
  const uncommented = new Set(rows);
  const data = sample.filter(
    (row) => row.line > (rows[start - 1]?.line ?? 0) && (uncommented.has(row) || shape.isDataDespiteHash(row.cells)),
  );
  const split: Split = { header, data, shape, warnings: [] };
  if (header && data.length > 1 && shape.isUnits(data[0].cells)) {
    split.warnings.push(`Line ${data.shift()?.line} was taken as units, and left out.`);
  }
  if (data.length === 0 || setting === false) return split;
  split.header ??= findOddHeader(sample[sample.indexOf(data[0]) - 1], split, setting);
  if (split.header && lacksRowHeading(split.header, data)) {
    const { line, cells } = split.header;
    split.header = { line, cells: ['', ...cells] };
    split.warnings.push(
      `The header has only ${plural(cells.length, 'name')}, so the first column was taken as row names.`,
    );
  }
  return split;
}

/** Of the rows above the data, the one with most merit. */
function findHeader(rows: TextRow[], shape: Shape): TextRow | undefined {
  const firstData = rows.findIndex(({ cells }) => shape.isData(cells));
  const above = firstData >= 0 ? rows.slice(0, firstData) : rows.filter(({ cells }) => shape.isWide(cells)).slice(0, 1);
  let best: TextRow | undefined;
  for (const row of above.filter(({ cells }) => shape.couldBeHeader(cells))) {
    const gain = best ? shape.merit(row.cells) - shape.merit(best.cells) : 1;
    if (gain > 0 || (gain === 0 && best && isTitleOf(best, row, shape))) best = row;
  }
  return best;
}

/** Of two rows that could each be the header, the lower might instead be units, or data with a mistake. */
function isTitleOf(upper: TextRow, lower: TextRow, shape: Shape): boolean {
  if (lower.cells.some((cell) => /^[-+.]?\d/.test(cell))) return false;
  if (lower.line > upper.line + 1) return true;
  if (shape.length === 1) return upper.cells[0].includes(' ') && !lower.cells[0].includes(' ');
  return shape.words(lower.cells) > 1 && !shape.isUnits(lower.cells);
}

/** A header of the wrong length, in a comment, or made of numbers. `above` is the row before the data. */
function findOddHeader(above: TextRow | undefined, split: Split, setting?: true): TextRow | undefined {
  const { data, shape } = split;
  if (above && isComment(above.cells[0])) {
    const header = shape.length > 1 || setting ? headerInComment(above, shape) : undefined;
    if (header) return header;
  } else if (above?.line === data[0].line - 1 && above.cells.length > 1 && above.cells.every(Boolean)) {
    // Its length will be refused. Passing it over as a title would hide that the columns are split wrongly.
    return above;
  }
  return setting || isNumberedHeader(split) ? data.shift() : undefined;
}

/** NumPy and gnuplot write the header as the last comment. */
function headerInComment(comment: TextRow, shape: Shape): TextRow | undefined {
  if (!comment.cells[0].startsWith('#')) return undefined;
  const first = comment.cells[0].replace(/^#+\s*/, '');
  const rest = comment.cells.slice(1);
  const cells = first === '' && rest.length === shape.length ? rest : [first || '#', ...rest];
  return cells.length === shape.length && cells.every(isWord) ? { line: comment.line, cells } : undefined;
}

/** Whether the first row is the 0, 1, 2 of pandas. Other rows that read like headings get an error or a warning. */
function isNumberedHeader({ data: [first, ...rest], warnings }: Split): boolean {
  const { cells, line } = first;
  const isIndexed = cells[0] === '' && cells.length > 1 && Boolean(rest[0]?.cells[0]);
  if (isIndexed && cells.slice(1).every((cell, index) => cell === String(index))) return true;

  const numbers = cells.filter(isNumber).map(Number);
  const step = numbers[1] - numbers[0];
  const isEven = numbers.every((value, index) => Number.isInteger(value) && value === numbers[0] + index * step);
  if (!isEven || step === 0 || numbers.length < 2 || rest.length === 0) return false;
  const allYears = (row: TextRow): boolean => countOf(row.cells, (cell) => YEAR.test(cell)) >= numbers.length;
  if (allYears(first) && !rest.some(allYears)) {
    throw new DataError(
      `The first row (${quoteList(cells, 4)}) could be data or a header of years. Set "header" to true or false.`,
      { line, cure: { key: 'header', value: true } },
    );
  }
  const counts = numbers.length > 3 || (numbers[0] === 0 && step === 1);
  if (counts && rest.some((row) => row.cells.some((cell) => /\d[.,]\d/.test(cell)))) {
    warnings.push(`Line ${line} (${quoteList(cells, 4)}) was read as data. If it is the header, set "header": true.`);
  }
  return false;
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
