// Makes a nearly feasible fractional solution feasible, at a cost that vanishes with its violation.
import { blockOfChoice, forEachChange, isFeasible, once, slackOf, suppliersOf, takeCheapest } from './blocks';
import type { Blocks, Slack } from './blocks';

const MAX_ROUNDS = 400;
/** Choices and uses looked at, in the search for a solution with room to spare. */
const MAX_WORK = 1e8;

/** Moves share to `to` from the largest other share of its block, as far as helps `short` and harms no limit. */
function supply(blocks: Blocks, shares: Float64Array, slack: Float64Array, short: number, to: number): void {
  const block = blockOfChoice(blocks)[to];
  let from = -1;
  for (let choice = blocks.blockStarts[block]; choice < blocks.blockStarts[block + 1]; choice++) {
    if (choice !== to && (from < 0 || shares[choice] > shares[from])) from = choice;
  }
  if (from < 0) return;
  let [amount, needed] = [shares[from], 0];
  forEachChange(blocks, from, to, (resource, change) => {
    if (change > 0) amount = Math.min(amount, slack[resource] / change);
    else if (resource === short) needed = slack[resource] / change;
  });
  amount = Math.min(amount, needed);
  if (amount <= 0) return;
  shares[from] -= amount;
  shares[to] += amount;
  forEachChange(blocks, from, to, (resource, change) => (slack[resource] -= amount * change));
}

const cheapSuppliers = once((blocks: Blocks): number[][] =>
  suppliersOf(blocks).map((choices) => choices.toSorted((a, b) => blocks.costs[a] - blocks.costs[b])),
);

/** Meets each "at least" from its cheapest suppliers. For a covering problem this alone is enough. */
function topUp(blocks: Blocks, shares: Float64Array, { slack, rounding }: Slack): void {
  for (const [resource, suppliers] of cheapSuppliers(blocks).entries()) {
    for (let at = 0; at < suppliers.length && slack[resource] < -rounding[resource] / 2; at++) {
      supply(blocks, shares, slack, resource, suppliers[at]);
    }
  }
}

/**
 * A fractional solution that leaves room under the limits, whatever it costs; null if none is found. Frank-Wolfe
 * steps on a soft maximum of the relative excesses.
 */
const roomySolution = once((blocks: Blocks): (Slack & { shares: Float64Array }) | null => {
  const { costs, uses } = blocks;
  const shares = new Float64Array(costs.length);
  const even = slackOf(
    blocks,
    shares.map((_, choice) => 1 / sizeOfBlock(blocks, choice)),
  );
  const scales = even.rounding.map((rounding) => rounding / (4 * Number.EPSILON) || 1);
  const rounds = Math.min(MAX_ROUNDS, Math.ceil(MAX_WORK / (costs.length + uses.values.length)));
  let prices = scales.map((scale) => 1 / scale);
  for (let round = 0; round < rounds; round++) {
    const step = 2 / (round + 2);
    for (let choice = 0; choice < shares.length; choice++) shares[choice] *= 1 - step;
    takeCheapest(blocks, prices, 0, shares, step);
    const found = slackOf(blocks, shares);
    const excess = found.slack.map((slack, resource) => -slack / scales[resource]);
    const worst = excess.reduce((most, value) => Math.max(most, value));
    // Stop when more rounds could hardly add to the room.
    if (isFeasible(found) && (worst < -1 / (round + 1) || round >= 30)) return { ...found, shares };
    prices = excess.map((value, resource) => Math.exp(4 * Math.sqrt(round + 1) * (value - worst)) / scales[resource]);
  }
  return null;
});

function sizeOfBlock(blocks: Blocks, choice: number): number {
  const block = blockOfChoice(blocks)[choice];
  return blocks.blockStarts[block + 1] - blocks.blockStarts[block];
}

/** Changes `shares` in place, and says whether they are now feasible. */
export function repair(blocks: Blocks, shares: Float64Array): boolean {
  let state = slackOf(blocks, shares);
  if (isFeasible(state)) return true;
  if (suppliersOf(blocks).some((suppliers) => suppliers.length > 0)) {
    topUp(blocks, shares, state);
    state = slackOf(blocks, shares);
    if (isFeasible(state)) return true;
  }
  const roomy = roomySolution(blocks);
  if (!roomy) return false;
  let mix = 0;
  state.slack.forEach((slack, resource) => {
    const rounding = state.rounding[resource];
    if (slack < -rounding) mix = Math.max(mix, Math.min(1, (rounding - slack) / (roomy.slack[resource] - slack)));
  });
  for (let choice = 0; choice < shares.length; choice++)
    shares[choice] += mix * (roomy.shares[choice] - shares[choice]);
  return isFeasible(slackOf(blocks, shares));
}
