// Passes over a matrix, in parts. A part that sums over rows adds to its own stretch of `out`, `stride` bytes long.
import { add, axpy, firstOf, get, index, Lanes, put, rowAdd, rowAt, rowDot } from './rows';

export function addScaled(to: usize, factor: f64, a: usize, n: i32): void {
  axpy(to, factor, a, n);
}

/** out ← Ax */
export function multiply(
  part: i32,
  parts: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  x: usize,
  out: usize,
): void {
  for (let i = firstOf(part, parts, rows), end = firstOf(part + 1, parts, rows); i < end; i++) {
    put(out, i, rowDot(values, starts, indices, n, i, x));
  }
}

/** out += Aᵀy */
export function addTransposed(
  part: i32,
  parts: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  y: usize,
  out: usize,
  stride: usize,
): void {
  out += <usize>part * stride;
  for (let i = firstOf(part, parts, rows), end = firstOf(part + 1, parts, rows); i < end; i++) {
    if (get(y, i) !== 0) rowAdd(values, starts, indices, n, i, get(y, i), out);
  }
}

/** y ← weights ∘ (Ax − centres), and out += Aᵀy while each row is in cache. Without `centres` they are 0. */
export function addResiduals(
  part: i32,
  parts: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  weights: usize,
  x: usize,
  centres: usize,
  y: usize,
  out: usize,
  stride: usize,
): void {
  out += <usize>part * stride;
  for (let i = firstOf(part, parts, rows), end = firstOf(part + 1, parts, rows); i < end; i++) {
    let slope = get(weights, i);
    if (slope !== 0) {
      slope *= rowDot(values, starts, indices, n, i, x) - (centres ? get(centres, i) : 0);
      rowAdd(values, starts, indices, n, i, slope, out);
    }
    put(y, i, slope);
  }
}

/** outⱼ += Σᵢ |weightsᵢ| aᵢⱼ² */
export function addSquares(
  part: i32,
  parts: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  weights: usize,
  out: usize,
  stride: usize,
): void {
  out += <usize>part * stride;
  for (let i = firstOf(part, parts, rows), end = firstOf(part + 1, parts, rows); i < end; i++) {
    const weight = abs(get(weights, i));
    if (weight === 0) continue;
    if (starts) {
      for (let k = index(starts, i), last = index(starts, i + 1); k < last; k++) {
        add(out, index(indices, k), weight * get(values, k) * get(values, k));
      }
      continue;
    }
    const row = rowAt(values, n, i);
    const w = f64x2.splat(weight);
    for (let at: usize = 0, last = (<usize>(n & ~1)) << 3; at < last; at += 16) {
      const a = v128.load(row + at);
      v128.store(out + at, Lanes.mulAdd(v128.load(out + at), f64x2.mul(w, a), a));
    }
    if (n & 1) add(out, n - 1, weight * get(row, n - 1) * get(row, n - 1));
  }
}

/** Knuth's two-sum: `lost` collects exactly what the addition rounds away. */
function accumulate(sums: usize, lost: usize, mass: usize, j: i32, term: f64): void {
  const old = get(sums, j);
  const sum = old + term;
  const taken = sum - old;
  put(sums, j, sum);
  add(lost, j, old - (sum - taken) + (term - taken));
  add(mass, j, abs(term));
}

/** Adds Aᵀy with no error but that of the products. `out` holds n sums, n rounding errors, and n of Σᵢ|yᵢaᵢⱼ|. */
export function addExact(
  part: i32,
  parts: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  y: usize,
  out: usize,
  stride: usize,
): void {
  const sums = out + <usize>part * stride;
  const lost = rowAt(sums, n, 1);
  const mass = rowAt(sums, n, 2);
  for (let i = firstOf(part, parts, rows), end = firstOf(part + 1, parts, rows); i < end; i++) {
    const slope = get(y, i);
    if (slope === 0) continue;
    if (starts) {
      for (let k = index(starts, i), last = index(starts, i + 1); k < last; k++) {
        accumulate(sums, lost, mass, index(indices, k), slope * get(values, k));
      }
      continue;
    }
    const row = rowAt(values, n, i);
    const factor = f64x2.splat(slope);
    for (let at: usize = 0, last = (<usize>(n & ~1)) << 3; at < last; at += 16) {
      const term = f64x2.mul(factor, v128.load(row + at));
      const old = v128.load(sums + at);
      const sum = f64x2.add(old, term);
      const taken = f64x2.sub(sum, old);
      const error = f64x2.add(f64x2.sub(old, f64x2.sub(sum, taken)), f64x2.sub(term, taken));
      v128.store(sums + at, sum);
      v128.store(lost + at, f64x2.add(v128.load(lost + at), error));
      v128.store(mass + at, f64x2.add(v128.load(mass + at), f64x2.abs(term)));
    }
    if (n & 1) accumulate(sums, lost, mass, n - 1, slope * get(row, n - 1));
  }
}
