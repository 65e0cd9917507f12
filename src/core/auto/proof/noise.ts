// How much of the best value is rounding error.
import { median } from 'd3-array';
import { absoluteDot, norm } from '../../vectors';
import { forEachEntry } from '../algebra/matrices';
import { Points } from '../atoms/points';
import { Rows } from '../atoms/rows';
import type { Search } from '../search';
import { columnSizes } from './sizes';

/** The error of a residual, relative to the numbers that it is made from. */
const ERROR = 4 * Number.EPSILON;
/** Products that cancel count for at most this many times the targets: a wild x must not excuse a wide gap. */
const CANCELLATION = 1e4;
/** The error of one row may be so many times its own rounding, since a solve spreads that of the others over it. */
const SCATTER = 256;

/** By how much rounding may change the objective near the best point. */
export function noiseOf(search: Search): number {
  const { model, best } = search;
  let noise = 0;
  for (const group of model.atoms) {
    if (group instanceof Points) noise += ERROR * group.totalWeight * norm(best.x);
    else if (group instanceof Rows) noise += rowsNoise(search, group);
  }
  return noise;
}

/**
 * Whether each residual is near its own rounding, those of the regularisers too. In the sum alone, huge rows could hide
 * the misfit of the rest, or a penalty.
 */
export function fitsEveryRow(search: Search): boolean {
  const { model, best, algebra } = search;
  return model.atoms.every((rows) => {
    if (!(rows instanceof Rows) || rows.data.role !== 'loss') return true;
    const sizes = targetsOf(search, rows).map(Math.abs);
    // Where all is drawn to 0, the variables give the scale, but a huge one must not excuse the others.
    const typical = median(sizes.filter((size) => size > 0)) ?? Math.min(1, norm(best.x));
    forEachEntry(rows.data.matrix, (i, j, entry) => (sizes[i] += Math.abs(entry * best.x[j])));
    return algebra.withScratch((scratch) => {
      const residuals = scratch.f64(rows.size);
      rows.residuals(best.x, residuals);
      return residuals.every((r, i) => Math.abs(r) <= SCATTER * ERROR * (sizes[i] + typical) || !rows.lossAt(i, r));
    });
  });
}

function rowsNoise(search: Search, rows: Rows): number {
  const { x, value } = search.best;
  const { lower, upper, softness, entropic, role, blocks } = rows.data;
  if (entropic || (role !== 'loss' && !blocks)) return 0;
  const targets = norm(targetsOf(search, rows).filter((_, i) => lower[i] < upper[i])) / Math.sqrt(rows.size);
  const products = absoluteDot(columnSizes(rows.algebra, rows), x) / (rows.separable ? Math.sqrt(rows.size) : 1);
  const error = ERROR * (targets + (targets > 0 ? Math.min(products, CANCELLATION * targets) : products));
  if (blocks) return error * blocks.weight * (blocks.starts.length - 1);
  let [steepness, bend] = [0, 0];
  for (let i = 0; i < rows.size; i++) {
    if (softness[i] > 0) bend += 1 / softness[i];
    else steepness += Math.max(-lower[i], upper[i]);
  }
  return error * (steepness + Math.sqrt(2 * Math.abs(value) * bend) + (error * bend) / 2);
}

/** A refinement has residuals for targets, but the data are no more exact than they were. */
function targetsOf({ unrefined }: Search, rows: Rows): Float64Array {
  const term = rows.term === undefined ? undefined : unrefined.terms[rows.term];
  return term?.kind === 'loss' && !rows.data.entropic ? term.targets : rows.data.centres;
}
