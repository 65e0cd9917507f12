// The original problem behind one or more Lagrangian duals, as one list of blocks.
import type { ChoicesTerm, Problem } from '../problem';

/** Take one choice from each block, at the least total cost, with Σ uses ≤ limits. */
export type Blocks = Pick<ChoicesTerm, 'blockStarts' | 'costs' | 'uses' | 'limits'>;

/** Remembers what is derived from something that never changes. */
export function once<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, derive(key));
    return known.get(key) as Value;
  };
}

export const choicesTerms = (problem: Problem): ChoicesTerm[] =>
  problem.terms.filter((term) => term.kind === 'choices');

/** With the terms' weights applied. */
export const blocksOf = once((problem: Problem): Blocks => {
  const terms = choicesTerms(problem);
  if (terms.length === 1 && terms[0].weight === 1) return terms[0];
  const [blockStarts, starts] = [[0], [0]];
  const [costs, indices, values]: number[][] = [[], [], []];
  const limits = new Float64Array(problem.variables);
  for (const { weight, uses, ...term } of terms) {
    for (const start of term.blockStarts.subarray(1)) blockStarts.push(costs.length + start);
    for (const start of uses.starts.subarray(1)) starts.push(values.length + start);
    for (const cost of term.costs) costs.push(weight * cost);
    for (const index of uses.indices) indices.push(index);
    for (const value of uses.values) values.push(weight * value);
    term.limits.forEach((limit, resource) => (limits[resource] += weight * limit));
  }
  return {
    blockStarts: Uint32Array.from(blockStarts),
    costs: Float64Array.from(costs),
    limits,
    uses: {
      kind: 'sparse',
      rows: costs.length,
      columns: limits.length,
      starts: Uint32Array.from(starts),
      indices: Uint32Array.from(indices),
      values: Float64Array.from(values),
    },
  };
});

export function joinShares(parts: Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let start = 0;
  for (const part of parts) all.set(part, (start += part.length) - part.length);
  return all;
}

export function splitShares(problem: Problem, all: Float64Array): Float64Array[] {
  let start = 0;
  return choicesTerms(problem).map(({ costs }) => all.subarray(start, (start += costs.length)));
}

/** ⟨usesₖ, prices⟩ */
export function priceOf({ uses }: Blocks, choice: number, prices: ArrayLike<number>): number {
  const { starts, indices, values } = uses;
  let price = 0;
  for (let at = starts[choice], end = starts[choice + 1]; at < end; at++) price += values[at] * prices[indices[at]];
  return price;
}

/** Adds `share` to the first choice of each block with the least `costWeight` · cost + price. */
export function takeCheapest(
  blocks: Blocks,
  prices: ArrayLike<number>,
  costWeight: number,
  shares: Float64Array,
  share: number,
): void {
  const { blockStarts, costs } = blocks;
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    let cheapest = blockStarts[block];
    let least = Infinity;
    for (let choice = cheapest, end = blockStarts[block + 1]; choice < end; choice++) {
      const total = costWeight * costs[choice] + priceOf(blocks, choice, prices);
      if (total >= least) continue;
      least = total;
      cheapest = choice;
    }
    shares[cheapest] += share;
  }
}

export interface Slack {
  /** limits − Σ share · uses */
  slack: Float64Array;
  /** How far off each slack may be, from rounding in the products and in the shares. */
  rounding: Float64Array;
}

export function slackOf({ uses, limits }: Blocks, shares: Float64Array): Slack {
  const { starts, indices, values } = uses;
  const slack = limits.slice();
  const size = limits.map(Math.abs);
  const lost = new Float64Array(limits.length);
  for (let choice = 0; choice < shares.length; choice++) {
    const share = shares[choice];
    if (share === 0) continue;
    for (let at = starts[choice], end = starts[choice + 1]; at < end; at++) {
      const resource = indices[at];
      const used = share * values[at];
      // Knuth's two-sum: the error does not grow with the number of blocks.
      const before = slack[resource];
      const after = before - used;
      const taken = before - after;
      lost[resource] += before - (after + taken) + (taken - used);
      slack[resource] = after;
      size[resource] += Math.abs(used);
    }
  }
  return {
    slack: slack.map((value, resource) => value + lost[resource]),
    rounding: size.map((value) => 4 * Number.EPSILON * value),
  };
}

export const isFeasible = ({ slack, rounding }: Slack): boolean => slack.every((value, at) => value >= -rounding[at]);

/** Σ share · cost, and the sum of the sizes of its terms. */
export function costOf({ costs }: Blocks, shares: Float64Array): { cost: number; size: number } {
  let [cost, lost, size] = [0, 0, 0];
  for (let choice = 0; choice < shares.length; choice++) {
    const part = shares[choice] * costs[choice];
    const after = cost + part;
    lost += Math.abs(cost) >= Math.abs(part) ? cost - after + part : part - after + cost;
    cost = after;
    size += Math.abs(part);
  }
  return { cost: cost + lost, size };
}

export const blockOfChoice = once(({ blockStarts, costs }: Blocks): Uint32Array => {
  const owners = new Uint32Array(costs.length);
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    owners.fill(block, blockStarts[block], blockStarts[block + 1]);
  }
  return owners;
});

/** For each resource, the choices that give it and do not take it: those that help with an "at least". */
export const suppliersOf = once(({ uses }: Blocks): number[][] => {
  const suppliers = Array.from({ length: uses.columns }, (): number[] => []);
  for (let choice = 0; choice < uses.rows; choice++) {
    for (let at = uses.starts[choice]; at < uses.starts[choice + 1]; at++) {
      if (uses.values[at] < 0) suppliers[uses.indices[at]].push(choice);
    }
  }
  return suppliers;
});

/** Visits each resource whose use differs between two choices, with how much more the second takes. */
export function forEachChange(
  { uses }: Blocks,
  from: number,
  to: number,
  visit: (resource: number, change: number) => void,
): void {
  const { starts, indices, values } = uses;
  const [fromEnd, toEnd] = [starts[from + 1], starts[to + 1]];
  for (let left = starts[from], right = starts[to]; left < fromEnd || right < toEnd;) {
    const resource =
      right === toEnd || (left < fromEnd && indices[left] < indices[right]) ? indices[left] : indices[right];
    const released = left < fromEnd && indices[left] === resource ? values[left++] : 0;
    const taken = right < toEnd && indices[right] === resource ? values[right++] : 0;
    if (taken !== released) visit(resource, taken - released);
  }
}

/** The `count` choices with the least keys, in order, without sorting them all. */
export function smallest(choices: number[], keys: Float64Array, count: number): number[] {
  const kept: number[] = [];
  for (const choice of choices) {
    let at = kept.length;
    while (at > 0 && keys[kept[at - 1]] > keys[choice]) at--;
    if (at < count) kept.splice(at, 0, choice);
    if (kept.length > count) kept.pop();
  }
  return kept;
}
