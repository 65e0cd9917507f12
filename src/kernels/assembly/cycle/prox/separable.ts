// The prox of a penalty over Rⁿ or a box, variable by variable.
import { Penalty } from '../model';
import { Lanes, Vector } from '../vector';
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
  for (let piece = penalty; piece; piece = piece!.next) {
    if (!piece.kinked) mergeQuadratic(u, slopes, piece, prox.step);
    else if (kinks++ === 0) kinked = piece;
  }
  if (kinks === 1) shrink(u, slopes, kinked!, prox.step);
  else if (kinks > 1) for (let j = 0; j < space.variables; j++) crossKinks(u, slopes, kinked, prox.step, j);

  for (let i = 0; lower && i < space.size; i++) {
    const j = space.variable(i);
    const clamped = Lanes.clamp(u[j], lower[j], upper[j]);
    slopes[j] *= <f64>(clamped === u[j]);
    u[j] = clamped;
  }
  space.spend(space.size);
}

/** The furthest that the kinks of the penalty can move a variable. */
export function threshold(prox: Prox): f64 {
  let sum: f64 = 0;
  for (let piece = prox.penalty; piece; piece = piece!.next) if (piece.kinked) sum += piece.weight;
  return prox.step * sum;
}

function mergeQuadratic(u: Vector, slopes: Vector, piece: Penalty, step: f64): void {
  const center = piece.center;
  const pull = 2 * step * piece.weight;
  for (let j = 0, end = piece.covered; j < end; j++) {
    const kept = 1 / (1 + pull * slopes[j]);
    u[j] = center[j] + kept * (u[j] - center[j]);
    slopes[j] *= kept;
  }
}

/** Soft thresholding. */
function shrink(u: Vector, slopes: Vector, piece: Penalty, step: f64): void {
  const center = piece.center;
  const pull = step * piece.weight;
  for (let j = 0, end = piece.covered; j < end; j++) {
    const offset = u[j] - center[j];
    const reach = pull * slopes[j];
    const rest = offset - Lanes.clamp(offset, -reach, reach);
    u[j] = center[j] + rest;
    slopes[j] = Lanes.bySign(rest, slopes[j], slopes[j]);
  }
}

/** The slope at each kink says on which side of it the minimum lies, unless it lies there. */
function crossKinks(u: Vector, slopes: Vector, penalty: Penalty | null, step: f64, j: i32): void {
  const scale = step * slopes[j];
  let slope: f64 = 0;
  for (let piece = penalty; piece; piece = piece!.next) {
    if (!piece.kinked || j >= piece.covered) continue;
    const kink = piece.center[j];
    let excess = u[j] - kink;
    let reach: f64 = 0;
    for (let other = penalty; other; other = other!.next) {
      if (!other.kinked || j >= other.covered) continue;
      if (other.center[j] === kink) reach += scale * other.weight;
      else excess -= copysign(scale * other.weight, kink - other.center[j]);
    }
    if (abs(excess) <= reach) {
      u[j] = kink;
      slopes[j] = 0;
      return;
    }
    slope += copysign(piece.weight, excess);
  }
  u[j] -= scale * slope;
}
