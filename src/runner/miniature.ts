import type { Matrix } from '../core/matrix';
import type { Problem, Term } from '../core/problem';

/** Of each term. So many make a cycle long enough to be spent in the kernels, and short enough to be made often. */
const MINIATURE_ENTRIES = 50_000;

/** A small problem that the kernels treat as they do the given one. No data is copied. */
export function miniatureOf(problem: Problem): Problem {
  return { ...problem, terms: problem.terms.map(firstComponents) };
}

function firstComponents(term: Term): Term {
  if (term.kind === 'loss') {
    const matrix = firstRows(term.matrix, fewer(term.matrix.rows, term.matrix));
    const { rows } = matrix;
    return {
      ...term,
      matrix,
      targets: term.targets.subarray(0, rows),
      weights: term.weights?.subarray(0, rows) ?? null,
    };
  }
  if (term.kind === 'distance') {
    const points = firstRows(term.points, fewer(term.points.rows, term.points));
    return { ...term, points, weights: term.weights?.subarray(0, points.rows) ?? null };
  }
  if (term.kind !== 'choices') return term;
  const blocks = fewer(term.blockStarts.length - 1, term.uses);
  const choices = term.blockStarts[blocks];
  const blockStarts = term.blockStarts.subarray(0, blocks + 1);
  return { ...term, blockStarts, costs: term.costs.subarray(0, choices), uses: firstRows(term.uses, choices) };
}

function fewer(count: number, { values }: Matrix): number {
  return Math.min(count, Math.ceil((count * MINIATURE_ENTRIES) / Math.max(1, values.length)));
}

function firstRows<M extends Matrix>(matrix: M, rows: number): M {
  if (matrix.kind === 'dense') return { ...matrix, rows, values: matrix.values.subarray(0, rows * matrix.columns) };
  const entries = matrix.starts[rows];
  const [indices, values] = [matrix.indices.subarray(0, entries), matrix.values.subarray(0, entries)];
  return { ...matrix, rows, starts: matrix.starts.subarray(0, rows + 1), indices, values };
}
