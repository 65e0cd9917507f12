// The prox of several distances, by Weiszfeld's method: each distance is replaced by the quadratic that touches it
// from above, except the nearest, whose kink is kept. The iteration has at most one slow direction, which shows when
// the points are nearly in line, and a search along it mends that.
import { findRoot } from '../../linalg/root';
import { addDifference, copy, distance, EPS, largestMagnitude, squaredDistance, Vector } from '../../linalg/vector';
import { Failure } from '../model';
import { penaltyValue } from '../terms/penalty';
import { distanceRows } from '../terms/rows';
import { proxDistance } from './distance';
import { Prox } from './state';

/** After this many rounds, moves that do not lower the objective are taken for rounding. */
const PATIENCE = 64;
const MOST_ROUNDS = 2000;

/** Moves x to the prox of the distances from `first` up to `end`, and of the penalty, over the set. */
export function proxPoints(prox: Prox, first: i32, end: i32, x: Vector): void {
  const term = prox.term;
  const n = prox.space.variables;
  copy(prox.start, x, n);
  if (end - first === 1)
    return proxDistance(prox, term.matrix.denseRow(first), term.rowWeight(first), prox.start, prox.step, x);

  prox.firstRow = first;
  prox.endRow = end;
  prox.startStep = prox.step;
  const scale = largestMagnitude(x, n) + largestMagnitude(term.matrix.denseRow(first), (end - first) * n);
  let tolerance = 2 * EPS;
  let previous: f64 = Infinity;
  let least: f64 = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    copy(prox.anchor, x, n);
    majorise(prox, prox.anchor, x);
    const moved = distance(x, prox.anchor, n);
    const noise = tolerance * (scale + largestMagnitude(x, n));
    if (!(moved > noise)) return;
    if (moved > previous / 2 && moved < 1024 * noise) tolerance *= 2;
    if (round > PATIENCE) {
      const value = objective(prox, x);
      if (value >= least) tolerance *= 2;
      least = min(least, value);
    }
    const slow = moved > 0.6 * previous;
    if (slow) extrapolate(prox, x);
    previous = slow ? Infinity : moved;
  }
  prox.space.failure |= Failure.Prox;
}

/** u ← the minimum of the function that touches the objective from above at `at`. */
function majorise(prox: Prox, at: Vector, u: Vector): void {
  const term = prox.term;
  const n = prox.space.variables;
  const nearest = nearestPoint(prox, at);
  const coincident = 4 * EPS * largestMagnitude(nearest, n);
  const center = prox.blend;
  const step = prox.startStep;
  for (let j = 0; j < n; j++) center[j] = prox.start[j] - at[j];
  let total: f64 = 1;
  let nearestWeight: f64 = 0;
  for (let row = prox.firstRow; row < prox.endRow; row++) {
    const point = term.matrix.denseRow(row);
    const weight = term.rowWeight(row);
    if (distance(point, nearest, n) <= coincident) nearestWeight += weight;
    else if (weight > 0) {
      const pull = (step * weight) / distance(at, point, n);
      addDifference(center, pull, point, at, n);
      total += pull;
    }
    prox.space.spend(4 * n);
  }
  for (let j = 0; j < n; j++) center[j] = at[j] + center[j] / total;
  proxDistance(prox, nearest, nearestWeight, center, step / total, u);
}

function nearestPoint(prox: Prox, at: Vector): Vector {
  const points = prox.term.matrix;
  let nearest = prox.firstRow;
  let least: f64 = Infinity;
  for (let row = prox.firstRow; row < prox.endRow; row++) {
    const length = distance(at, points.denseRow(row), points.columns);
    if (length >= least || prox.term.rowWeight(row) === 0) continue;
    least = length;
    nearest = row;
  }
  return points.denseRow(nearest);
}

/** Follows the last move, from the anchor to x, to where the iteration turns back, unless that is worse than x. */
function extrapolate(prox: Prox, x: Vector): void {
  const n = prox.space.variables;
  for (let j = 0; j < n; j++) prox.heading[j] = x[j] - prox.anchor[j];
  findRoot<Prox>(turnAt, prox, -squaredDistance(x, prox.anchor, n), 2, Infinity);
  if (objective(prox, prox.image) <= objective(prox, x) * (1 + 16 * EPS)) copy(x, prox.image, n);
}

function turnAt(prox: Prox, t: f64): f64 {
  const n = prox.space.variables;
  for (let j = 0; j < n; j++) prox.probe[j] = prox.anchor[j] + t * prox.heading[j];
  majorise(prox, prox.probe, prox.image);
  let turn: f64 = 0;
  let noise: f64 = 0;
  for (let j = 0; j < n; j++) {
    turn += prox.heading[j] * (prox.probe[j] - prox.image[j]);
    noise += EPS * abs(prox.heading[j] * prox.probe[j]);
  }
  return abs(turn) <= noise ? 0 : turn;
}

function objective(prox: Prox, u: Vector): f64 {
  const distances = distanceRows(prox.term, prox.firstRow, prox.endRow, u, null, 0);
  const closeness = squaredDistance(u, prox.start, prox.space.variables) / (2 * prox.startStep);
  return distances + penaltyValue(prox.penalty, u) + closeness;
}
