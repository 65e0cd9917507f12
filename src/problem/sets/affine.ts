import * as z from 'zod';
import { denseMatrix } from '../../core/matrix';
import { fill } from '../../core/notation';
import { dot, largestMagnitude } from '../../core/vectors';
import type { LoadContext } from '../context';
import { vector } from '../schema/common';
import { defineSet } from './definition';

interface Equation {
  row: Float64Array;
  offset: number;
}

/** Gram-Schmidt, twice over, which leaves the rows orthogonal to rounding error. It overwrites `rows`. */
function orthonormalise(rows: Float64Array[], b: ArrayLike<number>, context: LoadContext): Equation[] {
  const basis: Equation[] = [];
  for (const [index, row] of rows.entries()) {
    const scale = largestMagnitude(row) || 1;
    row.forEach((entry, j) => (row[j] = entry / scale));
    let offset = b[index] / scale;
    let size = Math.abs(offset);
    for (const earlier of [...basis, ...basis]) {
      const share = dot(row, earlier.row);
      row.forEach((entry, j) => (row[j] = entry - share * earlier.row[j]));
      offset -= share * earlier.offset;
      size += Math.abs(earlier.offset);
    }
    const norm = Math.sqrt(dot(row, row));
    if (norm > 1e-13 * Math.sqrt(row.length))
      basis.push({ row: row.map((entry) => entry / norm), offset: offset / norm });
    else if (Math.abs(offset) > 1e-11 * size) {
      context.refuse(['A', index], `The set is empty: equation ${index + 1} cannot hold. Correct or remove it.`);
    }
  }
  return basis;
}

export const affine = defineSet({
  name: 'affine',
  meaning: 'Ax = b',
  settings: { A: z.array(vector).min(1), b: vector },
  snippet: '"A": [[$1]], "b": [$2]',
  formula: (_, x) => fill('A% = b', 'A% = b', x),
  vectors: ({ A }) => [A[0]],
  build({ A, b }, { variables, vector, context, create }) {
    const { arena } = context;
    const rows = A.map((row, index) => vector(row, ['A', index]));
    if (b.length !== rows.length) {
      context.refuse(['b'], `"b" has ${b.length} entries, but "A" has ${rows.length} rows. Give one for each.`);
    }
    const basis = orthonormalise(rows, b, context);
    arena.free(...rows);
    if (basis.length === 0) return create();
    const matrix = denseMatrix(basis.length, variables, arena.f64(basis.length * variables));
    basis.forEach(({ row }, index) => matrix.values.set(row, index * variables));
    return create({
      kind: 'affine',
      limits: [{ sense: 0, matrix, targets: arena.copy(basis.map(({ offset }) => offset)) }],
    });
  },
});
