// The simplex and the ℓ₁ ball. Both lower every entry by one threshold, and cut it off at 0. The entries are taken
// relative to the largest, so that the total is not lost to rounding however far away x is.
import { ConvexSet } from '../model';
import { l1Distance, Lanes, Vector } from '../vector';

export function projectOntoSimplex(set: ConvexSet, x: Vector, n: i32): void {
  cutToTotal(x, n, set.level);
}

/** `sizes` is working space. */
export function projectOntoL1Ball(set: ConvexSet, x: Vector, n: i32, sizes: Vector): void {
  const center = set.vector;
  if (l1Distance(x, center, n) <= set.level) return;
  for (let j = 0; j < n; j++) sizes[j] = abs(x[j] - center[j]);
  cutToTotal(sizes, n, set.level);
  for (let j = 0; j < n; j++) x[j] = center[j] + copysign(sizes[j], x[j] - center[j]);
}

/** Michelot's method: the threshold rises until no more entries fall below it. */
function cutToTotal(x: Vector, n: i32, total: f64): void {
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
