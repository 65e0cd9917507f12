// How x follows a change of a slope: against it, in the metric M.
import { Matrix } from '../linalg/matrix';
import { addScaled, Lanes, Vector } from '../linalg/vector';

/** What all steps of a pass share. The host reads and writes the first two fields as an array. */
@unmanaged
export class Mover {
  step: f64;
  /** Grows by Σ change² · aᵀMa. */
  travel: f64;
  x: Vector;
  /** M·Aᵀy */
  drift: Vector;
  /** M: its diagonal, or all of it if there is room for a `direction`. */
  metric: Vector;
  direction: Vector | null;
}

export function describeMover(mover: Mover, x: Vector, drift: Vector, metric: Vector, direction: Vector | null): void {
  mover.x = x;
  mover.drift = drift;
  mover.metric = metric;
  mover.direction = direction;
}

/** out ← Ma, eight entries at a time, so `out` needs room for up to seven more than n. */
function multiplyMetric(metric: Vector, matrix: Matrix, i: i32, out: Vector): void {
  const n = matrix.columns;
  const sparse = matrix.sparse;
  const values = matrix.values;
  const indices = matrix.indices;
  const first = matrix.start(i);
  const end = matrix.start(i + 1);
  for (let at: usize = 0; at < (<usize>n) << 3; at += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let k = first; k < end; k++) {
      const from = metric.from(n * (sparse ? indices[k] : k - first)).address + at;
      const entry = f64x2.splat(values[k]);
      s0 = Lanes.addProduct(s0, entry, v128.load(from));
      s1 = Lanes.addProduct(s1, entry, v128.load(from, 16));
      s2 = Lanes.addProduct(s2, entry, v128.load(from, 32));
      s3 = Lanes.addProduct(s3, entry, v128.load(from, 48));
    }
    v128.store(out.address + at, s0);
    v128.store(out.address + at, s1, 16);
    v128.store(out.address + at, s2, 32);
    v128.store(out.address + at, s3, 48);
  }
}

/** Returns aᵀMa. With a full metric, leaves Ma in `direction`. */
export function measure(mover: Mover, matrix: Matrix, i: i32): f64 {
  const metric = mover.metric;
  const direction = mover.direction;
  if (direction) {
    multiplyMetric(metric, matrix, i, direction);
    return matrix.dot(i, direction);
  }
  const first = matrix.start(i);
  const length = matrix.start(i + 1) - first;
  const row = matrix.values.from(first);
  const columns = matrix.indices.from(first);
  let sum = 0.0;
  if (matrix.sparse) for (let k = 0; k < length; k++) sum += row[k] * row[k] * metric[columns[k]];
  else for (let j = 0; j < length; j++) sum += row[j] * row[j] * metric[j];
  return sum;
}

export function moveOne(mover: Mover, j: i32, change: f64): void {
  const scaled = change * mover.metric[j];
  mover.x.add(j, -mover.step * scaled);
  mover.drift.add(j, scaled);
}

/** Follows a change of the slope of the row that was measured last. */
export function move(mover: Mover, matrix: Matrix, i: i32, change: f64): void {
  const x = mover.x;
  const drift = mover.drift;
  const metric = mover.metric;
  const step = mover.step;
  const direction = mover.direction;
  if (direction) {
    addScaled(x, -step * change, direction, matrix.columns);
    addScaled(drift, change, direction, matrix.columns);
    return;
  }
  const sparse = matrix.sparse;
  const first = matrix.start(i);
  const row = matrix.values.from(first);
  const columns = matrix.indices.from(first);
  for (let k = 0, length = matrix.start(i + 1) - first; k < length; k++) {
    const j = sparse ? columns[k] : k;
    const scaled = change * row[k] * metric[j];
    x.add(j, -step * scaled);
    drift.add(j, scaled);
  }
}
