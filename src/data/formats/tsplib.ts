// The coordinates in a TSPLIB file: `KEY : value` lines, and then sections of numbers.
import { DataError, plural, quote } from '../errors';
import { checkSize, formatCount } from '../limits';
import { locateByLine, type Table, type Visit } from '../source';
import { textsOf } from '../table/cells';
import { Scanner } from '../text/scanner';
import type { TextFile } from '../text/text-file';
import { NumberRow } from './number-table';

const DIALECT = { spaces: true };
/** The second gives positions for drawing, where distances are listed. */
const SECTIONS = ['NODE_COORD_SECTION', 'DISPLAY_DATA_SECTION'];

export function looksLikeTsplib(lines: string[]): boolean {
  const opening = lines.slice(0, 100);
  return opening.some((line) => /^(NODE_COORD|EDGE_WEIGHT|EDGE_DATA|DISPLAY_DATA|TOUR)_SECTION\s*:?$/i.test(line));
}

interface Header {
  keys: Map<string, { value: string; line: number }>;
  section: string;
  firstLine: number;
  width: number;
}

async function readHeader(text: TextFile): Promise<Header> {
  const header: Header = { keys: new Map(), section: '', firstLine: 0, width: 0 };
  const take = (row: Scanner): boolean => {
    if (header.section) {
      Object.assign(header, { firstLine: row.line, width: row.length - 1 });
      return false;
    }
    const [, key, value] =
      /^([A-Z_]+)\s*:?\s*(.*)/.exec(Number.isNaN(row.number(0)) ? textsOf(row).join(' ').toUpperCase() : '') ?? [];
    if (SECTIONS.includes(key)) header.section = key;
    else if (key) header.keys.set(key, { value, line: row.line });
    return true;
  };
  await Scanner.scan(text, DIALECT, take, true);
  if (!header.firstLine) {
    throw new DataError('This TSPLIB file has no coordinates. Use one that has points under NODE_COORD_SECTION.');
  }
  if (header.width !== 2 && header.width !== 3) {
    throw new DataError('A point must be its number and then two or three coordinates.', { line: header.firstLine });
  }
  return header;
}

function statedCount({ keys, width }: Header): number | undefined {
  const stated = keys.get('DIMENSION');
  if (!stated) return undefined;
  const { value, line } = stated;
  if (!/^\d+$/.test(value))
    throw new DataError(`DIMENSION must be the number of points, but it is ${quote(value)}.`, { line });
  checkSize({ rows: Number(value), columns: width }, { line });
  return Number(value);
}

export async function openTsplib(text: TextFile): Promise<Table> {
  const header = await readHeader(text);
  const { width, firstLine } = header;
  const stated = statedCount(header);
  const type = header.keys.get('EDGE_WEIGHT_TYPE')?.value;
  if (type?.startsWith('GEO')) {
    text.input.warn(
      'The GEO coordinates are latitudes and longitudes, but are taken as planar: distances are not those on the globe.',
    );
  }
  if (header.section !== SECTIONS[0]) {
    text.input.warn(
      'The file lists its distances, and has coordinates only for display. Those coordinates were taken.',
    );
  }

  const scan = async (visit: Visit, quiet?: boolean): Promise<void> => {
    const point = new NumberRow(width);
    let [count, hasEnded, isStopped] = [0, false, false];
    const take = (row: Scanner): boolean => {
      hasEnded ||=
        row.line >= firstLine && Number.isNaN(row.number(0)) && /^(EOF|[A-Z_]+_SECTION:?)$/i.test(row.text(0));
      if (row.line < firstLine || hasEnded) return true;
      readPoint(row, point);
      count++;
      isStopped = visit(point) === false;
      return !isStopped;
    };
    await Scanner.scan(text, DIALECT, take, quiet);
    if (isStopped || count === (stated ?? count)) return;
    throw new DataError(
      `DIMENSION is ${formatCount(stated ?? 0)}, but the file has ${plural(count, 'point')}. It is cut short, or DIMENSION is wrong.`,
      { line: point.line },
    );
  };
  return {
    kind: 'table',
    description: `TSPLIB${type ? ` (${type})` : ''}`,
    width,
    names: ['x', 'y', 'z'].slice(0, width),
    locate: locateByLine(1),
    scan: (visit, options) => scan(visit, options?.quiet),
  };
}

function readPoint(row: Scanner, point: NumberRow): void {
  const { line } = row;
  if (row.length !== point.length + 1) {
    throw new DataError(
      `A point must be its number and ${point.length} coordinates, but this is ${quote(textsOf(row).join(' '))}.`,
      { line },
    );
  }
  for (let cell = 0; cell < row.length; cell++) {
    const value = row.number(cell);
    if (!Number.isFinite(value))
      throw new DataError(`${quote(row.text(cell))} is not a finite number. Correct it.`, { line, column: cell + 1 });
    if (cell > 0) point.values[cell - 1] = value;
  }
  point.line = line;
}
