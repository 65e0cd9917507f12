// The prox of norms of disjoint groups, beside kinks and bounds. At the solution a norm ‖S(u − c)‖ has the gradient of
// the quadratic ‖S(u − c)‖²/(2κ), with which the prox is separable. The κ at which p = (u − c)/κ has ‖Sp‖ = step·weight
// is a monotone root, and κ = 0 where the group rests at its centre.
import { Form, Penalty } from '../../functions/penalty';
import { beyond, findRoot } from '../../linalg/root';
import { EPS, Lanes, Vector } from '../../linalg/vector';
import { crossKinks, heldAt, inUnits } from './kinks';
import { Prox } from './state';

/** Sets the members of each group in u, `prox.slopes` and `prox.groupNormals`, from `prox.merged`. */
export function proxGroups(prox: Prox, penalty: Penalty | null, u: Vector, lower: Vector | null, upper: Vector): void {
  prox.beside = penalty;
  prox.groupResult = u;
  prox.groupLower = lower;
  prox.groupUpper = upper;
  for (let piece = penalty; piece; piece = piece!.next) {
    if (piece.form !== Form.Norms) continue;
    prox.norms = piece;
    for (let group = 0; group < piece.groups; group++) {
      prox.group = group;
      const atZero = shortfall(prox, 0);
      if (atZero < 0) findRoot<Prox>(shortfall, prox, atZero, firstGuess(prox, atZero), Infinity);
    }
  }
}

/** The root itself, where the members have one scale and meet no bound. */
function firstGuess(prox: Prox, atZero: f64): f64 {
  const piece = prox.norms;
  const j = piece.members[piece.starts[prox.group]];
  return prox.mergedSlopes[j] * piece.factor(j) * piece.factor(j) * (atZero > -1 ? -atZero / (1 + atZero) : 1);
}

/** Solves the group for this κ, and returns step·weight/‖Sp‖ − 1, which is nearly linear in κ. */
function shortfall(prox: Prox, kappa: f64): f64 {
  const piece = prox.norms;
  const first = piece.starts[prox.group];
  const end = piece.starts[prox.group + 1];
  const lower = prox.groupLower;
  const upper = prox.groupUpper;
  let squared: f64 = 0;
  let resistance: f64 = 0;
  for (let at = first; at < end; at++) {
    const j = piece.members[at];
    const c = piece.center[j];
    const square = piece.factor(j) * piece.factor(j);
    const slope = prox.mergedSlopes[j];
    const unit = 1 / (kappa + slope * square);
    const free = crossKinks(prox.beside, j, unit * (prox.merged[j] - c), unit * slope * prox.step, c, kappa);
    const p = lower ? Lanes.clamp(free, inUnits(lower[j], c, kappa), inUnits(upper[j], c, kappa)) : free;
    const moves = p === free && isNaN(heldAt);

    let u = isNaN(heldAt) ? c + kappa * p : heldAt;
    if (lower) u = p > free ? lower[j] : p < free ? upper[j] : Lanes.clamp(u, lower[j], upper[j]);
    prox.groupResult[j] = u;
    prox.slopes[j] = moves ? slope * kappa * unit : 0;
    prox.groupNormals[j] = square * p;
    squared += square * p * p;
    resistance += square * p * p * kappa * (moves ? kappa * unit : 1);
  }
  const scale = resistance > 0 ? 1 / sqrt(resistance) : 0;
  for (let at = first; at < end; at++) prox.groupNormals[piece.members[at]] *= scale;
  prox.space.spend(end - first);
  return beyond((prox.step * piece.weight) / sqrt(squared) - 1, 4 * EPS);
}
