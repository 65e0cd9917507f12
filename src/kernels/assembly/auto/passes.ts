// Dual coordinate steps. Each sets the slopes of one atom to their best value, and moves x against the change.
import { Loss } from '../functions/losses/table.generated';
import { Matrix } from '../linalg/matrix';
import { dot, Indices, Vector } from '../linalg/vector';
import { measure, move, moveOne, Mover } from './mover';
import { Rows } from './rows';

/** Over a move of z by this much, a slope like exp(z) is linear to about a thousandth. */
const NEARLY_LINEAR = 0.05;

/** The slope y of a row at z − stiffness·(y − old). One Newton step will do once the slope has nearly settled. */
function steepSlope(rows: Rows, i: i32, z: f64, old: f64, stiffness: f64): f64 {
  const w = rows.weightOf(i);
  const b = rows.targets[i];
  const slope = w * Loss.slope(rows.loss, z, b, rows.parameter);
  const inverse = Loss.conjugateCurvature(rows.loss, (slope - rows.lower[i]) / w, (rows.upper[i] - slope) / w) / w;
  const change = (slope - old) / (1 + stiffness / inverse);
  if (abs(stiffness * change) < NEARLY_LINEAR) return old + change;
  return w * Loss.proxSlope(rows.loss, z + stiffness * old, b, rows.parameter, w * stiffness);
}

/** Visits the rows in `order`, and lists in `unsettled` those that do not rest at an end of their range. */
export function stepRows(
  mover: Mover,
  matrix: Matrix,
  rows: Rows,
  y: Vector,
  order: Indices,
  count: i32,
  unsettled: Indices,
  margin: f64,
): i32 {
  const steep = Loss.isSteep(rows.loss);
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const i = order[at];
    const z = matrix.dot(i, mover.x);
    const old = y[i];
    const lower = rows.lower[i];
    const upper = rows.upper[i];
    const smoothing = rows.smoothing[i];
    // How far the residual is past the kink, if the slope is at the end that belongs there.
    const pull = z - rows.centres[i] - smoothing * old;
    const past = steep ? -1 : max(select(pull, -1.0, old === upper), select(-pull, -1.0, old === lower));
    unsettled[kept] = i;
    kept += i32(past <= margin);
    if (past >= 0 || lower === upper) continue;

    const size = measure(mover, matrix, i);
    const stiffness = mover.step * size;
    const wanted = steep ? steepSlope(rows, i, z, old, stiffness) : old + pull / (smoothing + stiffness);
    const next = min(max(wanted, lower), upper);
    if (!isFinite(next)) continue;
    y[i] = next;
    mover.travel += (next - old) * (next - old) * size;
    move(mover, matrix, i, next - old);
  }
  return kept;
}

/** Σ aⱼMⱼbⱼ for two sparse rows. */
function overlap(metric: Vector, matrix: Matrix, a: i32, b: i32): f64 {
  let sum = 0.0;
  let k = matrix.start(a);
  let l = matrix.start(b);
  while (k < matrix.start(a + 1) && l < matrix.start(b + 1)) {
    const j = matrix.indices[k];
    const other = matrix.indices[l];
    if (j === other) sum += matrix.values[k] * matrix.values[l] * metric[j];
    k += i32(j <= other);
    l += i32(j >= other);
  }
  return sum;
}

/** In each block, moves a share from the dearest choice in use to the cheapest. The metric is diagonal. */
export function stepBlocks(
  mover: Mover,
  matrix: Matrix,
  centres: Vector,
  blockStarts: Indices,
  y: Vector,
  order: Indices,
  count: i32,
  unsettled: Indices,
  margin: f64,
): i32 {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const block = order[at];
    let cheapest = 0,
      dearest = 0;
    let least = Infinity,
      second = Infinity,
      most = -Infinity;
    for (let i = blockStarts[block], end = blockStarts[block + 1]; i < end; i++) {
      const price = matrix.sparseDot(i, mover.x) - centres[i];
      if (price < least) {
        second = least;
        least = price;
        cheapest = i;
      } else if (price < second) second = price;
      if (y[i] < 0 && price > most) {
        most = price;
        dearest = i;
      }
    }
    unsettled[kept] = block;
    kept += i32(most > least || second - least <= margin);
    if (!(most > least)) continue;

    const size =
      measure(mover, matrix, cheapest) +
      measure(mover, matrix, dearest) -
      2 * overlap(mover.metric, matrix, cheapest, dearest);
    const share = min(-y[dearest], (most - least) / (mover.step * max(size, 0)));
    y.add(dearest, share);
    y.add(cheapest, -share);
    mover.travel += share * share * size;
    move(mover, matrix, dearest, share);
    move(mover, matrix, cheapest, -share);
  }
  return kept;
}

/** The metric is a multiple of the identity. `trial` has room for n numbers. */
export function stepPoints(
  mover: Mover,
  points: Matrix,
  weights: Vector,
  y: Vector,
  order: Indices,
  count: i32,
  trial: Vector,
): void {
  const n = points.columns;
  const size = mover.metric[0];
  const rate = 1 / (mover.step * size);
  for (let at = 0; at < count; at++) {
    const i = order[at];
    const slopes = y.from(i * n);
    const point = points.denseRow(i);
    for (let j = 0; j < n; j++) trial[j] = slopes[j] + rate * (mover.x[j] - point[j]);
    const length = sqrt(dot(trial, trial, n));
    const scale = length > weights[i] ? weights[i] / length : 1;
    for (let j = 0; j < n; j++) {
      const change = scale * trial[j] - slopes[j];
      slopes.add(j, change);
      mover.travel += change * change * size;
      moveOne(mover, j, change);
    }
  }
}
