// A loss on many rows, as `auto` asks for it: a whole vector at a time, with each row's weight applied.
import { Loss } from '../functions/losses/table.generated';
import { Vector } from '../linalg/vector';

@unmanaged
export class Rows {
  count: i32;
  loss: i32;
  parameter: f64;
  targets: Vector;
  weight: f64;
  weights: Vector | null;
  /** Filled in by `tabulateRows`. A row of no weight has slopes from 0 to 0. */
  centres: Vector;
  lower: Vector;
  upper: Vector;
  /** h″ where h is quadratic, and else 0. */
  smoothing: Vector;

  @inline weightOf(i: i32): f64 {
    return this.weights ? this.weight * this.weights![i] : this.weight;
  }
}

export function rowsBytes(): usize {
  return offsetof<Rows>();
}

export function isSteep(loss: i32): bool {
  return Loss.isSteep(loss);
}

export function tabulateRows(
  rows: Rows,
  count: i32,
  loss: i32,
  parameter: f64,
  targets: Vector,
  weight: f64,
  weights: Vector | null,
  centres: Vector,
  lower: Vector,
  upper: Vector,
  smoothing: Vector,
): void {
  rows.count = count;
  rows.loss = loss;
  rows.parameter = parameter;
  rows.targets = targets;
  rows.weight = weight;
  rows.weights = weights;
  rows.centres = centres;
  rows.lower = lower;
  rows.upper = upper;
  rows.smoothing = smoothing;
  const curvature = Loss.isSteep(loss) ? 0 : Loss.conjugateCurvature(loss, 0, 0);
  for (let i = 0; i < count; i++) {
    const w = rows.weightOf(i);
    centres[i] = Loss.centre(loss, targets[i], parameter);
    if (w === 0) continue;
    lower[i] = w * Loss.extreme(loss, -1, targets[i], parameter);
    upper[i] = w * Loss.extreme(loss, 1, targets[i], parameter);
    if (curvature > 0) smoothing[i] = curvature / w;
  }
}

/** A residual is z − centre. */
export function rowValues(rows: Rows, residuals: Vector, out: Vector): void {
  for (let i = 0; i < rows.count; i++) {
    const w = rows.weightOf(i);
    out[i] = w === 0 ? 0 : w * Loss.value(rows.loss, residuals[i] + rows.centres[i], rows.targets[i], rows.parameter);
  }
}

export function rowSlopes(rows: Rows, residuals: Vector, out: Vector): void {
  for (let i = 0; i < rows.count; i++) {
    const w = rows.weightOf(i);
    out[i] = w === 0 ? 0 : w * Loss.slope(rows.loss, residuals[i] + rows.centres[i], rows.targets[i], rows.parameter);
  }
}

/** out ← h(scale·y) */
export function rowConjugates(rows: Rows, y: Vector, scale: f64, out: Vector): void {
  for (let i = 0; i < rows.count; i++) {
    const w = rows.weightOf(i);
    const slope = scale * y[i];
    const below = (slope - rows.lower[i]) / w;
    const above = (rows.upper[i] - slope) / w;
    out[i] = w === 0 ? 0 : w * Loss.conjugate(rows.loss, slope / w, below, above, rows.targets[i]);
  }
}

/** out ← h″(y), which is +∞ at an end of a steep h. */
export function rowConjugateCurvatures(rows: Rows, y: Vector, out: Vector): void {
  for (let i = 0; i < rows.count; i++) {
    const w = rows.weightOf(i);
    out[i] =
      w === 0 ? 0 : Loss.conjugateCurvature(rows.loss, (y[i] - rows.lower[i]) / w, (rows.upper[i] - y[i]) / w) / w;
  }
}

/** residuals −= h′(y), and curvatures ← h″(y), for slopes at these distances from their ends. */
export function lineariseRows(
  rows: Rows,
  y: Vector,
  below: Vector,
  above: Vector,
  residuals: Vector,
  curvatures: Vector,
): void {
  for (let i = 0; i < rows.count; i++) {
    const unit = 1 / rows.weightOf(i);
    curvatures[i] = 0;
    if (unit === Infinity) continue;
    residuals.add(i, -Loss.conjugateSlope(rows.loss, unit * y[i], unit * below[i], unit * above[i], rows.targets[i]));
    curvatures[i] = unit * Loss.conjugateCurvature(rows.loss, unit * below[i], unit * above[i]);
  }
}
