// Finds the header and the columns among the first rows of a text file or a sheet.
import { DataError } from '../errors';
import type { Columns } from '../source';
import { splitRows } from './header';
import type { TextRow } from './shape';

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

export function findLayout(sample: TextRow[], setting?: boolean): Layout {
  const { header, data, shape, warnings } = splitRows(sample, setting);
  if (data.length === 0) {
    throw new DataError(`The file has ${header ? 'a header but ' : ''}no rows of data. Export the data again.`, {
      line: header?.line,
    });
  }
  const headings = header?.cells ?? [];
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
