// The prox of a penalty over Rⁿ or a box: variable by variable, and group by group for its norms.
import { Form, Penalty } from '../../functions/penalty';
import { copy, Lanes, Vector } from '../../linalg/vector';
import { proxGroups } from './groups';
import { crossKinks, heldAt } from './kinks';
import { Prox } from './state';

/** Moves u to the prox of `penalty` within the bounds, if there are any, and sets `prox.slopes` to its derivative. */
export function proxSeparable(
  prox: Prox,
  penalty: Penalty | null,
  u: Vector,
  lower: Vector | null,
  upper: Vector,
): void {
  const space = prox.space;
  const slopes = prox.slopes;
  for (let i = 0; i < space.size; i++) slopes[space.variable(i)] = 1;

  // Each quadratic merges with ‖u − x‖² into a new one, with another centre and a shorter step.
  let kinks = 0;
  let kinked = penalty;
  let grouped = false;
  for (let piece = penalty; piece; piece = piece!.next) {
    if (piece.form === Form.Quadratic) mergeQuadratic(u, slopes, piece, prox.step);
    else if (piece.form === Form.Norms) grouped = true;
    else if (kinks++ === 0) kinked = piece;
  }
  if (grouped) {
    copy(prox.merged, u, space.variables);
    copy(prox.mergedSlopes, slopes, space.variables);
  }

  if (kinks === 1) shrink(u, slopes, kinked!, prox.step);
  for (let j = 0; kinks > 1 && j < space.variables; j++) {
    u[j] = crossKinks(kinked, j, u[j], prox.step * slopes[j], 0, 1);
    if (!isNaN(heldAt)) slopes[j] = 0;
  }
  for (let i = 0; lower && i < space.size; i++) {
    const j = space.variable(i);
    const clamped = Lanes.clamp(u[j], lower[j], upper[j]);
    slopes[j] *= <f64>(clamped === u[j]);
    u[j] = clamped;
  }
  if (grouped) proxGroups(prox, penalty, u, lower, upper);
  space.spend(space.size);
}

/** The furthest that the kinks of the penalty can move a variable. */
export function threshold(prox: Prox): f64 {
  let sum: f64 = 0;
  for (let piece = prox.penalty; piece; piece = piece!.next) {
    if (piece.form !== Form.Quadratic) sum += piece.weight * piece.largestFactor;
  }
  return prox.step * sum;
}

function mergeQuadratic(u: Vector, slopes: Vector, piece: Penalty, step: f64): void {
  const center = piece.center;
  const factors = piece.factors;
  const pull = 2 * step * piece.weight;
  for (let j = 0, end = piece.covered; j < end; j++) {
    if (factors && factors[j] === 0) continue;
    const kept = 1 / (1 + (factors ? pull * factors[j] : pull) * slopes[j]);
    u[j] = center[j] + kept * (u[j] - center[j]);
    slopes[j] *= kept;
  }
}

/** Soft thresholding. */
function shrink(u: Vector, slopes: Vector, piece: Penalty, step: f64): void {
  const center = piece.center;
  const factors = piece.factors;
  const pull = step * piece.weight;
  for (let j = 0, end = piece.covered; j < end; j++) {
    if (factors && factors[j] === 0) continue;
    const offset = u[j] - center[j];
    const reach = (factors ? pull * factors[j] : pull) * slopes[j];
    const rest = offset - Lanes.clamp(offset, -reach, reach);
    u[j] = center[j] + rest;
    slopes[j] = Lanes.bySign(rest, slopes[j], slopes[j]);
  }
}
