import { Matrix } from '../linalg/matrix';
import { Lanes, Vector } from '../linalg/vector';
import { ConvexSet } from '../set';

/** lower ≤ x ≤ upper */
@unmanaged
export class Box {
  project(set: ConvexSet, x: Vector, n: i32, _work: Vector): void {
    projectOntoBox(set, x, n);
  }

  rowReach(set: ConvexSet, matrix: Matrix, row: i32, side: f64): f64 {
    const start = matrix.start(row);
    let corner: f64 = 0;
    for (let k = start, end = matrix.start(row + 1); k < end; k++) {
      const entry = side * matrix.values[k];
      const j = matrix.column(k, start);
      if (entry !== 0) corner += entry * (entry > 0 ? set.upper[j] : set.lower![j]);
    }
    return corner;
  }

  farthest(set: ConvexSet, point: Vector, n: i32): f64 {
    let squared: f64 = 0;
    for (let j = 0; j < n; j++) squared += max(set.upper[j] - point[j], point[j] - set.lower![j]) ** 2;
    return sqrt(squared);
  }
}

export function projectOntoBox(set: ConvexSet, x: Vector, n: i32): void {
  const lower = set.lower!;
  const upper = set.upper;
  const bytes = (<usize>(n & ~1)) << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    const pair = v128.load(x.address + at);
    v128.store(x.address + at, Lanes.clampPair(pair, v128.load(lower.address + at), v128.load(upper.address + at)));
  }
  if (n & 1) x[n - 1] = Lanes.clamp(x[n - 1], lower[n - 1], upper[n - 1]);
}
