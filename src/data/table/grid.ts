// Makes a table of the raw rows of a text file or a sheet.
import { DataError, plural, quote } from '../errors';
import type { Input } from '../input';
import { checkSize } from '../limits';
import { locateByLine, type Row, type Table, type Visit } from '../source';
import type { ReadSettings } from '../types';
import { Notation, textsOf, type Decimal } from './cells';
import { findLayout, type Layout } from './layout';
import { isComment, type TextRow } from './shape';

export interface Grid {
  description: string;
  /** A sheet: its rows may end early, and the numbers that it stores have no notation. */
  isSheet?: boolean;
  delimiter?: string;
  scan(visit: Visit, decimal: Decimal, quiet?: boolean): Promise<void>;
}

/** It ends at `rows` or at `cells`, but holds `leastRows` of the longest rows. */
export interface Sample {
  rows: number;
  cells: number;
  leastRows: number;
}

const SAMPLE: Sample = { rows: 1000, cells: 20_000, leastRows: 6 };

/** So many lines of comment do not count towards a sample. */
const LONGEST_PREAMBLE = 2000;

/** Visits the first rows: enough of them to judge by, and not too many cells. */
export function sampling(visit: (row: Row) => void, { rows, cells, leastRows } = SAMPLE): Visit {
  let [rowsSeen, cellsSeen, comments, longest] = [0, 0, 0, 0];
  return (row) => {
    checkSize({ rows: 1, columns: row.length }, { line: row.line });
    visit(row);
    if (isText(row, 0) && isComment(row.text(0)) && row.length < cells && comments++ < LONGEST_PREAMBLE) return true;
    cellsSeen += row.length;
    longest = Math.max(longest, row.length);
    return ++rowsSeen < rows && cellsSeen < Math.max(cells, leastRows * longest);
  };
}

export async function openGrid(grid: Grid, input: Input, settings: ReadSettings): Promise<Table> {
  const sample: TextRow[] = [];
  const notation = new Notation(settings.decimal, (message) => input.warn(message));
  const written: TextRow[] = [];
  const keep = (row: Row): void => {
    const cells = textsOf(row);
    sample.push({ line: row.line, cells, startsQuoted: row.isQuoted?.(0) });
    written.push({ line: row.line, cells: grid.isSheet ? cells.filter((_, column) => isText(row, column)) : cells });
  };
  await grid.scan(sampling(keep), '.', true);
  if (grid.isSheet) padRows(sample);
  const layout = findLayout(sample, settings.header);
  for (const warning of layout.warnings) input.warn(warning);
  for (const { line, cells } of written) if (line >= layout.firstLine) cells.forEach((cell) => notation.observe(cell));

  const scan: Table['scan'] = (visit, options) =>
    grid.scan(dataRows(grid, layout, visit), notation.decimal, options?.quiet);
  // Numbers with commas may begin further down than the sample shows.
  if (!notation.hasEvidence && ((grid.delimiter ?? ',') !== ',' || notation.doubtful?.includes(','))) {
    await scan((row) => seekDecimal(row, notation), { quiet: true });
  }
  if (!notation.hasEvidence && grid.delimiter === ';' && notation.doubtful?.includes('.')) {
    input.warn(
      `${quote(notation.doubtful)} was read with a decimal point. If the point parts thousands, set "decimal": ",".`,
    );
  }
  const { width, names, unused, firstRow, headerLine = 1 } = layout;
  const remarks = [
    notation.decimal === ',' && 'decimal commas',
    !names && 'no header',
    headerLine > 1 && `header on line ${headerLine}`,
  ];
  const description = [grid.description, ...remarks].filter(Boolean).join(', ');
  return {
    kind: 'table',
    description,
    width,
    names,
    unused,
    firstRow,
    notation,
    locate: locateByLine(layout.margin),
    scan,
  };
}

const isText = (row: Row, column: number): boolean => Number.isNaN(row.values[row.offset + column]);

function padRows(rows: TextRow[]): void {
  const length = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const { cells } of rows) while (cells.length < length) cells.push('');
}

function seekDecimal(row: Row, notation: Notation): boolean {
  for (let column = 0; column < row.length; column++) if (isText(row, column)) notation.observe(row.text(column));
  return !notation.hasEvidence;
}

/** Passes on the rows of data, without the margin, and refuses those that do not fit the table. */
function dataRows(grid: Grid, layout: Layout, visit: Visit): Visit {
  const { firstLine, margin, width, empty, startsWithNumber } = layout;
  const end = margin + width;
  const refuseValue = (row: Row, column: number): void => {
    if (column >= row.length || row.text(column) === '') return;
    if (column >= end && !grid.isSheet) refuseLength(row, layout);
    const message = `${quote(row.text(column))} lies outside the table's columns. Remove it, or give its column a heading.`;
    throw new DataError(message, { line: row.line, column: column + 1 });
  };
  return (row) => {
    if (row.line < firstLine) return;
    if (isText(row, 0) && (startsWithNumber || row.length < end) && isComment(row.text(0))) return;
    if (row.length < end && !grid.isSheet) refuseLength(row, layout);
    for (let column = 0; column < margin; column++) refuseValue(row, column);
    for (let column = end; column < row.length; column++) refuseValue(row, column);
    for (let index = 0; index < empty.length; index++) refuseValue(row, margin + empty[index]);
    row.offset += margin;
    row.length = width;
    return visit(row);
  };
}

function refuseLength(row: Row, { margin, width, names }: Layout): never {
  const cure =
    row.length < margin + width
      ? 'Complete the line or remove it; if it is the last, the file may be cut short.'
      : 'Put quotes around any value that holds the separator.';
  throw new DataError(
    `This line has ${plural(row.length, 'value')}, but ${names ? 'the header has' : 'other lines have'} ${margin + width}. ` +
      `${cure} If the columns are split wrongly, set "delimiter".`,
    { line: row.line },
  );
}
