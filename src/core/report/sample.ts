import type { Scratch } from '../../kernels/scratch';
import type { DenseMatrix, Matrix, Term } from '../problem';

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** At most `most` rising indices below `count`: one from each equal stretch, at a place that follows no period. */
export function evenSample(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, index) => index);
  const edge = (stretch: number): number => Math.floor((stretch * count) / most);
  return Array.from(
    { length: most },
    (_, at) => edge(at) + Math.floor(((at * GOLDEN) % 1) * (edge(at + 1) - edge(at))),
  );
}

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

function denseRows(matrix: Matrix, rows: number[], scratch: Scratch): DenseMatrix {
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
