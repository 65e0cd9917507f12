// The prox of one distance and a penalty over a set. At the solution, the distance has the gradient of a quadratic
// μ‖u − point‖²/(2·step), which merges with ‖u − x‖²/(2·step). Its μ is a monotone root.
import { beyond, findRoot } from '../../linalg/root';
import { copy, distance, EPS, largestMagnitude, squaredDistance, Vector } from '../../linalg/vector';
import { projectInClosedForm } from './closed-form';
import { solveAtoms } from './dual';
import { Prox } from './state';

/** u ← the prox at `center`, which must be another vector. */
export function proxDistance(prox: Prox, point: Vector, weight: f64, center: Vector, step: f64, u: Vector): void {
  const n = prox.space.variables;
  const pull = step * weight;
  const length = distance(center, point, n);
  if (!prox.penalty && takeFreeProx(prox, point, length <= pull ? 0 : 1 - pull / length, center, u)) return;

  prox.point = point;
  prox.pull = pull;
  prox.center = center;
  prox.centerStep = step;
  prox.result = u;
  excessPull(prox, 0);
  const reach = distance(u, point, n);
  if (pull === 0 || reach === 0) return;
  // Beyond this μ, a u that is still pulled too weakly is the point itself, to rounding.
  const limit = pull / (EPS * (reach + largestMagnitude(point, n)));
  if (findRoot<Prox>(excessPull, prox, -pull, pull / reach, limit) >= limit) copy(u, point, n);
}

/** The prox over Rⁿ is the answer if it lies in the set. */
function takeFreeProx(prox: Prox, point: Vector, kept: f64, center: Vector, u: Vector): bool {
  const space = prox.space;
  const n = space.variables;
  for (let j = 0; j < n; j++) u[j] = point[j] + kept * (center[j] - point[j]);
  if (prox.set === space.space) return true;
  if (!prox.set.hasClosedForm) return false;
  copy(prox.primal, u, n);
  projectInClosedForm(space, prox.set, prox.primal);
  return squaredDistance(u, prox.primal, n) === 0;
}

function excessPull(prox: Prox, mu: f64): f64 {
  const n = prox.space.variables;
  const u = prox.result;
  const point = prox.point;
  const kept = 1 / (1 + mu);
  for (let j = 0; j < n; j++) u[j] = point[j] + kept * (prox.center[j] - point[j]);
  prox.step = kept * prox.centerStep;
  prox.count = 0;
  solveAtoms(prox, u);
  prox.space.spend(n);
  return beyond(mu * distance(u, point, n) - prox.pull, 2 * EPS * prox.pull);
}
