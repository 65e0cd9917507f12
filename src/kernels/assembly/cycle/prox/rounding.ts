// How much rounding each variable of u holds, as the size of the numbers that it was computed from.
import { distance, EPS, Vector } from '../../linalg/vector';
import { ConvexSet, CouplingKind } from '../../set';
import { threshold } from './separable';
import { Prox } from './state';

/** Of the largest size so far. Without it, a solution at 0 would never be within its own rounding. */
const FLOOR: f64 = 1e-10;

export function updateSizes(prox: Prox): void {
  const space = prox.space;
  const set = prox.within;
  const reach = threshold(prox);
  const damping = isRound(set) ? ballDamping(prox, reach) : 1;
  let largest = damping * reach;
  for (let i = 0; i < space.size; i++) {
    const j = space.variable(i);
    const u = prox.primal[j];
    const v = prox.shifted[j];
    const held = set.lower !== null && (v < u ? u === set.lower![j] : u === set.upper[j]);
    let size = abs(u) + (held ? 0 : damping * abs(v));
    for (let piece = prox.penalty; piece; piece = piece!.next) size += abs(piece.center[j]);
    for (let ball = set.couplings; ball; ball = ball!.next) if (ball.isBall) size += abs(ball.vector[j]);
    prox.sizes[j] = size;
    if (size > largest) largest = size;
    if (abs(v) > prox.largest) prox.largest = abs(v);
  }
  // A constraint that joins the variables spreads the rounding of the largest to all.
  const least = prox.leastSize + FLOOR * prox.largest + (set.separable ? 0 : largest);
  for (let i = 0; i < space.size; i++) prox.sizes[space.variable(i)] += least;
}

/** Whether the step is so long that v was rounded by more than a millionth of anything that the data say about u. */
export function isSwamped(prox: Prox, x: Vector): bool {
  let scale: f64 = 0;
  for (let index = 0; index < prox.count; index++) {
    const atom = prox.atom(index);
    if (atom.stiffness > 0) scale = max(scale, abs(atom.place) * sqrt(prox.step / atom.stiffness));
  }
  const rounding = 1e6 * EPS * max(FLOOR * prox.largest, largestCancelled(prox));
  if (scale === 0 || !(rounding > scale)) return false;
  for (let i = 0; i < prox.space.size; i++) {
    const j = prox.space.variable(i);
    if (!(rounding > abs(x[j]) + abs(prox.primal[j]))) return false;
  }
  return true;
}

/** The largest entry of v from which nearly as much was subtracted to give u. Clipping and scaling lose nothing. */
function largestCancelled(prox: Prox): f64 {
  const set = prox.within;
  if ((set.separable || isRound(set)) && threshold(prox) === 0) return 0;
  let largest: f64 = 0;
  for (let i = 0; i < prox.space.size; i++) {
    const j = prox.space.variable(i);
    const u = prox.primal[j];
    const held = u === 0 || (set.lower !== null && (u === set.lower![j] || u === set.upper[j]));
    if (!held) largest = max(largest, abs(prox.shifted[j]));
  }
  return largest;
}

/** Whether the set is just one Euclidean ball. */
function isRound(set: ConvexSet): bool {
  return set.hasClosedForm && set.couplings !== null && set.couplings!.kind === CouplingKind.Ball;
}

/** A ball shrinks the rounding of a faraway v along with v itself. */
function ballDamping(prox: Prox, reach: f64): f64 {
  const n = prox.space.variables;
  const radius = prox.within.level;
  return radius / max(radius, distance(prox.shifted, prox.within.vector, n) - reach * sqrt(<f64>n));
}
