import { absoluteDot, norm } from '../../vectors';
import { Points } from '../atoms/points';
import { Rows } from '../atoms/rows';
import type { Search } from '../search';
import { columnSizes } from './sizes';

/** The error of a residual, relative to the numbers that it is made from. */
const ERROR = 16 * Number.EPSILON;
/** Products that cancel count for at most this many times the targets: a wild x must not excuse a wide gap. */
const CANCELLATION = 1e4;

/** By how much rounding may change the objective near x. */
export function noiseOf({ model, best }: Search, x: Float64Array): number {
  let noise = 0;
  for (const group of model.atoms) {
    if (group instanceof Points) noise += ERROR * group.totalWeight * norm(x);
    else if (group instanceof Rows) noise += rowsNoise(group, x, Math.abs(best.value));
  }
  return noise;
}

function rowsNoise(rows: Rows, x: Float64Array, value: number): number {
  const { centres, lower, upper, softness, entropic, role, blocks } = rows.data;
  if (entropic || (role !== 'loss' && !blocks)) return 0;
  const targets = norm(centres.filter((_, i) => lower[i] < upper[i])) / Math.sqrt(rows.size);
  const products = absoluteDot(columnSizes(rows.algebra, rows), x) / (rows.separable ? Math.sqrt(rows.size) : 1);
  const error = ERROR * (targets + (targets > 0 ? Math.min(products, CANCELLATION * targets) : products));
  if (blocks) return error * blocks.weight * (blocks.starts.length - 1);
  let [steepness, bend] = [0, 0];
  for (let i = 0; i < rows.size; i++) {
    if (softness[i] > 0) bend += 1 / softness[i];
    else steepness += Math.max(-lower[i], upper[i]);
  }
  return error * (steepness + Math.sqrt(2 * value * bend) + (error * bend) / 2);
}
