// Boxes that hold a set.
import { forEachEntry } from '../matrix';
import { distance, norm } from '../vectors';
import { variablesOf, type Bounds, type ConvexSet, type Limits } from './set';

/** The set's own bounds, tightened by those that each limit implies with them, as xⱼ ≤ total on a simplex. */
export function impliedBounds(set: ConvexSet, given: Bounds = set): Bounds {
  if (set.limits.length === 0) return given;
  const implied = { lower: given.lower.slice(), upper: given.upper.slice() };
  for (const limits of set.limits) {
    for (const sign of [1, -1]) if (limits.sense !== -sign) propagate(limits, sign, given, implied);
  }
  return implied;
}

/** Bound propagation on the rows sign·⟨a,x⟩ ≤ sign·target: each variable may use what the others leave at their least. */
function propagate({ matrix, targets }: Limits, sign: number, given: Bounds, implied: Bounds): void {
  const leastOf = (j: number, entry: number): number => entry && entry * (entry > 0 ? given.lower[j] : given.upper[j]);
  const [sums, sizes, unbounded] = Array.from({ length: 3 }, () => new Float64Array(matrix.rows));
  forEachEntry(matrix, (i, j, value) => {
    const least = leastOf(j, sign * value);
    if (least === -Infinity) unbounded[i]++;
    else [sums[i], sizes[i]] = [sums[i] + least, sizes[i] + Math.abs(least)];
  });
  forEachEntry(matrix, (i, j, value) => {
    const entry = sign * value;
    const least = leastOf(j, entry);
    if (entry === 0 || unbounded[i] > Number(least === -Infinity)) return;
    const room = sign * targets[i] - (sums[i] - (least === -Infinity ? 0 : least));
    const isExact = sizes[i] === 0 && Math.abs(entry) === 1;
    const rounding = isExact ? 0 : (matrix.columns + 4) * Number.EPSILON * (sizes[i] + Math.abs(targets[i]));
    if (entry > 0) implied.upper[j] = Math.min(implied.upper[j], (room + rounding) / entry);
    else implied.lower[j] = Math.max(implied.lower[j], (room + rounding) / entry);
  });
}

/** The same, with the box around each ball too. */
export function enclosureOf(set: ConvexSet): Bounds {
  const [lower, upper] = [set.lower.slice(), set.upper.slice()];
  for (const ball of set.balls) {
    for (const j of variablesOf(ball)) {
      const reach = ball.radius + 2 * Number.EPSILON * (ball.radius + Math.abs(ball.center[j]));
      lower[j] = Math.max(lower[j], ball.center[j] - reach);
      upper[j] = Math.min(upper[j], ball.center[j] + reach);
    }
  }
  return impliedBounds(set, { lower, upper });
}

/** At least the distance from a point of the set to any other, or +∞. */
export function farthestFrom(set: ConvexSet, x: Float64Array): number {
  if (set.kind === 'simplex') return Math.SQRT2 * set.limits[0].targets[0];
  const ball = set.balls.find(({ on }) => !on);
  if (ball) return distance(x, ball.center) + ball.radius;
  const { lower, upper } = enclosureOf(set);
  return norm(x.map((entry, j) => Math.max(entry - lower[j], upper[j] - entry)));
}
