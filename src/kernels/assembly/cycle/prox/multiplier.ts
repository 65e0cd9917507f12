// The prox of a penalty over a set with one constraint that joins the variables. With its multiplier fixed the prox
// is separable, and the multiplier is a monotone root. An affine set is met here only without a penalty.
import { ConvexSet, SetKind } from '../model';
import { beyond, findRoot } from '../root';
import { projectOnto } from '../sets';
import { addScaled, copy, distance, dot, EPS, l1Distance, Lanes, Vector } from '../vector';
import { proxSeparable, threshold } from './separable';
import { Prox } from './state';

/** u ← the prox at v, which must be another vector. `differentiate` prepares for `applyDerivative`. */
export function proxOverSet(prox: Prox, set: ConvexSet, v: Vector, u: Vector, differentiate: bool): void {
  const space = prox.space;
  for (let i = 0; i < space.size; i++) u[space.variable(i)] = v[space.variable(i)];
  prox.active = false;
  if (set.kind === SetKind.Affine || !(prox.penalty || differentiate)) return projectOnto(space, set, u);
  if (set.separable) return proxSeparable(prox, prox.penalty, u, set.lower, set.upper);

  prox.input = v;
  prox.output = u;
  prox.side = 1;
  let atZero = slackAt(prox, 0);
  if (set.kind === SetKind.Simplex && atZero > 0) {
    prox.side = -1;
    atZero = -atZero;
  }
  prox.active = atZero < 0 || set.kind === SetKind.Simplex;
  if (atZero < 0) findRoot<Prox>(slackAt, prox, atZero, -atZero * leastRatio(set, space.variables), Infinity);
  if (differentiate && prox.active) findNormal(prox, u);
}

/** The multiplier is at least this many times the violation. */
function leastRatio(set: ConvexSet, n: i32): f64 {
  if (set.kind === SetKind.Ball) return 1;
  return 1 / (set.kind === SetKind.L1Ball ? <f64>n : dot(set.vector, set.vector, n));
}

/** Solves the prox for this multiplier, which includes the step, and says how far inside the constraint it lies. */
function slackAt(prox: Prox, multiplier: f64): f64 {
  const set = prox.set;
  const n = prox.space.variables;
  const u = prox.output;
  const reach = threshold(prox);
  copy(u, prox.input, n);
  if (set.kind === SetKind.Simplex || set.kind === SetKind.Halfspace) {
    addScaled(u, -prox.side * multiplier, set.vector, n);
    proxSeparable(prox, prox.penalty, u, set.lower, set.upper);
    let size = abs(set.level);
    for (let j = 0; j < n; j++) size += abs(set.vector[j]) * sizeOf(prox, j, reach);
    return prox.side * beyond(set.level - dot(set.vector, u, n), EPS * size);
  }

  const constraint = prox.constraint;
  constraint.kinked = set.kind === SetKind.L1Ball;
  constraint.weight = (constraint.kinked ? multiplier : multiplier / 2) / prox.step;
  constraint.center = set.vector;
  constraint.covered = n;
  constraint.next = prox.penalty;
  proxSeparable(prox, multiplier > 0 ? constraint : prox.penalty, u, null, u);
  let size = set.level;
  for (let j = 0; j < n; j++)
    size = constraint.kinked ? size + sizeOf(prox, j, reach) : max(size, sizeOf(prox, j, reach));
  if (constraint.kinked) return beyond(set.level - l1Distance(u, set.vector, n), EPS * size);
  return beyond(set.level - distance(u, set.vector, n), 2 * EPS * size) / set.level;
}

/** What sets the rounding of a variable: itself and, unless it is held in place, what moves it. */
function sizeOf(prox: Prox, j: i32, reach: f64): f64 {
  return max(abs(prox.output[j]), prox.slopes[j] * max(abs(prox.input[j]), reach));
}

function findNormal(prox: Prox, u: Vector): void {
  const set = prox.set;
  for (let j = 0; j < prox.space.variables; j++) {
    if (set.kind === SetKind.Ball) prox.normal[j] = u[j] - set.vector[j];
    else prox.normal[j] = set.kind === SetKind.L1Ball ? Lanes.sign(u[j] - set.vector[j]) : set.vector[j];
  }
}

/** w ← J·w, where J is the derivative of the prox: diagonal, less the part that would leave an active constraint. */
export function applyDerivative(prox: Prox, set: ConvexSet, w: Vector): void {
  const space = prox.space;
  const n = space.variables;
  if (set.kind === SetKind.Affine) {
    for (let row = 0; row < set.basis.rows; row++) set.basis.addTo(w, -set.basis.dot(row, w), row);
    return space.spend(set.basis.rows * n);
  }
  const slopes = prox.slopes;
  for (let i = 0; i < space.size; i++) w[space.variable(i)] *= slopes[space.variable(i)];
  if (!prox.active) return;
  const normal = prox.normal;
  let squared: f64 = 0;
  for (let j = 0; j < n; j++) squared += slopes[j] * normal[j] * normal[j];
  const along = squared > 0 ? dot(normal, w, n) / squared : 0;
  for (let j = 0; j < n; j++) w[j] -= along * slopes[j] * normal[j];
}
