// The projection onto any set. Without a closed form it is the prox of nothing over the set, through its dual.
import { copy, distance, EPS, largestMagnitude, Vector } from '../../linalg/vector';
import { ConvexSet, LONG_MOVE, MOST_ROUNDS } from '../../set';
import { Failure } from '../model';
import { Workspace } from '../workspace';
import { projectInClosedForm } from './closed-form';
import { optimise } from './dual';
import { proxOf } from './state';

/** Multipliers whose pulls cancel by ten digits are running away, as those of an empty set do. */
const RUNAWAY: f64 = 1e10;
/** A solve that had to settle for a wider tolerance than this is repeated from its own result. */
const TIGHT: f64 = 256 * EPS;

export function projectOnto(space: Workspace, set: ConvexSet, x: Vector): void {
  if (set.hasClosedForm) return projectInClosedForm(space, set, x);
  const prox = proxOf(space);
  const n = space.variables;
  for (let round = 0; round < MOST_ROUNDS && !space.failure; round++) {
    projectOnce(space, set, x);
    if (prox.tolerance <= TIGHT && !(distance(prox.start, x, n) > LONG_MOVE * largestMagnitude(x, n))) return;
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
  const solved = optimise(prox, x);
  let pulls: f64 = 0;
  for (let index = 0; index < prox.count; index++)
    pulls += abs(prox.atom(index).dual) * sqrt(prox.atom(index).stiffness);
  copy(x, prox.primal, n);
  if (!solved || pulls > RUNAWAY * (largestMagnitude(prox.start, n) + largestMagnitude(x, n))) {
    space.failure |= Failure.Projection;
  }
}
