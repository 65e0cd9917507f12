import { Matrix } from '../linalg/matrix';
import { dot, Lanes, Vector } from '../linalg/vector';
import { ConvexSet } from '../set';

/** x ≥ 0 and Σx = total */
@unmanaged
export class Simplex {
  project(set: ConvexSet, x: Vector, n: i32, _work: Vector): void {
    cutToTotal(x, n, set.level);
  }

  rowReach(set: ConvexSet, matrix: Matrix, row: i32, side: f64): f64 {
    const start = matrix.start(row);
    const end = matrix.start(row + 1);
    let largest: f64 = end - start < matrix.columns ? 0 : -Infinity;
    for (let k = start; k < end; k++) largest = max(largest, side * matrix.values[k]);
    return set.level * largest;
  }

  farthest(set: ConvexSet, point: Vector, n: i32): f64 {
    let squared: f64 = 0;
    for (let j = 0; j < n; j++) squared = max(squared, set.level * (set.level - 2 * point[j]));
    return sqrt(squared + dot(point, point, n));
  }
}

/**
 * Lowers every entry by one threshold, and cuts it off at 0. In Michelot's method the threshold rises until no more
 * entries fall below it. They are taken relative to the largest, so that the total is not lost however far away x is.
 */
export function cutToTotal(x: Vector, n: i32, total: f64): void {
  let largest = x[0];
  for (let j = 1; j < n; j++) largest = max(largest, x[j]);
  let threshold = -total;
  for (let kept = n + 1; ;) {
    let sum: f64 = 0;
    let count = 0;
    for (let j = 0; j < n; j++) {
      const entry = x[j] - largest;
      if (entry < threshold) continue;
      sum += entry;
      count++;
    }
    if (count >= kept) break;
    kept = count;
    threshold = (sum - total) / <f64>count;
  }
  for (let j = 0; j < n; j++) x[j] = Lanes.clamp(x[j] - largest - threshold, 0, Infinity);
}
