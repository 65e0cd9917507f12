import { Matrix } from '../linalg/matrix';
import { distance, Vector } from '../linalg/vector';
import { ConvexSet } from '../set';

/** ‖x − center‖₂ ≤ radius */
@unmanaged
export class Ball {
  project(set: ConvexSet, x: Vector, n: i32, _work: Vector): void {
    const center = set.vector;
    const length = distance(x, center, n);
    if (length <= set.level) return;
    const shrink = set.level / length;
    for (let j = 0; j < n; j++) x[j] = center[j] + shrink * (x[j] - center[j]);
  }

  rowReach(set: ConvexSet, matrix: Matrix, row: i32, side: f64): f64 {
    return side * matrix.dot(row, set.vector) + set.level * sqrt(matrix.squaredNorm(row));
  }

  farthest(set: ConvexSet, point: Vector, n: i32): f64 {
    return distance(point, set.vector, n) + set.level;
  }
}
