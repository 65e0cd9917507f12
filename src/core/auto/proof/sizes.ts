import type { Algebra } from '../algebra/algebra';
import type { Atoms } from '../atoms/atoms';
import { Rows } from '../atoms/rows';

const known = new WeakMap<Rows, Float64Array>();

/** The root mean square of each column, over the rows that have a weight. Takes a pass, once. */
export function columnSizes(algebra: Algebra, rows: Rows): Float64Array {
  const sizes =
    known.get(rows) ??
    algebra.withScratch((scratch) => {
      const { lower, upper } = rows;
      const { matrix } = rows.data;
      const [counted, squares] = [scratch.f64(matrix.rows), scratch.f64(matrix.columns)];
      for (let i = 0; i < matrix.rows; i++) counted[i] = Number(lower[i] < upper[i]) / matrix.rows;
      algebra.addSquares(matrix, counted, squares);
      return squares.map(Math.sqrt);
    });
  known.set(rows, sizes);
  return sizes;
}

/** The rows that join several variables. */
export const isCoupling = (group: Atoms): group is Rows => group instanceof Rows && !group.separable;
