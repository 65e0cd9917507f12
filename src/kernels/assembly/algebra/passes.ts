// Incremental proximal steps. Each sets the slopes of one atom to their best value, and moves x against the change.
import { measure, move, moveOne, Mover } from './mover';
import { add, dot, get, index, put, putIndex, rowAt, rowDot } from './rows';

/** Solves s + stiffness · σ(s) = target. Newton's method cannot miss on the side of 0 that the root is on. */
function logisticShare(target: f64, stiffness: f64, start: f64): f64 {
  const side = target > stiffness / 2 ? 1.0 : -1.0;
  let s = start;
  let share = 0.0;
  for (let round = 0; round < 50; round++) {
    if (s * side < 0) s = 0;
    share = 1 / (1 + Math.exp(-s));
    const slope = share * (1 - share);
    const change = (target - s - stiffness * share) / (1 + stiffness * slope);
    if (abs(change) < 0.05) return share + slope * change;
    s += change;
  }
  return share;
}

/** Visits the rows in `order`, and lists in `unsettled` those that do not rest at an end of their range. */
export function stepRows(
  mover: Mover,
  order: usize,
  count: i32,
  unsettled: usize,
  y: usize,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  centres: usize,
  lowers: usize,
  uppers: usize,
  softnesses: usize,
  entropic: bool,
  margin: f64,
): i32 {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const i = index(order, at);
    const residual = rowDot(values, starts, indices, n, i, <usize>mover.x) - get(centres, i);
    const old = get(y, i);
    const lower = get(lowers, i);
    const upper = get(uppers, i);
    const softness = get(softnesses, i);
    // How far the residual is past the kink, if the slope is at the end that belongs there.
    const pull = residual - softness * old;
    const past = entropic ? -1 : max(select(pull, -1.0, old === upper), select(-pull, -1.0, old === lower));
    putIndex(unsettled, kept, i);
    kept += i32(past <= margin);
    if (past >= 0 || lower === upper) continue;
    const size = measure(mover, values, starts, indices, n, i);
    const stiffness = mover.step * size;
    let next = old + pull / (softness + stiffness);
    if (entropic) {
      const width = upper - lower;
      next = lower + width * logisticShare(residual + stiffness * (old - lower), stiffness * width, residual);
    }
    next = min(max(next, lower), upper);
    if (!isFinite(next)) continue;
    put(y, i, next);
    mover.travel += (next - old) * (next - old) * size;
    move(mover, values, starts, indices, n, i, next - old);
  }
  return kept;
}

/** Σ aⱼMⱼbⱼ for two sparse rows. */
function overlap(metric: usize, values: usize, starts: usize, indices: usize, a: i32, b: i32): f64 {
  let sum = 0.0;
  let k = index(starts, a);
  let l = index(starts, b);
  while (k < index(starts, a + 1) && l < index(starts, b + 1)) {
    const j = index(indices, k);
    const other = index(indices, l);
    if (j === other) sum += get(values, k) * get(values, l) * get(metric, j);
    k += i32(j <= other);
    l += i32(j >= other);
  }
  return sum;
}

/** In each block, moves a share from the dearest choice in use to the cheapest. The metric is diagonal. */
export function stepBlocks(
  mover: Mover,
  order: usize,
  count: i32,
  unsettled: usize,
  y: usize,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  centres: usize,
  blockStarts: usize,
  margin: f64,
): i32 {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const block = index(order, at);
    let cheapest = 0,
      dearest = 0;
    let least = Infinity,
      second = Infinity,
      most = -Infinity;
    for (let i = index(blockStarts, block), end = index(blockStarts, block + 1); i < end; i++) {
      const price = rowDot(values, starts, indices, n, i, <usize>mover.x) - get(centres, i);
      if (price < least) {
        second = least;
        least = price;
        cheapest = i;
      } else if (price < second) second = price;
      if (get(y, i) < 0 && price > most) {
        most = price;
        dearest = i;
      }
    }
    putIndex(unsettled, kept, block);
    kept += i32(most > least || second - least <= margin);
    if (!(most > least)) continue;
    const size =
      measure(mover, values, starts, indices, n, cheapest) +
      measure(mover, values, starts, indices, n, dearest) -
      2 * overlap(<usize>mover.metric, values, starts, indices, cheapest, dearest);
    const share = min(-get(y, dearest), (most - least) / (mover.step * max(size, 0)));
    add(y, dearest, share);
    add(y, cheapest, -share);
    mover.travel += share * share * size;
    move(mover, values, starts, indices, n, dearest, share);
    move(mover, values, starts, indices, n, cheapest, -share);
  }
  return kept;
}

/** The metric is a multiple of the identity. `trial` has room for n numbers. */
export function stepPoints(
  mover: Mover,
  order: usize,
  count: i32,
  y: usize,
  points: usize,
  n: i32,
  weights: usize,
  trial: usize,
): void {
  const size = get(<usize>mover.metric, 0);
  const rate = 1 / (mover.step * size);
  for (let at = 0; at < count; at++) {
    const i = index(order, at);
    const slopes = rowAt(y, n, i);
    const point = rowAt(points, n, i);
    for (let j = 0; j < n; j++) put(trial, j, get(slopes, j) + rate * (get(<usize>mover.x, j) - get(point, j)));
    const length = sqrt(dot(trial, trial, n));
    const scale = length > get(weights, i) ? get(weights, i) / length : 1;
    for (let j = 0; j < n; j++) {
      const change = scale * get(trial, j) - get(slopes, j);
      add(slopes, j, change);
      mover.travel += change * change * size;
      moveOne(mover, j, change);
    }
  }
}

/** Fisher and Yates's shuffle of whole runs of entries, by Marsaglia's xorshift. Returns the next seed. */
export function shuffle(order: usize, count: i32, run: i32, seed: u32): u32 {
  for (let at = count / run - 1; at > 0; at--) {
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    const other = <i32>((<u64>seed * <u64>(at + 1)) >> 32);
    for (let k = 0; k < run; k++) {
      const entry = index(order, at * run + k);
      putIndex(order, at * run + k, index(order, other * run + k));
      putIndex(order, other * run + k, entry);
    }
  }
  return seed;
}
