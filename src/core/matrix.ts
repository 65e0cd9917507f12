import { bisectLeft } from 'd3-array';
import type { Scratch } from '../kernels/scratch';

/** Row after row, with no padding. */
export interface DenseMatrix {
  kind: 'dense';
  rows: number;
  columns: number;
  values: Float64Array;
}

/** Compressed rows: row i is the entries from `starts[i]` up to `starts[i + 1]`, by strictly rising column. */
export interface SparseMatrix {
  kind: 'sparse';
  rows: number;
  columns: number;
  starts: Uint32Array;
  indices: Uint32Array;
  values: Float64Array;
}

export type Matrix = DenseMatrix | SparseMatrix;

export function entriesOf(matrix: Matrix): number {
  return matrix.kind === 'dense' ? matrix.rows * matrix.columns : matrix.starts[matrix.rows];
}

/** The multiplications that a Gram matrix of `size` of the columns takes, with a scattered one counted as several. */
export function gramWork(matrix: Matrix, size = matrix.columns): number {
  const perRow = ((entriesOf(matrix) / Math.max(1, matrix.rows)) * size) / matrix.columns;
  return (matrix.rows * perRow * perRow * (matrix.kind === 'dense' ? 1 : 8)) / 2;
}

export function denseMatrix(rows: number, columns: number, values: Float64Array): DenseMatrix {
  return { kind: 'dense', rows, columns, values };
}

export function sparseMatrix(
  scratch: Pick<Scratch, 'u32' | 'f64'>,
  rows: number,
  columns: number,
  entries: number,
): SparseMatrix {
  const [starts, indices, values] = [scratch.u32(rows + 1), scratch.u32(entries), scratch.f64(entries)];
  return { kind: 'sparse', rows, columns, starts, indices, values };
}

/** The rows of the identity matrix for some variables. */
export function unitRows(scratch: Scratch, variables: ArrayLike<number>, columns: number): SparseMatrix {
  const matrix = sparseMatrix(scratch, variables.length, columns, variables.length);
  matrix.indices.set(variables);
  matrix.values.fill(1);
  for (let i = 0; i <= variables.length; i++) matrix.starts[i] = i;
  return matrix;
}

export function copyRows(scratch: Scratch, matrix: Matrix, rows: Uint32Array): Matrix {
  const { columns, values } = matrix;
  if (matrix.kind === 'dense') {
    const copy = scratch.f64(rows.length * columns);
    rows.forEach((row, i) => copy.set(values.subarray(row * columns, (row + 1) * columns), i * columns));
    return denseMatrix(rows.length, columns, copy);
  }
  const { starts, indices } = matrix;
  const entries = rows.reduce((count, row) => count + starts[row + 1] - starts[row], 0);
  const copy = sparseMatrix(scratch, rows.length, columns, entries);
  let at = 0;
  for (let i = 0; i < rows.length; i++) {
    for (let k = starts[rows[i]]; k < starts[rows[i] + 1]; k++, at++) {
      copy.indices[at] = indices[k];
      copy.values[at] = values[k];
    }
    copy.starts[i + 1] = at;
  }
  return copy;
}

/** Where an entry is in `values`, or −1 if a sparse matrix does not hold it. */
export function placeOf(matrix: Matrix, row: number, column: number): number {
  if (matrix.kind === 'dense') return row * matrix.columns + column;
  const { starts, indices } = matrix;
  const at = bisectLeft(indices, column, starts[row], starts[row + 1]);
  return at < starts[row + 1] && indices[at] === column ? at : -1;
}

export function entryOf(matrix: Matrix, row: number, column: number): number {
  const at = placeOf(matrix, row, column);
  return at < 0 ? 0 : matrix.values[at];
}

export function forEachEntry(matrix: Matrix, visit: (row: number, column: number, value: number) => void): void {
  const { rows, columns, values } = matrix;
  for (let i = 0; i < rows; i++) {
    if (matrix.kind === 'dense') for (let j = 0; j < columns; j++) visit(i, j, values[i * columns + j]);
    else for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) visit(i, matrix.indices[k], values[k]);
  }
}

/** The transpose of some matrices, stacked one above the other. */
export function transposeAll(scratch: Scratch, matrices: Matrix[], variables: number): Matrix {
  const columns = matrices.reduce((count, { rows }) => count + rows, 0);
  const entries = matrices.reduce((count, matrix) => count + entriesOf(matrix), 0);
  const visitAll = (visit: (row: number, column: number, value: number) => void): void => {
    let first = 0;
    for (const matrix of matrices) {
      forEachEntry(matrix, (i, j, value) => visit(j, first + i, value));
      first += matrix.rows;
    }
  };
  if (3 * entries > variables * columns) {
    const values = scratch.f64(variables * columns);
    visitAll((row, column, value) => (values[row * columns + column] = value));
    return denseMatrix(variables, columns, values);
  }
  const result = sparseMatrix(scratch, variables, columns, entries);
  visitAll((row) => result.starts[row + 1]++);
  for (let j = 0; j < variables; j++) result.starts[j + 1] += result.starts[j];
  const next = result.starts.slice();
  visitAll((row, column, value) => {
    result.indices[next[row]] = column;
    result.values[next[row]++] = value;
  });
  return result;
}

/** Where a row's entries begin in `values`. The row after the last gives where they all end. */
export function startOf(matrix: Matrix, row: number): number {
  return matrix.kind === 'dense' ? row * matrix.columns : matrix.starts[row];
}

/** ⟨a, x⟩ for one row a. */
export function rowProduct(matrix: Matrix, row: number, x: ArrayLike<number>): number {
  const [start, end] = [startOf(matrix, row), startOf(matrix, row + 1)];
  let sum = 0;
  for (let at = start; at < end; at++)
    sum += matrix.values[at] * x[matrix.kind === 'dense' ? at - start : matrix.indices[at]];
  return sum;
}

/** One row of these values: dense, or on some rising columns. */
export function oneRow(scratch: Scratch, values: Float64Array, on: number[] | null, columns: number): Matrix {
  if (!on) return denseMatrix(1, columns, values);
  const [starts, indices] = [scratch.u32(2).fill(on.length, 1), scratch.u32(on.length)];
  indices.set(on);
  return { kind: 'sparse', rows: 1, columns, starts, indices, values };
}
