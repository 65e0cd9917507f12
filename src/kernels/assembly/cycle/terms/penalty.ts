import { Penalty } from '../model';
import { addDifference, l1Distance, Lanes, squaredDistance, Vector } from '../vector';

function pieceValue(piece: Penalty, x: Vector): f64 {
  const size = piece.kinked
    ? l1Distance(x, piece.center, piece.covered)
    : squaredDistance(x, piece.center, piece.covered);
  return piece.weight * size;
}

export function penaltyValue(penalty: Penalty | null, x: Vector): f64 {
  let sum: f64 = 0;
  for (let piece = penalty; piece; piece = piece!.next) sum += pieceValue(piece, x);
  return sum;
}

/** The factor that turns a subgradient of a norm into an ε-subgradient, where the norm has this value. */
export function normShrink(value: f64, epsilon: f64): f64 {
  return value <= epsilon ? 0 : 1 - epsilon / value;
}

/** Adds `scale` times a subgradient to g. The regularisers share ε equally. */
export function addPenaltySubgradient(penalty: Penalty | null, x: Vector, g: Vector, scale: f64, epsilon: f64): void {
  let count: f64 = 0;
  for (let piece = penalty; piece; piece = piece!.next) count++;
  for (let piece = penalty; piece; piece = piece!.next) {
    let weight = scale * piece.weight;
    if (epsilon > 0) {
      const value = pieceValue(piece, x);
      weight *= piece.kinked ? normShrink(value, epsilon / count) : normShrink(sqrt(value), sqrt(epsilon / count));
    }
    if (piece.kinked) addSigns(g, weight, x, piece.center, piece.covered);
    else addDifference(g, 2 * weight, x, piece.center, piece.covered);
  }
}

function addSigns(g: Vector, weight: f64, x: Vector, center: Vector, length: i32): void {
  for (let j = 0; j < length; j++) g[j] += Lanes.bySign(x[j] - center[j], -weight, weight);
}
