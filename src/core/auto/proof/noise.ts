// How much of the best value is rounding error.
import { median } from 'd3-array';
import { forEachEntry } from '../../matrix';
import { isRegression, type Problem } from '../../problem';
import { absoluteDot, norm } from '../../vectors';
import { Algebra } from '../algebra/algebra';
import type { Composite } from '../atoms/atoms';
import { Norms } from '../atoms/norms';
import { Rows } from '../atoms/rows';
import { columnSizes } from './sizes';

/** A problem and its best point. */
interface Fit {
  algebra: Algebra;
  composite: Composite;
  best: { x: Float64Array; value: number };
  unrefined: Problem;
}

/** The error of a residual, relative to the numbers that it is made from. */
const ERROR = 4 * Number.EPSILON;
/** Products that cancel count for at most this many times the targets: a wild x must not excuse a wide gap. */
const CANCELLATION = 1e4;
/** The error of one row may be so many times its own rounding, since a solve spreads that of the others over it. */
const SCATTER = 256;

/** By how much rounding may change the objective near the best point. */
export function noiseOf(fit: Fit): number {
  const { composite, best } = fit;
  let noise = 0;
  for (const group of composite.atoms) {
    if (group instanceof Norms) noise += ERROR * group.finalRate(best.x);
    else if (group instanceof Rows) noise += rowsNoise(fit, group);
  }
  return noise;
}

/**
 * Whether each residual is near its own rounding, those of the regularisers too. In the sum alone, huge rows could hide
 * the misfit of the rest, or a penalty.
 */
export function fitsEveryRow(fit: Fit): boolean {
  const { composite, best, algebra } = fit;
  return composite.atoms.every((rows) => {
    if (rows instanceof Norms && rows.absorbing) return isAtCentres(rows, best.x);
    if (!(rows instanceof Rows) || rows.role !== 'loss') return true;
    const sizes = targetsOf(fit, rows).map(Math.abs);
    // Where all is drawn to 0, the variables give the scale, but a huge one must not excuse the others.
    const typical = median(sizes.filter((size) => size > 0)) ?? Math.min(1, norm(best.x));
    forEachEntry(rows.data.matrix, (i, j, entry) => (sizes[i] += Math.abs(entry * best.x[j])));
    return algebra.withScratch((scratch) => {
      const [residuals, values] = [scratch.f64(rows.size), scratch.f64(rows.size)];
      rows.residuals(best.x, residuals);
      rows.valuesAt(residuals, values);
      return residuals.every((r, i) => Math.abs(r) <= SCATTER * ERROR * (sizes[i] + typical) || !values[i]);
    });
  });
}

function isAtCentres(groups: Norms, x: Float64Array): boolean {
  const sizes = groups.lengthsAt(x, 0);
  return groups.lengthsAt(x).every((length, i) => length <= SCATTER * ERROR * (sizes[i] + Math.min(1, norm(x))));
}

function rowsNoise(fit: Fit, rows: Rows): number {
  const { x, value } = fit.best;
  const { lower, upper, role, algebra } = rows;
  const { blocks } = rows.data;
  if (role !== 'loss' && !blocks) return 0;
  // A steep loss is of exp(residual), whose rounding is that of a residual of 1.
  const targets =
    norm(targetsOf(fit, rows).filter((_, i) => lower[i] < upper[i])) / Math.sqrt(rows.size) + Number(rows.steep);
  const products = absoluteDot(columnSizes(rows.algebra, rows), x) / (rows.separable ? Math.sqrt(rows.size) : 1);
  const error = ERROR * (targets + (targets > 0 ? Math.min(products, CANCELLATION * targets) : products));
  if (blocks) return error * blocks.weight * (blocks.starts.length - 1);
  let [steepness, curvature] = [0, 0];
  algebra.withScratch((scratch) => {
    // Where a row is least: its slope there is 0.
    const inverses = scratch.f64(rows.size);
    rows.conjugateCurvaturesAt(inverses, inverses);
    for (let i = 0; i < rows.size; i++) {
      if (inverses[i] > 0) curvature += 1 / inverses[i];
      else steepness += Math.max(-lower[i], upper[i]);
    }
  });
  return error * (steepness + Math.sqrt(2 * Math.abs(value) * curvature) + (error * curvature) / 2);
}

/** A refinement has residuals for targets, but the data are no more exact than they were. */
function targetsOf({ unrefined }: Fit, rows: Rows): Float64Array {
  const term = rows.term === undefined ? undefined : unrefined.terms[rows.term];
  return term?.kind === 'loss' && isRegression(term) ? term.targets : rows.centres;
}
