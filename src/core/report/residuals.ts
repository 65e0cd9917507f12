import { quickselect } from 'd3-array';
import { rowProduct } from '../matrix';
import { isRegression, type LossTerm, type Problem } from '../problem';
import { evenSample } from '../random';
import type { Residuals } from '../result';

const SAMPLE = 2000;

/** Of each regression term. One whose residuals overflow is left out. */
export function residualsAt(problem: Problem, x: ArrayLike<number>): Residuals[] {
  return problem.terms.flatMap(
    (term, index) => (term.kind === 'loss' && isRegression(term) && summarise(term, index, x)) || [],
  );
}

function summarise({ matrix, targets }: LossTerm, term: number, x: ArrayLike<number>): Residuals | undefined {
  const { rows } = matrix;
  if (rows === 0) return undefined;
  const point = Float64Array.from(x);
  const residuals = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    residuals[row] = rowProduct(matrix, row, point) - targets[row];
    if (!Number.isFinite(residuals[row])) return undefined;
  }
  const picked = [...evenSample(rows, SAMPLE)];
  const sample = {
    row: picked.map((row) => row + 1),
    fitted: picked.map((row) => rowProduct(matrix, row, point)),
    residual: picked.map((row) => residuals[row]),
  };
  return { term, rows, quartiles: quartilesOf(residuals), sample };
}

/** Interpolated, as in R and NumPy. Reorders the values, which takes linear time and no copy. */
function quartilesOf(values: Float64Array): number[] {
  const last = values.length - 1;
  let settled = 0;
  // Ranks come in rising order, so each selection skips what lies before the last one.
  const ranked = (rank: number): number => {
    if (rank >= settled) quickselect(values, rank, settled, last);
    settled = Math.max(settled, rank + 1);
    return values[rank];
  };
  return [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const rank = Math.floor(share * last);
    const beyond = share * last - rank;
    return beyond === 0 ? ranked(rank) : (1 - beyond) * ranked(rank) + beyond * ranked(rank + 1);
  });
}
