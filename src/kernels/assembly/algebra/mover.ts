// How x follows a change of a slope: against it, in the metric M.
import { add, axpy, get, index, Lanes, rowAt, rowDot } from './rows';

/** What all steps of a pass share. Laid out as doubles, addresses too, so that it can be written as one array. */
@unmanaged
export class Mover {
  x: f64;
  /** M·Aᵀy */
  drift: f64;
  /** M: its diagonal, or all of it if there is room for a `direction`. */
  metric: f64;
  direction: f64;
  step: f64;
  /** Grows by Σ change² · aᵀMa. */
  travel: f64;
}

/** out ← Ma, eight entries at a time, so `out` needs room for up to seven more than n. */
function multiplyMetric(metric: usize, values: usize, starts: usize, indices: usize, n: i32, i: i32, out: usize): void {
  const first = starts ? index(starts, i) : 0;
  const end = starts ? index(starts, i + 1) : n;
  const row = starts ? values : rowAt(values, n, i);
  for (let at: usize = 0; at < (<usize>n) << 3; at += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let k = first; k < end; k++) {
      const from = rowAt(metric, n, starts ? index(indices, k) : k) + at;
      const entry = f64x2.splat(get(row, k));
      s0 = Lanes.mulAdd(s0, entry, v128.load(from));
      s1 = Lanes.mulAdd(s1, entry, v128.load(from, 16));
      s2 = Lanes.mulAdd(s2, entry, v128.load(from, 32));
      s3 = Lanes.mulAdd(s3, entry, v128.load(from, 48));
    }
    v128.store(out + at, s0);
    v128.store(out + at, s1, 16);
    v128.store(out + at, s2, 32);
    v128.store(out + at, s3, 48);
  }
}

/** Returns aᵀMa. With a full metric, leaves Ma in `direction`. */
export function measure(mover: Mover, values: usize, starts: usize, indices: usize, n: i32, i: i32): f64 {
  const metric = <usize>mover.metric;
  const direction = <usize>mover.direction;
  if (direction) {
    multiplyMetric(metric, values, starts, indices, n, i, direction);
    return rowDot(values, starts, indices, n, i, direction);
  }
  let sum = 0.0;
  if (starts) {
    for (let k = index(starts, i), end = index(starts, i + 1); k < end; k++) {
      sum += get(values, k) * get(values, k) * get(metric, index(indices, k));
    }
  } else {
    const row = rowAt(values, n, i);
    for (let j = 0; j < n; j++) sum += get(row, j) * get(row, j) * get(metric, j);
  }
  return sum;
}

export function moveOne(mover: Mover, j: i32, change: f64): void {
  const scaled = change * get(<usize>mover.metric, j);
  add(<usize>mover.x, j, -mover.step * scaled);
  add(<usize>mover.drift, j, scaled);
}

/** Follows a change of the slope of the row that was measured last. */
export function move(mover: Mover, values: usize, starts: usize, indices: usize, n: i32, i: i32, change: f64): void {
  const x = <usize>mover.x;
  const drift = <usize>mover.drift;
  const metric = <usize>mover.metric;
  const step = mover.step;
  if (mover.direction) {
    axpy(x, -step * change, <usize>mover.direction, n);
    axpy(drift, change, <usize>mover.direction, n);
    return;
  }
  const first = starts ? index(starts, i) : 0;
  const row = starts ? values : rowAt(values, n, i);
  for (let k = first, end = starts ? index(starts, i + 1) : n; k < end; k++) {
    const j = starts ? index(indices, k) : k;
    const scaled = change * get(row, k) * get(metric, j);
    add(x, j, -step * scaled);
    add(drift, j, scaled);
  }
}
