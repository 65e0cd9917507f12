// Vectors of the second-order cone { v : v₀ ≥ ‖v₁…vₙ‖ }, and its Jordan algebra (Alizadeh and Goldfarb, 2003).

function tailDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 1; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** v₀² − ‖v₁…vₙ‖², kept above its rounding error. */
export function determinant(v: Float64Array): number {
  const length = Math.sqrt(tailDot(v, v));
  return Math.max(v[0] - length, Number.EPSILON * length) * (v[0] + length);
}

/** Applies the hyperbolic rotation that takes (1, 0) to w, or with a `sign` of −1 its inverse. */
export function rotate(w: Float64Array, sign: number, v: Float64Array, out: Float64Array): void {
  const along = tailDot(w, v);
  const factor = sign * v[0] + along / (1 + w[0]);
  out[0] = w[0] * v[0] + sign * along;
  for (let j = 1; j < v.length; j++) out[j] = v[j] + factor * w[j];
}

/** a ← factor · (a ∘ b), the Jordan product. */
export function jordanProduct(a: Float64Array, b: Float64Array, factor: number): void {
  const head = a[0] * b[0] + tailDot(a, b);
  for (let j = 1; j < a.length; j++) a[j] = factor * (a[0] * b[j] + b[0] * a[j]);
  a[0] = factor * head;
}

/** Solves by ∘ u = v for u, in the place of v. */
export function jordanDivide(v: Float64Array, by: Float64Array, itsDeterminant: number): void {
  v[0] = (by[0] * v[0] - tailDot(by, v)) / itsDeterminant;
  for (let j = 1; j < v.length; j++) v[j] = (v[j] - v[0] * by[j]) / by[0];
}

/** The inverse of the longest step from v that stays in the cone; not positive where all do. */
export function inverseStep(v: Float64Array, change: Float64Array): number {
  const size = determinant(v);
  const slope = v[0] * change[0] - tailDot(v, change);
  const quadratic = change[0] * change[0] - tailDot(change, change);
  return (Math.sqrt(Math.max(0, slope * slope - quadratic * size)) - slope) / size;
}
