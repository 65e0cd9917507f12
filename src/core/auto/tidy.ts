import { distance } from '../vectors';
import { Points } from './atoms/points';
import type { Search } from './search';

/** How much of the objective a move to a kink may seem to put at stake. The boldest that does no harm wins. */
const STAKES = [1e-4, 1e-6, 1e-9];
/** The harm that is none, as a share of the gap that will do. */
const HARMLESS = 1e-3;

/**
 * An interior point only comes near the kinks and bounds that the solution is on. This puts the best point on them, so
 * that a lasso has exact zeros and a median is one of the data.
 */
export function tidy(search: Search): void {
  const { best, prover } = search;
  const x = best.x.slice();
  const spare = Math.min(HARMLESS * search.slack, (search.slack - (best.value - prover.bound)) / 2);
  const limit = Math.min(search.reported, best.value + Math.max(0, spare));
  let tried: Float64Array = x;
  for (const candidate of [...nearestPoints(search, x), ...STAKES.map((stake) => snap(search, x, stake))]) {
    if (candidate.every((entry, j) => entry === tried[j])) continue;
    tried = candidate;
    if (search.offer(candidate) <= limit) return search.keepLatest();
  }
}

function snap({ variables, prover, best, workspace }: Search, x: Float64Array, stake: number): Float64Array {
  const { set } = workspace.problem;
  const centre = set.kind === 'l1Ball' ? set.center : undefined;
  const snapped = x.map((entry, j) => {
    const kinks = variables.kinks.filter(({ covered }) => j < covered);
    const places = [
      ...kinks.map(({ center }) => center[j]),
      variables.lower[j],
      variables.upper[j],
      centre?.[j] ?? NaN,
    ];
    const rate = kinks.reduce((sum, { weight }) => sum + weight, prover.mass[j]) / Math.abs(best.value);
    // Where 0 is no kink, only what is all but rounding goes there.
    let [nearest, reach] = [Math.abs(entry) * rate < 1e-9 ? 0 : entry, stake / rate];
    for (const place of places)
      if (Math.abs(entry - place) < reach) [nearest, reach] = [place, Math.abs(entry - place)];
    return nearest;
  });
  if (!centre) return snapped;
  // The others get the part of the radius that has come free.
  const [before, after] = [x, snapped].map((point) =>
    point.reduce((sum, entry, j) => sum + Math.abs(entry - centre[j]), 0),
  );
  return after > 0 ? snapped.map((entry, j) => centre[j] + (entry - centre[j]) * (before / after)) : snapped;
}

function nearestPoints({ model }: Search, x: Float64Array): Float64Array[] {
  const n = x.length;
  return model.atoms
    .filter((group) => group instanceof Points)
    .map(({ points }) => {
      let [nearest, least] = [x, Infinity];
      for (let i = 0; i < points.rows; i++) {
        const point = points.values.subarray(i * n, (i + 1) * n);
        const length = distance(point, x);
        if (length < least) [nearest, least] = [point, length];
      }
      return nearest;
    });
}
