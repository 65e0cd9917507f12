import { EPS } from './vector';

const MOST_EVALUATIONS = 400;

/**
 * The root in (0, limit] of a continuous nondecreasing f with f(0) = `atZero` < 0, or `limit` if there is none.
 * Secant steps, which end at once on a linear piece, are guarded by bisection as in Brent's method. f should return 0
 * once it is within its own rounding. The last evaluation is at the point returned, and NaN ends the search.
 */
export function findRoot<State>(
  f: (state: State, t: f64) => f64,
  state: State,
  atZero: f64,
  guess: f64,
  limit: f64,
): f64 {
  let low: f64 = 0;
  let high: f64 = Infinity;
  let previous: f64 = 0;
  let atPrevious = atZero;
  let lastMove: f64 = Infinity;
  let moveBefore: f64 = Infinity;
  let reach: f64 = 16;
  let t = min(max(guess, f64.MIN_NORMAL_VALUE), limit);
  for (let count = 1; count <= MOST_EVALUATIONS; count++) {
    const value = f(state, t);
    if (value < 0) low = t;
    else if (value > 0) high = t;
    else return t;
    if (low >= limit || high - low <= 4 * EPS * low) return t;

    const secant = abs((value / (value - atPrevious)) * (t - previous));
    let next = t - copysign(max(secant, 2 * EPS * t), value);
    if (high === Infinity) {
      if (!(next < reach * t) || (count > 4 && secant > moveBefore / 2)) {
        next = reach * t;
        reach = min(reach * reach, 1e32);
      }
      next = min(next, limit);
    } else if (!(next > low && next < high && secant < moveBefore / 2)) {
      next = low === 0 ? high / 16 : high > 16 * low ? sqrt(low) * sqrt(high) : low + (high - low) / 2;
    }
    moveBefore = lastMove;
    lastMove = abs(next - t);
    previous = t;
    atPrevious = value;
    t = next;
  }
  return previous;
}

/** 0 if `value` is within `noise` of it. */
export function beyond(value: f64, noise: f64): f64 {
  return abs(value) <= noise ? 0 : value;
}
