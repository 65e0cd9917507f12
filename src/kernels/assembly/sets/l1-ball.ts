import { Matrix } from '../linalg/matrix';
import { distance, l1Distance, largestMagnitude, Vector } from '../linalg/vector';
import { ConvexSet } from '../set';
import { cutToTotal } from './simplex';

/** ‖x − center‖₁ ≤ radius */
@unmanaged
export class L1Ball {
  project(set: ConvexSet, x: Vector, n: i32, work: Vector): void {
    const center = set.vector;
    if (l1Distance(x, center, n) <= set.level) return;
    for (let j = 0; j < n; j++) work[j] = abs(x[j] - center[j]);
    cutToTotal(work, n, set.level);
    for (let j = 0; j < n; j++) x[j] = center[j] + copysign(work[j], x[j] - center[j]);
  }

  rowReach(set: ConvexSet, matrix: Matrix, row: i32, side: f64): f64 {
    const start = matrix.start(row);
    const size = largestMagnitude(matrix.values.from(start), matrix.start(row + 1) - start);
    return side * matrix.dot(row, set.vector) + set.level * size;
  }

  farthest(set: ConvexSet, point: Vector, n: i32): f64 {
    return distance(point, set.vector, n) + set.level;
  }
}
