// A subgradient step on a quadratic term overshoots, and then diverges, when it is longer than 2 / curvature.
import { createEngine } from '../engine/create';
import { lossNamed } from '../functions';
import { isCurved } from '../kinds';
import { startOf, type Matrix } from '../matrix';
import type { Workspace } from '../method';
import { componentsOf, type LossTerm, type RegulariserTerm, type Term } from '../problem';
import { Random } from '../random';
import { factorsOf } from '../regularisers';
import { largestMagnitude, norm, stepAlong } from '../vectors';

const POWER_STEPS = 6;
/** So far out, the subgradients of the other terms, which are bounded, no longer count. */
const FAR = 1e8;

function squaredNormOfRow(matrix: Matrix, row: number): number {
  let sum = 0;
  for (let at = startOf(matrix, row), end = startOf(matrix, row + 1); at < end; at++)
    sum += matrix.values[at] * matrix.values[at];
  return sum;
}

/** The weights of the `squared` loss that is as curved as this one. */
function curvedWeights({ loss, targets, weights }: LossTerm): Float64Array | null {
  const { curvature } = lossNamed(loss);
  if (targets.every((target) => curvature!(target) === 1)) return weights;
  return targets.map((target, row) => curvature!(target) * (weights?.[row] ?? 1));
}

function largestBlock(term: LossTerm): number {
  const { matrix, rowsPerComponent } = term;
  const weights = curvedWeights(term);
  let largest = 0;
  for (let row = 0, block = 0; row < matrix.rows; row++) {
    if (row % rowsPerComponent === 0) block = 0;
    block += (weights?.[row] ?? 1) * squaredNormOfRow(matrix, row);
    largest = Math.max(largest, block);
  }
  return largest;
}

function largestFactor(term: RegulariserTerm): number {
  return largestMagnitude(factorsOf(term) ?? Float64Array.of(1));
}

/** At least the curvature that these terms give to any one of the m components. */
export function componentCurvature(terms: Term[], m: number): number {
  let [own, spread] = [0, 0];
  for (const term of terms.filter(isCurved)) {
    const curvature =
      term.weight * (term.kind === 'loss' ? largestBlock(term) : 2 * largestFactor(term as RegulariserTerm));
    if (componentsOf(term) > 0) own = Math.max(own, curvature);
    else spread += curvature / m;
  }
  return own + spread;
}

/**
 * The largest curvature of the terms together, by the power method on differences of subgradients, with a square in
 * place of each curved loss. `length` is a typical distance from x.
 */
export function totalCurvature(workspace: Workspace, x: Float64Array, length: number): number {
  const { problem, scratch } = workspace;
  if (!problem.terms.some(isCurved)) return 0;
  const terms = problem.terms.map((term): Term => {
    if (term.kind !== 'loss' || !isCurved(term)) return term;
    const weights = curvedWeights(term);
    return { ...term, loss: 'squared', weights: weights && scratch.copy(weights) };
  });
  const engine = createEngine({ ...problem, terms }, scratch.arena, workspace);
  const random = new Random(1);
  const direction = scratch.copy(x.map(() => random.normal()));
  const [g, far] = [scratch.f64(x.length), scratch.f64(x.length)];
  let curvature = 0;
  try {
    engine.subgradient(x, g);
    for (let count = 0; count < POWER_STEPS && norm(direction) > 0; count++) {
      stepAlong(far, x, (FAR * length) / norm(direction), direction);
      engine.subgradient(far, direction);
      stepAlong(direction, direction, 1, g);
      curvature = norm(direction) / (FAR * length);
    }
  } finally {
    engine.dispose();
  }
  return curvature;
}
