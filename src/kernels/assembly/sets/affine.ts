import { Matrix } from '../linalg/matrix';
import { addScaled, dot, largestMagnitude, Vector } from '../linalg/vector';
import { ConvexSet, LONG_MOVE, MOST_ROUNDS } from '../set';

/** Equations with dense, orthonormal rows. */
@unmanaged
export class Affine {
  project(set: ConvexSet, x: Vector, n: i32, _work: Vector): void {
    const basis = set.limits!.matrix;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let moved: f64 = 0;
      for (let row = 0; row < basis.rows; row++) {
        const excess = dot(basis.denseRow(row), x, n) - set.limits!.targets[row];
        addScaled(x, -excess, basis.denseRow(row), n);
        moved += abs(excess);
      }
      if (!(moved > LONG_MOVE * largestMagnitude(x, n))) return;
    }
  }

  rowReach(_set: ConvexSet, _matrix: Matrix, _row: i32, _side: f64): f64 {
    return Infinity;
  }

  farthest(_set: ConvexSet, _point: Vector, _n: i32): f64 {
    return Infinity;
  }
}
