import { EPS } from '../linalg/vector';

/** Newton's method doubles its digits, once it has left the end of the range. */
const MOST_STEPS = 100;

/**
 * The slope of least magnitude in the ε-subdifferential of a steep loss: that whose Fenchel gap is ε. The gap is convex
 * and falls from 0 up to the loss's own slope, so Newton's method never overshoots.
 */
export function steepInexactSlope<Definition>(z: f64, b: f64, p: f64, epsilon: f64): f64 {
  const loss = changetype<Definition>(0);
  const slope = loss.slope(z, b, p);
  const excess = loss.value(z, b, p) - epsilon;
  const residual = z - loss.centre(b, p);
  let y = EPS * slope;
  for (let count = 0; count < MOST_STEPS; count++) {
    const below = y - loss.extreme(-1, b, p);
    const above = loss.extreme(1, b, p) - y;
    const gap = excess - y * residual + loss.conjugate(y, below, above, b);
    if (!(gap > 0)) return count > 0 ? y : 0;
    const move = gap / (residual - loss.conjugateSlope(y, below, above, b));
    if (!(move / y > EPS)) break;
    y = abs(y + move) < abs(slope) ? y + move : slope;
  }
  return y;
}
