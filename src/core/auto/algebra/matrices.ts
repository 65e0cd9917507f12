import { bisectLeft } from 'd3-array';
import type { Scratch } from '../../../kernels/scratch';
import type { DenseMatrix, Matrix, SparseMatrix } from '../../problem';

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

function sparseMatrix(scratch: Scratch, rows: number, columns: number, entries: number): SparseMatrix {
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

/** One row from each of `count` equal stretches, off the beat so that no period in the rows is hit or missed. */
export function spreadRows(count: number, rows: number): Uint32Array {
  const spread = new Uint32Array(count);
  for (let k = 0; k < count; k++) spread[k] = ((k + ((k * 0.6180339887) % 1)) * rows) / count;
  return spread;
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

export function entryOf(matrix: Matrix, row: number, column: number): number {
  if (matrix.kind === 'dense') return matrix.values[row * matrix.columns + column];
  const { starts, indices, values } = matrix;
  const at = bisectLeft(indices, column, starts[row], starts[row + 1]);
  return at < starts[row + 1] && indices[at] === column ? values[at] : 0;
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
