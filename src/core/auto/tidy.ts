import { distance } from '../bundle/vectors';
import { Points } from './atoms/points';
import type { Search } from './search';

/** How much of the objective a move to a kink may seem to put at stake. The boldest that does no harm wins. */
const STAKES = [1e-4, 1e-6, 1e-9];

/**
 * An interior point only comes near the kinks and bounds that the solution is on. This puts a proven point on them, so
 * that a lasso has exact zeros and a median is one of the data.
 */
export function tidy(search: Search): void {
  const { best } = search;
  const [x, value] = [best.x.slice(), best.value];
  const limit = Math.min(search.reported, value + 1e-14 * Math.abs(value));
  let tried: Float64Array = x;
  for (const candidate of [
    ...nearestPoints(search, x),
    ...STAKES.map((stake) => snap(search, x, stake * Math.abs(value))),
  ]) {
    if (candidate.every((entry, j) => entry === tried[j])) continue;
    tried = candidate;
    if (search.offer(candidate) <= limit && search.latest.value - search.prover.bound <= search.slack / 2)
      search.keepLatest();
    if (best.value === search.latest.value) return;
  }
}

function snap({ variables, prover }: Search, x: Float64Array, stake: number): Float64Array {
  return x.map((entry, j) => {
    const kinks = variables.kinks.filter(({ covered }) => j < covered);
    let nearest = entry;
    let reach = stake / kinks.reduce((sum, { weight }) => sum + weight, prover.mass[j]);
    for (const place of [...kinks.map(({ center }) => center[j]), variables.lower[j], variables.upper[j], 0]) {
      if (Math.abs(entry - place) < reach) [nearest, reach] = [place, Math.abs(entry - place)];
    }
    return nearest;
  });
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
