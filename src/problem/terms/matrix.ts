// Brings matrices that were given inline, or that are too narrow, into the shape that the solver needs.
import type * as z from 'zod';
import type { DenseMatrix, Matrix } from '../../core/matrix';
import { DataError } from '../../data/errors';
import { checkSize } from '../../data/limits';
import type { Arena } from '../../kernels/arena';
import type { LoadContext } from '../context';
import type { KeyPath } from '../errors';
import type { inlineMatrix } from '../schema/data';

type InlineMatrix = z.output<typeof inlineMatrix>;
type Flat = Exclude<InlineMatrix, unknown[]>;

/** Refuses data that is past a limit, before any of it is allocated. */
export function requireRoom(size: Parameters<typeof checkSize>[0], context: LoadContext): void {
  try {
    checkSize(size);
  } catch (error) {
    if (error instanceof DataError) context.refuse(['data'], error.message);
    throw error;
  }
}

/** Returns the common length of the rows. */
export function requireRectangle(rows: ArrayLike<number>[], path: KeyPath, context: LoadContext): number {
  const { length } = rows[0];
  if (length === 0) context.refuse([...path, 0], 'This row is empty. Give it at least one number.');
  const odd = rows.findIndex((row) => row.length !== length);
  if (odd < 0) return length;
  const message = `Row ${odd + 1} has ${rows[odd].length} entries, but row 1 has ${length}. Make them equally long.`;
  return context.refuse([...path, odd], message);
}

function requireCompressedRows({ columns, values, starts, indices }: Flat, path: KeyPath, context: LoadContext): void {
  if (!starts || !indices) context.refuse(path, 'Compressed rows need both "starts" and "indices".');
  if (indices.length !== values.length) context.refuse([...path, 'indices'], 'Give one index for each value.');
  const wrongStarts = (): never =>
    context.refuse([...path, 'starts'], `"starts" must rise from 0 to ${values.length}, the number of values.`);
  if (starts.length < 2 || starts[0] !== 0 || starts[starts.length - 1] !== values.length) wrongStarts();
  for (let row = 0; row + 1 < starts.length; row++) {
    if (starts[row + 1] < starts[row] || starts[row + 1] > values.length) wrongStarts();
    for (let at = starts[row], previous = -1; at < starts[row + 1]; previous = indices[at++]) {
      if (indices[at] > previous && indices[at] < columns) continue;
      context.refuse([...path, 'indices', at], `The indices of a row must rise, and stay below ${columns}.`);
    }
  }
}

function copyDense(
  rows: number,
  columns: number,
  rowAt: (row: number) => ArrayLike<number>,
  intercept: boolean,
  arena: Arena,
): DenseMatrix {
  const values = arena.f64(rows * columns);
  for (let row = 0; row < rows; row++) {
    values.set(rowAt(row), row * columns);
    if (intercept) values[(row + 1) * columns - 1] = 1;
  }
  return { kind: 'dense', rows, columns, values };
}

function copySparse({ columns, values, starts = [], indices = [] }: Flat, intercept: boolean, arena: Arena): Matrix {
  const rows = starts.length - 1;
  const size = values.length + (intercept ? rows : 0);
  const copy = { starts: arena.u32(rows + 1), indices: arena.u32(size), values: arena.f64(size) };
  for (let row = 0, to = 0; row < rows; copy.starts[++row] = to) {
    for (let at = starts[row]; at < starts[row + 1]; at++, to++) {
      copy.indices[to] = indices[at];
      copy.values[to] = values[at];
    }
    if (intercept) [copy.indices[to], copy.values[to++]] = [columns, 1];
  }
  return { kind: 'sparse', rows, columns: columns + Number(intercept), ...copy };
}

export function matrixFrom(given: InlineMatrix, intercept: boolean, path: KeyPath, context: LoadContext): Matrix {
  if (Array.isArray(given)) {
    const columns = requireRectangle(given, path, context) + Number(intercept);
    requireRoom({ rows: given.length, columns }, context);
    return copyDense(given.length, columns, (row) => given[row], intercept, context.arena);
  }
  const { columns, values, starts, indices } = given;
  if (starts || indices) {
    requireCompressedRows(given, path, context);
    requireRoom({ rows: (starts?.length ?? 1) - 1, columns, nonzeros: values.length }, context);
    return copySparse(given, intercept, context.arena);
  }
  const rows = values.length / columns;
  if (rows === 0 || !Number.isInteger(rows)) {
    context.refuse([...path, 'values'], `${values.length} values do not fill whole rows of ${columns} columns.`);
  }
  requireRoom({ rows, columns: columns + Number(intercept) }, context);
  const flat = values instanceof Float64Array ? values : Float64Array.from(values);
  const rowAt = (row: number): Float64Array => flat.subarray(row * columns, (row + 1) * columns);
  return copyDense(rows, columns + Number(intercept), rowAt, intercept, context.arena);
}

/** Adds columns of zeros, before the matrix's own intercept if it has one. */
export function widen(matrix: Matrix, columns: number, intercept: boolean, arena: Arena): Matrix {
  const { rows, columns: width, values } = matrix;
  if (width === columns) return matrix;
  if (matrix.kind === 'sparse') {
    if (intercept) for (let row = 1; row <= rows; row++) matrix.indices[matrix.starts[row] - 1] = columns - 1;
    return { ...matrix, columns };
  }
  const rowAt = (row: number): Float64Array => values.subarray(row * width, (row + 1) * width - Number(intercept));
  const wide = copyDense(rows, columns, rowAt, intercept, arena);
  arena.free(values);
  return wide;
}

export function toDense(matrix: Matrix, context: LoadContext): DenseMatrix {
  if (matrix.kind === 'dense') return matrix;
  const { rows, columns, starts, indices } = matrix;
  requireRoom({ rows, columns }, context);
  const values = context.arena.f64(rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) values[row * columns + indices[at]] = matrix.values[at];
  }
  return { kind: 'dense', rows, columns, values };
}
