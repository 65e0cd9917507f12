// A subgradient step on a quadratic term overshoots, and then diverges, when it is longer than 2 / curvature.
import type { Workspace } from '../method';
import { isQuadratic } from '../methods/kinds';
import { norm, stepAlong } from '../vectors';
import { componentsOf, type LossTerm, type Matrix, type Term } from '../problem';
import { Random } from '../seeded';

const POWER_STEPS = 6;
/** So far out, the subgradients of the other terms, which are bounded, no longer count. */
const FAR = 1e8;

function squaredNormOfRow(matrix: Matrix, row: number): number {
  const { values, columns } = matrix;
  const start = matrix.kind === 'dense' ? row * columns : matrix.starts[row];
  const end = matrix.kind === 'dense' ? start + columns : matrix.starts[row + 1];
  let sum = 0;
  for (let at = start; at < end; at++) sum += values[at] * values[at];
  return sum;
}

function largestBlock({ matrix, weights, rowsPerComponent }: LossTerm): number {
  let largest = 0;
  for (let row = 0, block = 0; row < matrix.rows; row++) {
    if (row % rowsPerComponent === 0) block = 0;
    block += (weights?.[row] ?? 1) * squaredNormOfRow(matrix, row);
    largest = Math.max(largest, block);
  }
  return largest;
}

/** At least the curvature that these terms give to any one of the m components. */
export function componentCurvature(terms: Term[], m: number): number {
  let [own, spread] = [0, 0];
  for (const term of terms.filter(isQuadratic)) {
    const curvature = term.weight * (term.kind === 'loss' ? largestBlock(term) : 2);
    if (componentsOf(term) > 0) own = Math.max(own, curvature);
    else spread += curvature / m;
  }
  return own + spread;
}

/**
 * The largest curvature of the quadratic terms together, by the power method on differences of subgradients. `g` is
 * the subgradient at x, and `length` a typical distance.
 */
export function totalCurvature(workspace: Workspace, x: Float64Array, g: Float64Array, length: number): number {
  const { problem, engine, scratch } = workspace;
  if (!problem.terms.some(isQuadratic)) return 0;
  const random = new Random(1);
  const direction = scratch.copy(x.map(() => random.normal()));
  const far = scratch.f64(x.length);
  let curvature = 0;
  for (let count = 0; count < POWER_STEPS && norm(direction) > 0; count++) {
    stepAlong(far, x, (FAR * length) / norm(direction), direction);
    engine.subgradient(far, direction);
    stepAlong(direction, direction, 1, g);
    curvature = norm(direction) / (FAR * length);
  }
  return curvature;
}
