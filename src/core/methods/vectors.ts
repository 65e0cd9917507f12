// Plain loops over one point: next to a pass over the data they cost nothing.

export function normOf(x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return Math.sqrt(sum);
}

export function distanceBetween(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - y[i]) * (x[i] - y[i]);
  return Math.sqrt(sum);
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
