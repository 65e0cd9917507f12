import { Vector } from '../../linalg/vector';
import { normShrink, Penalty } from '../penalty';

/** Σ over the groups of the Euclidean norm of their factorⱼ · (xⱼ − cⱼ) */
@unmanaged
export class GroupL2 {
  value(piece: Penalty, x: Vector): f64 {
    let sum: f64 = 0;
    for (let group = 0; group < piece.groups; group++) sum += lengthOf(piece, group, x);
    return sum;
  }

  addSubgradient(piece: Penalty, x: Vector, g: Vector, scale: f64): void {
    for (let group = 0; group < piece.groups; group++) {
      const length = lengthOf(piece, group, x);
      for (let at = piece.starts[group]; length > 0 && at < piece.starts[group + 1]; at++) {
        const j = piece.members[at];
        g.add(j, scale * piece.factor(j) * ((piece.factor(j) * (x[j] - piece.center[j])) / length));
      }
    }
  }

  shrinkage(value: f64, epsilon: f64): f64 {
    return normShrink(value, epsilon);
  }

  subgradientBound(piece: Penalty, _reach: f64): f64 {
    let squared: f64 = 0;
    for (let group = 0; group < piece.groups; group++) {
      let largest: f64 = 0;
      for (let at = piece.starts[group]; at < piece.starts[group + 1]; at++)
        largest = max(largest, piece.factor(piece.members[at]));
      squared += largest * largest;
    }
    return sqrt(squared);
  }
}

function lengthOf(piece: Penalty, group: i32, x: Vector): f64 {
  let squared: f64 = 0;
  for (let at = piece.starts[group], end = piece.starts[group + 1]; at < end; at++) {
    const j = piece.members[at];
    const seen = piece.factor(j) * (x[j] - piece.center[j]);
    squared += seen * seen;
  }
  return sqrt(squared);
}
