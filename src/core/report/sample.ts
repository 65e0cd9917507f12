import type { Scratch } from '../../kernels/scratch';
import type { DenseMatrix, Matrix } from '../matrix';
import type { Term } from '../problem';
import { evenSample } from '../random';

/** A term with at most `most` rows, weighted to stand for all. Other terms come back as they are. */
export function sampleTerm(term: Term, most: number, scratch: Scratch): Term {
  if (term.kind !== 'loss' && term.kind !== 'distance') return term;
  const matrix = term.kind === 'loss' ? term.matrix : term.points;
  if (matrix.rows <= most) return term;
  const rows = evenSample(matrix.rows, most);
  const pick = (values: Float64Array): Float64Array => {
    const picked = scratch.f64(most);
    rows.forEach((row, at) => (picked[at] = values[row]));
    return picked;
  };
  const common = { weight: (term.weight * matrix.rows) / most, weights: term.weights && pick(term.weights) };
  const sampled = denseRows(matrix, rows, scratch);
  return term.kind === 'loss'
    ? { ...term, ...common, matrix: sampled, targets: pick(term.targets) }
    : { ...term, ...common, points: sampled };
}

function denseRows(matrix: Matrix, rows: Uint32Array, scratch: Scratch): DenseMatrix {
  const { columns } = matrix;
  const values = scratch.f64(rows.length * columns);
  rows.forEach((row, at) => {
    if (matrix.kind === 'dense')
      return values.set(matrix.values.subarray(row * columns, (row + 1) * columns), at * columns);
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      values[at * columns + matrix.indices[entry]] = matrix.values[entry];
    }
  });
  return { kind: 'dense', rows: rows.length, columns, values };
}
