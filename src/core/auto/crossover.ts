import { minIndex } from 'd3-array';
import { normIn, offsetsFrom, variablesOf } from '../sets/set';
import { largestMagnitude } from '../vectors';
import { Norms } from './atoms/norms';
import type { Search } from './search';

/** How much of the objective a move to a kink may seem to put at stake. The boldest that does no harm wins. */
const STAKES = [1e-4, 1e-6, 1e-9];
/** A variable whose rows all fit exactly seems to put nothing at stake. So the last try makes only moves this short. */
const SHORT_MOVE = 1e-3;
/** The harm that is none, as a share of the gap that will do. */
const HARMLESS = 1e-3;

/**
 * A light form of crossover. An interior point only comes near the kinks and bounds that the solution is on. This puts the best point on them, so
 * that a lasso has exact zeros and a median is one of the data.
 */
export function crossover(search: Search): void {
  const { best, prover } = search;
  const x = best.x.slice();
  const spare = Math.min(HARMLESS * search.tolerance, (search.tolerance - (best.value - prover.bound)) / 2);
  const limit = Math.min(search.reported, best.value + Math.max(0, spare));
  let tried: Float64Array = x;
  const snapped = STAKES.map((stake) => snap(search, x, stake));
  const reach = SHORT_MOVE * largestMagnitude(x);
  const cautious = snapped[1].map((entry, j) => (Math.abs(entry - x[j]) <= reach ? entry : x[j]));
  for (const candidate of [...nearestPoints(search, x), ...snapped, cautious]) {
    if (candidate.every((entry, j) => entry === tried[j])) continue;
    tried = candidate;
    if (search.offer(candidate) <= limit) return search.keepLatest();
  }
}

function snap(search: Search, x: Float64Array, stake: number): Float64Array {
  const { separable, prover, best, workspace } = search;
  const corners = workspace.problem.set.balls.filter(({ norm }) => norm === 1);
  const centres = new Float64Array(x.length).fill(NaN);
  for (const ball of corners) for (const j of variablesOf(ball)) centres[j] = ball.center[j];
  const snapped = x.map((entry, j) => {
    const kinks = separable.kinks.filter(({ weights }) => weights[j] > 0);
    const places = [...kinks.map(({ center }) => center[j]), separable.lower[j], separable.upper[j], centres[j]];
    const rate = kinks.reduce((sum, { weights }) => sum + weights[j], prover.absoluteSums[j]) / Math.abs(best.value);
    // Where 0 is no kink, only what is all but rounding goes there.
    let [nearest, reach] = [Math.abs(entry) * rate < STAKES.at(-1)! ? 0 : entry, stake / rate];
    for (const place of places)
      if (Math.abs(entry - place) < reach) [nearest, reach] = [place, Math.abs(entry - place)];
    return nearest;
  });
  for (const group of search.composite.atoms) {
    if (!(group instanceof Norms && group.absorbing)) continue;
    const lengths = group.lengthsAt(x);
    group.centre(snapped, (i) => group.weights[i] * lengths[i] < stake * Math.abs(best.value));
  }
  for (const ball of corners) {
    // The others get the part of the radius that has come free.
    const [before, after] = [x, snapped].map((point) => normIn(ball, offsetsFrom(ball, point)));
    if (after > 0)
      for (const j of variablesOf(ball)) snapped[j] = centres[j] + (snapped[j] - centres[j]) * (before / after);
  }
  return snapped;
}

/** The data point that is nearest to x, of each sum of distances. */
function nearestPoints({ composite }: Search, x: Float64Array): Float64Array[] {
  return composite.atoms.flatMap((group) => {
    if (!(group instanceof Norms) || group.absorbing) return [];
    const nearest = Math.max(0, minIndex(group.lengthsAt(x)));
    return [group.layout.centres.values.subarray(nearest * x.length, (nearest + 1) * x.length)];
  });
}
