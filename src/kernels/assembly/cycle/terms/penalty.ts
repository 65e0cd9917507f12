import { Penalty } from '../../functions/penalty';
import { Regulariser } from '../../functions/regularisers/table.generated';
import { Vector } from '../../linalg/vector';

function pieceValue(piece: Penalty, x: Vector): f64 {
  return piece.weight * Regulariser.value(piece.regulariser, piece, x);
}

export function penaltyValue(penalty: Penalty | null, x: Vector): f64 {
  let sum: f64 = 0;
  for (let piece = penalty; piece; piece = piece!.next) sum += pieceValue(piece, x);
  return sum;
}

/** Adds `scale` times a subgradient to g. The regularisers share ε equally. */
export function addPenaltySubgradient(penalty: Penalty | null, x: Vector, g: Vector, scale: f64, epsilon: f64): void {
  let count: f64 = 0;
  for (let piece = penalty; piece; piece = piece!.next) count++;
  for (let piece = penalty; piece; piece = piece!.next) {
    let weight = scale * piece.weight;
    if (epsilon > 0) weight *= Regulariser.shrinkage(piece.regulariser, pieceValue(piece, x), epsilon / count);
    Regulariser.addSubgradient(piece.regulariser, piece, x, g, weight);
  }
}
