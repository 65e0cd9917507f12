// Half-spaces and affine sets. A move far longer than its result leaves its rounding behind, so it is made again.
import { ConvexSet } from '../model';
import { addScaled, dot, largestMagnitude, Vector } from '../vector';

/** Each round gains about 15 digits. */
const MOST_ROUNDS = 24;
const LONG_MOVE: f64 = 1024;

export function projectOntoHalfspace(set: ConvexSet, x: Vector, n: i32): void {
  const normal = set.vector;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const excess = dot(normal, x, n) - set.level;
    if (excess <= 0) return;
    const squaredNorm = dot(normal, normal, n);
    addScaled(x, -excess / squaredNorm, normal, n);
    if (!(excess / sqrt(squaredNorm) > LONG_MOVE * largestMagnitude(x, n))) return;
  }
}

export function projectOntoAffine(set: ConvexSet, x: Vector, n: i32): void {
  const basis = set.basis;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let moved: f64 = 0;
    for (let row = 0; row < basis.rows; row++) {
      const excess = dot(basis.denseRow(row), x, n) - set.offsets[row];
      addScaled(x, -excess, basis.denseRow(row), n);
      moved += abs(excess);
    }
    if (!(moved > LONG_MOVE * largestMagnitude(x, n))) return;
  }
}
