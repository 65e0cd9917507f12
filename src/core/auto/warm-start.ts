import type { Atoms } from './atoms/atoms';
import { Norms } from './atoms/norms';
import { Rows } from './atoms/rows';
import { costsOf } from './costs';
import type { Search } from './search';

/** A repair costs an interior-point step. Above this much work, it would take what the warm start saves. */
const CHEAP_REPAIR = 2e7;

/**
 * Tries to prove a start as it is, with its own subgradients for slopes. Those of rows on a kink are not determined by x,
 * so they start in the middle of their range, and the repair solves for them.
 */
export function proveStart(search: Search, x: Float64Array): void {
  search.offer(x);
  search.algebra.withScratch((scratch) => {
    const slopes = search.composite.atoms.map((group) => scratch.f64(group.size));
    search.composite.atoms.forEach((group, g) => guessSlopes(search, group, x, slopes[g]));
    search.prove(slopes, costsOf(search.composite).step < CHEAP_REPAIR ? 'full' : 'check');
  });
}

function guessSlopes({ algebra, tolerance }: Search, group: Atoms, x: Float64Array, y: Float64Array): void {
  if (group instanceof Norms) {
    const [lengths, { values }] = [group.lengthsAt(x), group.layout.centres];
    group.forEachSlope(
      (i, at, j, scale) => (y[at] = lengths[i] && (group.weights[i] * scale * (x[j] - values[at])) / lengths[i]),
    );
  }
  if (!(group instanceof Rows) || group.separable || (group.role !== 'loss' && !group.data.blocks)) return;
  // A vertex has a row on its kink for each variable. Any slopes of those cost the bound less than the tolerance.
  const affordable = tolerance / x.length;
  const { lower, upper, smoothing, kinked } = group;
  const { blocks } = group.data;
  algebra.withScratch((scratch) => {
    const residuals = scratch.f64(group.size);
    group.reducedResiduals(x, residuals);
    const isOnKink = (i: number): boolean =>
      kinked && smoothing[i] === 0 && Math.abs(residuals[i]) * (blocks?.weight ?? upper[i] - lower[i]) <= affordable;
    for (let i = 0; i < y.length; i++) if (isOnKink(i)) residuals[i] = 0;
    group.respond(residuals, y);
    for (let i = 0; i < y.length && !blocks; i++) if (isOnKink(i)) y[i] = (lower[i] + upper[i]) / 2;
  });
}
