import { DataError, type DataFault } from './errors';

const [MB, GB] = [2 ** 20, 2 ** 30];

/** One matrix in memory: 8 bytes an entry if dense, 12 a nonzero if sparse. The solver has 4 GB in all. */
export const MAX_MATRIX_BYTES = 3.5 * GB;
export const MAX_VARIABLES = 5_000_000;
export const MAX_ROWS = 100_000_000;
/** What a gzipped file, or one part of a workbook, may unpack to. */
export const MAX_UNPACKED_BYTES = 16 * GB;
/** Beyond its first `FREELY_UNPACKED_BYTES`, a file may unpack to only this many times its size. */
const MAX_PACKING_RATIO = 800;
const FREELY_UNPACKED_BYTES = 64 * MB;
/** A zip file is read from its end, so a workbook is held whole. */
export const MAX_WORKBOOK_BYTES = 512 * MB;
export const MAX_LINE_BYTES = 64 * MB;
/** Of a table that is kept as text, cell by cell. */
export const MAX_TEXT_CELLS = 10_000_000;
/** Of one column of text. */
export const MAX_LEVELS = 100_000;

export const formatCount = (count: number): string =>
  count < 1e18 ? count.toLocaleString('en-US') : count.toExponential(1);

export function formatBytes(bytes: number): string {
  const [size, unit] = bytes >= GB ? [GB, 'GB'] : [MB, 'MB'];
  return `${formatCount(Math.ceil((10 * bytes) / size) / 10)} ${unit}`;
}

/** Refuses a matrix that is past a limit. Call it before allocating. It is dense unless `nonzeros` is given. */
export function checkSize(size: { rows: number; columns: number; nonzeros?: number }, fault?: DataFault): void {
  const { rows, columns, nonzeros } = size;
  const refuse = (what: string, limit: string, cure: string): never => {
    throw new DataError(`${what}, and the limit is ${limit}. ${cure}`, fault);
  };
  if (columns > MAX_VARIABLES) {
    refuse(`The data has ${formatCount(columns)} columns`, formatCount(MAX_VARIABLES), 'Use fewer columns.');
  }
  if (rows > MAX_ROWS) refuse(`The data has ${formatCount(rows)} rows`, formatCount(MAX_ROWS), 'Use fewer rows.');
  const bytes = nonzeros === undefined ? 8 * rows * columns : 12 * nonzeros + 4 * rows;
  if (bytes > MAX_MATRIX_BYTES) {
    const shape = nonzeros === undefined ? `${formatCount(rows)} × ${formatCount(columns)}` : formatCount(nonzeros);
    const cure = `Use fewer rows or columns${nonzeros === undefined ? ', or a sparse format' : ''}.`;
    refuse(`A matrix of ${shape} entries takes ${formatBytes(bytes)}`, formatBytes(MAX_MATRIX_BYTES), cure);
  }
}

/** Refuses a file of `packed` bytes that has unpacked, or claims that it will, to too many. */
export function checkUnpacked(unpacked: number, packed: number): void {
  const limit = Math.min(MAX_UNPACKED_BYTES, Math.max(FREELY_UNPACKED_BYTES, MAX_PACKING_RATIO * packed));
  if (unpacked <= limit) return;
  throw new DataError(
    `The file unpacks to more than ${formatBytes(limit)}, which is the limit for a packed file of its size. ` +
      'If it is real data, unpack it first, or save it as CSV.',
  );
}
