// A whole choice for each block, within the limits: local search on the cost plus a penalty for each excess.
import { Random } from '../random';
import { forEachChange, priceOf, smallest, type Blocks } from './blocks';

const CHEAPEST = 6;
/** With poor multipliers, the cheapest choices may hold no feasible solution. */
const LIGHTEST = 2;
const PARTNERS = 30;
/** Moves in a round that may look for a second one. On a large problem, many rounds do more than thorough ones. */
const PAIRS = 200;
/** Moves weighed: a count and not a time, so that the answer is repeatable. */
const MAX_WORK = 3e6;
const MAX_ROUNDS = 300;

class Search {
  best: { cost: number; picks: Uint32Array } | null = null;
  private work = 0;
  private readonly picks: Uint32Array;
  private readonly excess: Float64Array;
  private readonly tolerance: Float64Array;
  private readonly penalties: Float64Array;
  private readonly random = new Random(1);
  private cost = 0;

  constructor(
    private readonly blocks: Blocks,
    private readonly candidates: number[][],
    prices: ArrayLike<number>,
    private readonly interrupted: () => boolean,
  ) {
    const { costs, uses, limits } = blocks;
    this.picks = Uint32Array.from(candidates, ([cheapest]) => cheapest);
    this.excess = limits.map((limit) => -limit);
    this.tolerance = limits.map((limit) => 2 * Number.EPSILON * Math.abs(limit));
    for (const pick of this.picks) {
      this.cost += costs[pick];
      for (let at = uses.starts[pick]; at < uses.starts[pick + 1]; at++)
        this.excess[uses.indices[at]] += uses.values[at];
    }
    const meanSize = (values: Float64Array): number =>
      values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length || 1;
    const least = (0.02 * meanSize(costs)) / meanSize(uses.values);
    this.penalties = limits.map((_, resource) => 1.1 * prices[resource] + least);
    this.keepIfBest();
  }

  mustStop(): boolean {
    return this.work > (this.best ? MAX_WORK : 4 * MAX_WORK) || this.interrupted();
  }

  /** Tries each block's other choices, alone and with one more move that makes room. Says whether any helped. */
  improve(): boolean {
    const users = this.usersOfResources();
    const pairShare = PAIRS / this.candidates.reduce((count, choices) => count + choices.length - 1, 0);
    let improved = false;
    for (let block = 0; block < this.candidates.length; block++) {
      const choices = this.candidates[block];
      if (block % 256 === 255 && this.mustStop()) break;
      for (let k = 0; k < choices.length; k++) {
        const choice = choices[k];
        if (choice === this.picks[block]) continue;
        const change = this.changeOf(this.picks[block], choice);
        if (change < 0) this.move(block, choice);
        else if (this.random.uniform() > pairShare || !this.tryPair(block, choice, change, users)) continue;
        improved = true;
        this.keepIfBest();
      }
    }
    return improved;
  }

  /** Swings between feasible and infeasible solutions, since the best ones lie on the border. */
  adaptPenalties(round: number): void {
    const feasible = this.isFeasible();
    const growth = this.best ? 0.3 : 0.05 * (1 + round);
    this.excess.forEach((excess, resource) => {
      if (feasible) this.penalties[resource] *= this.random.uniform(0.6, 1);
      else if (excess > this.tolerance[resource])
        this.penalties[resource] *= 1 + growth * this.random.uniform(0.5, 1.5);
    });
  }

  private tryPair(block: number, choice: number, change: number, users: number[][]): boolean {
    const before = this.picks[block];
    this.move(block, choice);
    const worst = this.worstResource(before, choice);
    const partners = worst < 0 ? [] : users[worst];
    const first = this.random.integer(0, partners.length);
    for (let tried = 0; tried < Math.min(PARTNERS, partners.length); tried++) {
      const partner = partners[(first + tried) % partners.length];
      if (partner !== block && this.makeRoom(partner, change)) return true;
    }
    this.move(block, before);
    return false;
  }

  /** Of those that a move takes more of, the one with the greatest penalty, or −1. */
  private worstResource(from: number, to: number): number {
    const penalty = (at: number): number => this.penalties[at] * this.excess[at];
    let worst = -1;
    forEachChange(this.blocks, from, to, (resource, more) => {
      if (more > 0 && penalty(resource) > (worst < 0 ? 0 : penalty(worst))) worst = resource;
    });
    return worst;
  }

  /** Moves a partner, if that gains more than `change`. The hottest loop, kept small so that V8 inlines what it calls. */
  private makeRoom(partner: number, change: number): boolean {
    const choices = this.candidates[partner];
    const pick = this.picks[partner];
    for (let at = 0; at < choices.length; at++) {
      if (change + this.changeOf(pick, choices[at]) >= -1e-12 * change) continue;
      this.move(partner, choices[at]);
      return true;
    }
    return false;
  }

  /** For each resource, the blocks that could relieve it: those that now take it, or could give it. */
  private usersOfResources(): number[][] {
    const { starts, indices, values, columns } = this.blocks.uses;
    const users = Array.from({ length: columns }, (): number[] => []);
    for (let block = 0; block < this.candidates.length; block++) {
      const choices = this.candidates[block];
      for (let k = 0; k < choices.length; k++) {
        const choice = choices[k];
        for (let at = starts[choice]; at < starts[choice + 1]; at++) {
          if (values[at] > 0 !== (choice === this.picks[block])) continue;
          const list = users[indices[at]];
          if (list.length === 0 || list[list.length - 1] !== block) list.push(block);
        }
      }
    }
    return users;
  }

  private changeOf(from: number, to: number): number {
    const { excess, penalties, blocks } = this;
    let change = blocks.costs[to] - blocks.costs[from];
    forEachChange(blocks, from, to, (resource, more) => {
      change += penalties[resource] * (Math.max(0, excess[resource] + more) - Math.max(0, excess[resource]));
    });
    this.work++;
    return change;
  }

  private move(block: number, to: number): void {
    const from = this.picks[block];
    forEachChange(this.blocks, from, to, (resource, more) => (this.excess[resource] += more));
    this.cost += this.blocks.costs[to] - this.blocks.costs[from];
    this.picks[block] = to;
  }

  private isFeasible(): boolean {
    return this.excess.every((excess, resource) => excess <= this.tolerance[resource]);
  }

  private keepIfBest(): void {
    if (this.cost < (this.best?.cost ?? Infinity) && this.isFeasible()) {
      this.best = { cost: this.cost, picks: this.picks.slice() };
    }
  }
}

/** Of each block, the choices that are cheapest at the prices, and some that take least of the limits. */
function candidatesOf(blocks: Blocks, prices: ArrayLike<number>): number[][] {
  const { blockStarts, costs, limits } = blocks;
  const priced = costs.map((cost, choice) => cost + priceOf(blocks, choice, prices));
  const perUnit = limits.map((limit) => 1 / (Math.abs(limit) || 1));
  const burden = costs.map((_, choice) => priceOf(blocks, choice, perUnit));
  return Array.from(blockStarts.subarray(1), (end, block) => {
    const choices = Array.from({ length: end - blockStarts[block] }, (_, at) => blockStarts[block] + at);
    return [...new Set([...smallest(choices, priced, CHEAPEST), ...smallest(choices, burden, LIGHTEST)])];
  });
}

/** The choice of each block, or null where no feasible solution was found. */
export function searchAssignment(
  blocks: Blocks,
  prices: ArrayLike<number>,
  interrupted: () => boolean,
): Uint32Array | null {
  const search = new Search(blocks, candidatesOf(blocks, prices), prices, interrupted);
  for (let round = 0; round < MAX_ROUNDS && !search.mustStop(); round++) {
    if (!search.improve() || round % 2 === 1) search.adaptPenalties(round);
  }
  return search.best?.picks ?? null;
}
