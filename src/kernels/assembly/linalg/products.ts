// Passes over a matrix, in parts. A part that sums over rows adds to its own stretch of `out`, `stride` numbers long.
import { Matrix } from './matrix';
import { Lanes, Vector } from './vector';

/** The first row of a part, when `rows` are split evenly. */
export function firstOf(part: i32, parts: i32, rows: i32): i32 {
  return <i32>((<i64>part * <i64>rows) / <i64>parts);
}

/** out ← Ax */
export function multiply(part: i32, parts: i32, matrix: Matrix, x: Vector, out: Vector): void {
  for (let i = firstOf(part, parts, matrix.rows), end = firstOf(part + 1, parts, matrix.rows); i < end; i++) {
    out[i] = matrix.dot(i, x);
  }
}

/** out += Aᵀy */
export function addTransposed(part: i32, parts: i32, matrix: Matrix, out: Vector, stride: i32, y: Vector): void {
  const sums = out.from(part * stride);
  for (let i = firstOf(part, parts, matrix.rows), end = firstOf(part + 1, parts, matrix.rows); i < end; i++) {
    if (y[i] !== 0) matrix.addTo(sums, y[i], i);
  }
}

/** y ← weights ∘ (Ax − centres), and out += Aᵀy while each row is in cache. */
export function addResiduals(
  part: i32,
  parts: i32,
  matrix: Matrix,
  out: Vector,
  stride: i32,
  weights: Vector,
  x: Vector,
  centres: Vector | null,
  y: Vector,
): void {
  const sums = out.from(part * stride);
  for (let i = firstOf(part, parts, matrix.rows), end = firstOf(part + 1, parts, matrix.rows); i < end; i++) {
    let slope = weights[i];
    if (slope !== 0) {
      slope *= matrix.dot(i, x) - (centres ? centres[i] : 0);
      matrix.addTo(sums, slope, i);
    }
    y[i] = slope;
  }
}

/** outⱼ += Σᵢ |weightsᵢ| aᵢⱼ² */
export function addSquares(part: i32, parts: i32, matrix: Matrix, out: Vector, stride: i32, weights: Vector): void {
  const sums = out.from(part * stride);
  const n = matrix.columns;
  for (let i = firstOf(part, parts, matrix.rows), end = firstOf(part + 1, parts, matrix.rows); i < end; i++) {
    const weight = abs(weights[i]);
    if (weight === 0) continue;
    if (matrix.sparse) {
      const values = matrix.values;
      const indices = matrix.indices;
      for (let k = matrix.start(i), last = matrix.start(i + 1); k < last; k++) {
        sums.add(indices[k], weight * values[k] * values[k]);
      }
      continue;
    }
    const row = matrix.denseRow(i);
    const w = f64x2.splat(weight);
    for (let at: usize = 0, last = (<usize>(n & ~1)) << 3; at < last; at += 16) {
      const a = v128.load(row.address + at);
      v128.store(sums.address + at, Lanes.addProduct(v128.load(sums.address + at), f64x2.mul(w, a), a));
    }
    if (n & 1) sums.add(n - 1, weight * row[n - 1] * row[n - 1]);
  }
}

/** Knuth's two-sum: `lost` collects exactly what the addition rounds away. */
function accumulate(sums: Vector, lost: Vector, sizes: Vector, j: i32, term: f64): void {
  const old = sums[j];
  const sum = old + term;
  const taken = sum - old;
  sums[j] = sum;
  lost.add(j, old - (sum - taken) + (term - taken));
  sizes.add(j, abs(term));
}

/** Adds Aᵀy with no error but that of the products. `out` holds n sums, n rounding errors, and n of Σᵢ|yᵢaᵢⱼ|. */
export function addExact(part: i32, parts: i32, matrix: Matrix, out: Vector, stride: i32, y: Vector): void {
  const n = matrix.columns;
  const sums = out.from(part * stride);
  const lost = sums.from(n);
  const sizes = lost.from(n);
  for (let i = firstOf(part, parts, matrix.rows), end = firstOf(part + 1, parts, matrix.rows); i < end; i++) {
    const slope = y[i];
    if (slope === 0) continue;
    if (matrix.sparse) {
      const values = matrix.values;
      const indices = matrix.indices;
      for (let k = matrix.start(i), last = matrix.start(i + 1); k < last; k++) {
        accumulate(sums, lost, sizes, indices[k], slope * values[k]);
      }
      continue;
    }
    const row = matrix.denseRow(i);
    const factor = f64x2.splat(slope);
    for (let at: usize = 0, last = (<usize>(n & ~1)) << 3; at < last; at += 16) {
      const term = f64x2.mul(factor, v128.load(row.address + at));
      const old = v128.load(sums.address + at);
      const sum = f64x2.add(old, term);
      const taken = f64x2.sub(sum, old);
      const error = f64x2.add(f64x2.sub(old, f64x2.sub(sum, taken)), f64x2.sub(term, taken));
      v128.store(sums.address + at, sum);
      v128.store(lost.address + at, f64x2.add(v128.load(lost.address + at), error));
      v128.store(sizes.address + at, f64x2.add(v128.load(sizes.address + at), f64x2.abs(term)));
    }
    if (n & 1) accumulate(sums, lost, sizes, n - 1, slope * row[n - 1]);
  }
}
