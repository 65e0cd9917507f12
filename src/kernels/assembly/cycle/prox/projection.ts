// The projection onto any set. Without a closed form it is the prox of nothing over the set, through its dual.
import { clear, copy, distance, EPS, largestMagnitude, Vector } from '../../linalg/vector';
import { ConvexSet, LONG_MOVE, MOST_ROUNDS } from '../../set';
import { Failure } from '../model';
import { Workspace } from '../workspace';
import { projectInClosedForm } from './closed-form';
import { optimise } from './dual';
import { proxOf } from './state';

/** A solve that had to settle for a wider tolerance than this is repeated from its own result. */
const TIGHT: f64 = 16 * EPS;
/** The dual works with squares, and products of them. A point this far away counts as having overflowed. */
const OUT_OF_REACH: f64 = 1e100;

/** The dual resolves about 26 digits of the point that it starts from. */
const VANISHED: f64 = 1e-22;

export function isOutOfReach(set: ConvexSet, x: Vector, n: i32): bool {
  return !set.hasClosedForm && !(largestMagnitude(x, n) < OUT_OF_REACH);
}

export function projectOnto(space: Workspace, set: ConvexSet, x: Vector): void {
  if (set.hasClosedForm) return projectInClosedForm(space, set, x);
  const prox = proxOf(space);
  const n = space.variables;
  if (isOutOfReach(set, x, n)) {
    for (let j = 0; j < n; j++) x[j] = NaN;
    return;
  }
  if (largestMagnitude(x, n) < 1 / OUT_OF_REACH) clear(x, n);
  for (let round = 0; round < MOST_ROUNDS && !space.failure; round++) {
    projectOnce(space, set, x);
    const size = largestMagnitude(x, n);
    // At the apex of a cone only rounding is left, which further rounds would chase until it underflows.
    if (size < VANISHED * largestMagnitude(prox.start, n)) clear(x, n);
    const isLong = distance(prox.start, x, n) > LONG_MOVE * size;
    if (!isLong && (prox.tolerance <= TIGHT || round > 1)) return;
  }
}

export function projectOnce(space: Workspace, set: ConvexSet, x: Vector): void {
  const prox = proxOf(space);
  const n = space.variables;
  copy(prox.start, x, n);
  prox.penalty = null;
  prox.set = set;
  prox.step = 1;
  prox.count = 0;
  if (!optimise(prox, x)) space.failure |= Failure.Projection;
  copy(x, prox.primal, n);
}
