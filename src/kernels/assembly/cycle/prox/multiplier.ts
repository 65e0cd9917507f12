// The prox of a penalty over bounds and couplings. With their multipliers fixed the prox is separable, and each
// multiplier is a monotone root, within which the later ones are found. Limits are met here only by a closed form.
import { beyond, findRoot } from '../../linalg/root';
import { addScaled, copy, distance, dot, EPS, l1Distance, Vector } from '../../linalg/vector';
import { ConvexSet, Coupling, CouplingKind } from '../../set';
import { Failure } from '../model';
import { projectInClosedForm } from './closed-form';
import { prepareDerivative } from './derivative';
import { proxSeparable, threshold } from './separable';
import { Prox } from './state';

/** Each multiplier is found to a few roundings, which the one outside it cannot get beneath. */
const INNER_ROUNDING: f64 = 4;

/** u ← the prox at v, which must be another vector. `differentiate` prepares for `applyDerivative`. */
export function proxOverSet(prox: Prox, set: ConvexSet, v: Vector, u: Vector, differentiate: bool): void {
  const space = prox.space;
  for (let i = 0; i < space.size; i++) u[space.variable(i)] = v[space.variable(i)];
  const isProjection = !prox.penalty && !differentiate;
  if (set.hasClosedForm && (isProjection || set.limits !== null)) return projectInClosedForm(space, set, u);
  if (set.separable) return proxSeparable(prox, prox.penalty, u, set.lower, set.upper);

  prox.input = v;
  prox.output = u;
  for (let coupling = set.couplings; coupling; coupling = coupling!.next) coupling.multiplier = 0;
  meet(prox, set.couplings!);
  if (differentiate) prepareDerivative(prox, set, u);
}

/** Finds the multipliers from this coupling on, for those that the earlier ones have. */
function meet(prox: Prox, coupling: Coupling): void {
  prox.coupling = coupling;
  // A ball that shares no variable with the earlier ones keeps its multiplier, so many of them cost little.
  if (coupling.multiplier > 0 && slackAt(prox, coupling.multiplier) === 0) return;
  coupling.side = 1;
  let atZero = slackAt(prox, 0);
  if (coupling.kind === CouplingKind.Equal && atZero > 0) {
    coupling.side = -1;
    atZero = -atZero;
  }
  coupling.active = atZero < 0 || coupling.kind === CouplingKind.Equal;
  if (!(atZero < 0)) return;
  const root = findRoot<Prox>(slackAt, prox, atZero, -atZero * leastRatio(coupling, prox.space.variables), Infinity);
  if (root === Infinity && !prox.set.hasClosedForm) prox.space.failure |= Failure.Projection;
}

/** The multiplier is at least this many times the violation. */
function leastRatio(coupling: Coupling, n: i32): f64 {
  if (coupling.kind === CouplingKind.Ball) return 1;
  return 1 / (coupling.isBall ? <f64>n : dot(coupling.vector, coupling.vector, n));
}

/** Solves the prox for this multiplier of the current coupling, and says how far inside that coupling it lies. */
function slackAt(prox: Prox, multiplier: f64): f64 {
  const coupling = prox.coupling;
  coupling.multiplier = multiplier;
  if (coupling.next) meet(prox, coupling.next!);
  else solveWithMultipliers(prox);
  prox.coupling = coupling;
  return coupling.isBall ? slackInBall(prox, coupling) : slackInRow(prox, coupling);
}

function solveWithMultipliers(prox: Prox): void {
  const set = prox.within;
  const n = prox.space.variables;
  const u = prox.output;
  copy(u, prox.input, n);
  let penalty = prox.penalty;
  for (let coupling = set.couplings; coupling; coupling = coupling!.next) {
    const multiplier = coupling.multiplier;
    if (!coupling.isBall) addScaled(u, -coupling.side * multiplier, coupling.vector, n);
    else if (multiplier > 0) {
      coupling.penalty.weight = (coupling.kind === CouplingKind.L1Ball ? multiplier : multiplier / 2) / prox.step;
      coupling.penalty.next = penalty;
      penalty = coupling.penalty;
    }
  }
  proxSeparable(prox, penalty, u, set.lower, set.upper);
}

function slackInRow(prox: Prox, row: Coupling): f64 {
  const n = prox.space.variables;
  const reach = threshold(prox);
  let size = abs(row.level);
  for (let j = 0; j < n; j++) size += abs(row.vector[j]) * sizeOf(prox, j, reach);
  return row.side * beyond(row.level - dot(row.vector, prox.output, n), EPS * size);
}

function slackInBall(prox: Prox, ball: Coupling): f64 {
  const n = prox.space.variables;
  const reach = threshold(prox);
  const round = ball.kind === CouplingKind.Ball;
  const center = ball.vector;
  // A variable that the ball leaves out counts as at its centre.
  const u = ball.normal;
  let size = ball.level;
  for (let j = 0; j < n; j++) {
    const covered = ball.penalty.factor(j) > 0;
    u[j] = covered ? prox.output[j] : center[j];
    if (covered) size = round ? max(size, sizeOf(prox, j, reach)) : size + sizeOf(prox, j, reach);
  }
  // The multipliers that are found within this one add their own rounding.
  for (let inner = ball.next; inner; inner = inner!.next) if (inner.active) size *= INNER_ROUNDING;
  if (!round) return beyond(ball.level - l1Distance(u, center, n), EPS * size);
  return beyond(ball.level - distance(u, center, n), 2 * EPS * size) / ball.level;
}

/** What sets the rounding of a variable: itself and, unless it is held in place, what moves it. */
function sizeOf(prox: Prox, j: i32, reach: f64): f64 {
  return max(abs(prox.output[j]), prox.slopes[j] * max(abs(prox.input[j]), reach));
}
