// Proofs about a Lagrangian dual: how good its bound can get, and that it has no limit.
import type { Problem } from '../problem';
import type { ConvexSet } from '../sets/set';
import { Support } from '../sets/support';
import { absoluteDot, dot } from '../vectors';
import { blocksOf, costOf, joinShares, once, slackOf, splitShares, type Blocks } from './blocks';
import { normalise } from './recovery';
import { repair } from './repair';

/** Relative to the sizes of the terms of a sum: far above its rounding error, far below any gap asked for. */
const ALLOWANCE = 1e-13;

/** For any fractional solution, f(x) ≥ −cost + ⟨slack, x⟩. This is the least of that over the set. */
function boundFrom(blocks: Blocks, shares: Float64Array, set: ConvexSet): number {
  const { slack, rounding } = slackOf(blocks, shares);
  const { cost, size } = costOf(blocks, shares);
  const sure = slack.map((value, resource) => value - rounding[resource]);
  // A limit that is met to rounding counts as met, or a multiplier with no upper bound would forbid any proof.
  const isMet = (resource: number): boolean =>
    set.upper[resource] === Infinity && slack[resource] >= -rounding[resource];
  const direction = sure.map((value, at) => (set.kind === 'box' && isMet(at) ? Math.min(0, -value) : -value));
  const fall = new Support(set).at(direction, set.lower);
  const sizes = size + absoluteDot(sure, set.lower) + fall.size;
  return dot(sure, set.lower) - cost - fall.value - ALLOWANCE * sizes;
}

/** A lower bound on a problem whose terms are all `choices`, from a share for each choice, repaired if need be. */
export function proveBound(problem: Problem, given: Float64Array[]): { bound: number; shares: Float64Array[] } | null {
  const { set, terms } = problem;
  if (terms.some((term) => term.kind !== 'choices')) return null;
  const blocks = blocksOf(problem);
  let shares = normalise(blocks, joinShares(given));
  // Where a multiplier has an upper bound, paying for an excess may be cheaper than repairing it.
  const mayExceed = set.kind !== 'box' || set.upper.some(Number.isFinite);
  let bound = mayExceed ? boundFrom(blocks, shares, set) : -Infinity;
  const repaired = mayExceed ? shares.slice() : shares;
  const better = repair(blocks, repaired) ? boundFrom(blocks, repaired, set) : -Infinity;
  if (better > bound) [bound, shares] = [better, repaired];
  return Number.isFinite(bound) ? { bound, shares: splitShares(problem, shares) } : null;
}

/** Whether every solution, priced so, uses more than the limits are worth, by more than rounding can explain. */
function overdraws({ blockStarts, uses, limits }: Blocks, prices: Float64Array): boolean {
  let excess = limits.reduce((sum, limit, resource) => sum - limit * prices[resource], 0);
  let size = limits.reduce((sum, limit, resource) => sum + Math.abs(limit) * prices[resource], 0);
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    let least = Infinity;
    for (let choice = blockStarts[block]; choice < blockStarts[block + 1]; choice++) {
      let price = 0;
      for (let at = uses.starts[choice]; at < uses.starts[choice + 1]; at++) {
        const part = uses.values[at] * prices[uses.indices[at]];
        price += part - ALLOWANCE * Math.abs(part);
      }
      least = Math.min(least, price);
    }
    excess += least;
    size += Math.abs(least);
  }
  return excess > (ALLOWANCE + Number.EPSILON * blockStarts.length) * size;
}

/** The resources that have an "at least" and nothing to meet it, such as a row that no column covers. */
const unsupplied = once(({ uses, limits }: Blocks): number[] => {
  const supplied = new Uint8Array(limits.length);
  uses.values.forEach((value, at) => (supplied[uses.indices[at]] |= Number(value < 0)));
  return [...limits.keys()].filter((resource) => limits[resource] < 0 && !supplied[resource]);
});

/** Says in plain words why the original is infeasible, if the bound grows without limit along `direction`. */
export function proveUnbounded(problem: Problem, direction: ArrayLike<number>): string | null {
  const { set, terms, variableNames } = problem;
  if (set.kind !== 'box' || terms.some((term) => term.kind !== 'choices')) return null;
  const blocks = blocksOf(problem);
  const isFree = (resource: number): boolean => set.upper[resource] === Infinity;
  const prices = blocks.limits.map((_, at) => (isFree(at) && direction[at] > 0 ? direction[at] : 0));
  let blamed = unsupplied(blocks).filter(isFree);
  if (blamed.length === 0) {
    if (!overdraws(blocks, prices)) return null;
    blamed = [...prices.keys()].filter((at) => prices[at] > 0).sort((a, b) => prices[b] - prices[a]);
  }
  const names = blamed.slice(0, 5).map((resource) => `"${variableNames[resource]}"`);
  const limits = `${names.join(', ')}${blamed.length > 5 ? ` and ${blamed.length - 5} more` : ''}`;
  return (
    `The original problem is infeasible: no way of choosing, even in fractions, meets the ` +
    `${blamed.length > 1 ? 'limits' : 'limit'} on ${limits}. So the bound improves without end. ` +
    'Loosen the limits, or add choices.'
  );
}
