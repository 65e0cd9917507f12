// Short vectors, for which a call into a kernel would cost more than it saves.

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** Σ|aⱼbⱼ|, the scale of the rounding error in ⟨a, b⟩. */
export function absoluteDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += Math.abs(a[j] * b[j]);
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (a[j] - b[j]) ** 2;
  return Math.sqrt(sum);
}

/** out ← a + factor · b */
export function combine(out: Float64Array, a: Float64Array, factor: number, b: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = a[j] + factor * b[j];
}

export function rescale(a: Float64Array, factor: number): void {
  for (let j = 0; j < a.length; j++) a[j] *= factor;
}

export function allFinite(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return false;
  return true;
}

/** to ← x − step · g */
export function stepAlong(to: Float64Array, x: Float64Array, step: number, g: Float64Array): void {
  for (let i = 0; i < x.length; i++) to[i] = x[i] - step * g[i];
}

/** to ← x + share · (y − x) */
export function blend(to: Float64Array, x: Float64Array, share: number, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) to[i] = x[i] + share * (y[i] - x[i]);
}

/** As JSON would give it back: adding 0 turns −0 into 0. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

export function toPlain(x: Float64Array): number[] {
  return Array.from(x, (value) => value + 0);
}

export function largestMagnitude(a: Float64Array): number {
  return a.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}
