import type { Problem, RegulariserTerm } from '../../problem';
import { boundsOf } from '../atoms/model';
import { clamp } from '../sum';

/** The part gⱼ of the problem that involves variable j alone: its regularisers and its bounds. */
export class Variables {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly kinks: RegulariserTerm[];
  /** gⱼ(x) + r·x has a least value for the r from `least[j]` to `most[j]`. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  private readonly bowls: RegulariserTerm[];
  /** The second derivative between kinks. */
  private readonly bends: Float64Array;

  constructor({ terms, set, variables: n }: Problem) {
    ({ lower: this.lower, upper: this.upper } = boundsOf(set, n));
    const ofKind = (kind: RegulariserTerm['kind']): RegulariserTerm[] =>
      terms.filter((term): term is RegulariserTerm => term.kind === kind && term.weight > 0);
    const totalWeights = (list: RegulariserTerm[]): Float64Array => {
      const totals = new Float64Array(n);
      for (const { weight, covered } of list) for (let j = 0; j < covered; j++) totals[j] += weight;
      return totals;
    };
    [this.kinks, this.bowls] = [ofKind('l1'), ofKind('l2Squared')];
    this.bends = totalWeights(this.bowls).map((weight) => 2 * weight);
    const steepest = totalWeights(this.kinks).map((weight, j) => (this.bends[j] > 0 ? Infinity : weight));
    this.least = steepest.map((slope, j) => (this.upper[j] < Infinity ? -Infinity : -slope));
    this.most = steepest.map((slope, j) => (this.lower[j] > -Infinity ? Infinity : slope));
  }

  /** The nearest sums that are within their ranges. */
  fit(sums: Float64Array): Float64Array {
    return sums.map((r, j) => clamp(r, this.least[j], this.most[j]));
  }

  isCurved(j: number): boolean {
    return this.bends[j] > 0;
  }

  value(j: number, x: number): number {
    let sum = 0;
    for (const { weight, center, covered } of this.kinks) if (j < covered) sum += weight * Math.abs(x - center[j]);
    for (const { weight, center, covered } of this.bowls) if (j < covered) sum += weight * (x - center[j]) ** 2;
    return sum;
  }

  /** The slope nearest to r for which x minimises gⱼ(x) + r·x. */
  idealSlope(j: number, x: number, r: number): number {
    const least = x >= this.upper[j] ? -Infinity : -this.derivative(j, x, 1);
    return clamp(r, least, x <= this.lower[j] ? Infinity : -this.derivative(j, x, -1));
  }

  /** By how much gⱼ(x) + r·x may exceed its least value, at an x that was rounded on its way from `near`. */
  roundingCost(j: number, x: number, near: number): number {
    return this.bends[j] * (4 * Number.EPSILON * (Math.abs(x) + Math.abs(near))) ** 2;
  }

  /** Where gⱼ(x) + r·x is least; the place nearest to `near` if there are many. */
  minimiser(j: number, r: number, near: number): number {
    let from = this.lower[j];
    let to = this.upper[j];
    for (const { center, covered } of this.kinks) {
      if (j >= covered || !(center[j] > from && center[j] < to)) continue;
      if (r + this.derivative(j, center[j], -1) > 0) to = center[j];
      else if (r + this.derivative(j, center[j], 1) < 0) from = center[j];
      else return center[j];
    }
    const x = clamp(near, from, to);
    const slope = r + this.derivative(j, x, x === to ? -1 : 1);
    return slope === 0 ? x : clamp(x - slope / this.bends[j], from, to);
  }

  /** From the right with a `side` of 1, and from the left with −1. */
  private derivative(j: number, x: number, side: number): number {
    let sum = 0;
    for (const { weight, center, covered } of this.kinks) {
      if (j < covered) sum += weight * (Math.sign(x - center[j]) || side);
    }
    for (const { weight, center, covered } of this.bowls) if (j < covered) sum += 2 * weight * (x - center[j]);
    return sum;
  }
}
