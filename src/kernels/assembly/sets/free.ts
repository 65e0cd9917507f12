import { Matrix } from '../linalg/matrix';
import { Vector } from '../linalg/vector';
import { ConvexSet } from '../set';

/** All of Rⁿ. */
@unmanaged
export class Free {
  project(_set: ConvexSet, _x: Vector, _n: i32, _work: Vector): void {}

  rowReach(_set: ConvexSet, _matrix: Matrix, _row: i32, _side: f64): f64 {
    return Infinity;
  }

  farthest(_set: ConvexSet, _point: Vector, _n: i32): f64 {
    return Infinity;
  }
}
