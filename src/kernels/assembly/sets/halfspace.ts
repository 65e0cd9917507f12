import { Matrix } from '../linalg/matrix';
import { addScaled, dot, largestMagnitude, Vector } from '../linalg/vector';
import { ConvexSet, LONG_MOVE, MOST_ROUNDS } from '../set';

/** ⟨normal, x⟩ ≤ offset */
@unmanaged
export class Halfspace {
  project(set: ConvexSet, x: Vector, n: i32, _work: Vector): void {
    const normal = set.vector;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const excess = dot(normal, x, n) - set.level;
      if (excess <= 0) return;
      const squaredNorm = dot(normal, normal, n);
      addScaled(x, -excess / squaredNorm, normal, n);
      if (!(excess / sqrt(squaredNorm) > LONG_MOVE * largestMagnitude(x, n))) return;
    }
  }

  rowReach(_set: ConvexSet, _matrix: Matrix, _row: i32, _side: f64): f64 {
    return Infinity;
  }

  farthest(_set: ConvexSet, _point: Vector, _n: i32): f64 {
    return Infinity;
  }
}
