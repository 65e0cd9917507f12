import type { Problem } from '../../problem';
import { formOf, weightsOf } from '../../regularisers';
import { impliedBounds } from '../../sets/enclosure';
import { clamp } from '../../sum';

/** A regulariser of each variable on its own. A weight is 0 where it leaves the variable alone. */
interface Summand {
  weights: Float64Array;
  center: Float64Array;
}

/** The separable part Σⱼ gⱼ(xⱼ) of a problem: absolute values, squares and bounds. A proof takes its conjugate exactly. */
export class Separable {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly kinks: Summand[];
  /** gⱼ(x) + r·x has a least value for the r from `least[j]` to `most[j]`. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  private readonly quadratics: Summand[];
  /** The second derivative between kinks. */
  private readonly curvatures: Float64Array;

  constructor({ terms, set, variables: n }: Problem) {
    ({ lower: this.lower, upper: this.upper } = impliedBounds(set));
    const ofForm = (form: 'absolute' | 'quadratic'): Summand[] =>
      terms.flatMap((term) =>
        term.kind === 'regulariser' && term.weight > 0 && formOf(term) === form
          ? { weights: weightsOf(term), center: term.center }
          : [],
      );
    const total = (list: Summand[]): Float64Array =>
      list.reduce((sums, { weights }) => sums.map((sum, j) => sum + weights[j]), new Float64Array(n));
    [this.kinks, this.quadratics] = [ofForm('absolute'), ofForm('quadratic')];
    this.curvatures = total(this.quadratics).map((weight) => 2 * weight);
    const steepest = total(this.kinks).map((weight, j) => (this.curvatures[j] > 0 ? Infinity : weight));
    this.least = steepest.map((slope, j) => (this.upper[j] < Infinity ? -Infinity : -slope));
    this.most = steepest.map((slope, j) => (this.lower[j] > -Infinity ? Infinity : slope));
  }

  /** The nearest sums that are within their ranges. */
  fit(sums: Float64Array): Float64Array {
    return sums.map((r, j) => clamp(r, this.least[j], this.most[j]));
  }

  isCurved(j: number): boolean {
    return this.curvatures[j] > 0;
  }

  value(j: number, x: number): number {
    let sum = 0;
    for (const { weights, center } of this.kinks) sum += weights[j] * Math.abs(x - center[j]);
    for (const { weights, center } of this.quadratics) sum += weights[j] * (x - center[j]) ** 2;
    return sum;
  }

  /** The slope nearest to r for which x minimises gⱼ(x) + r·x. */
  idealSlope(j: number, x: number, r: number): number {
    const least = x >= this.upper[j] ? -Infinity : -this.derivative(j, x, 1);
    return clamp(r, least, x <= this.lower[j] ? Infinity : -this.derivative(j, x, -1));
  }

  /** By how much gⱼ(x) + r·x may exceed its least value, at an x that was rounded on its way from `near`. */
  roundingCost(j: number, x: number, near: number): number {
    return this.curvatures[j] * (4 * Number.EPSILON * (Math.abs(x) + Math.abs(near))) ** 2;
  }

  /** Where gⱼ(x) + r·x is least; the place nearest to `near` if there are many. */
  minimiser(j: number, r: number, near: number): number {
    let from = this.lower[j];
    let to = this.upper[j];
    for (const { weights, center } of this.kinks) {
      if (weights[j] === 0 || !(center[j] > from && center[j] < to)) continue;
      if (r + this.derivative(j, center[j], -1) > 0) to = center[j];
      else if (r + this.derivative(j, center[j], 1) < 0) from = center[j];
      else return center[j];
    }
    const x = clamp(near, from, to);
    const slope = r + this.derivative(j, x, x === to ? -1 : 1);
    return slope === 0 ? x : clamp(x - slope / this.curvatures[j], from, to);
  }

  /** From the right with a `side` of 1, and from the left with −1. */
  private derivative(j: number, x: number, side: number): number {
    let sum = 0;
    for (const { weights, center } of this.kinks) {
      sum += weights[j] * (Math.sign(x - center[j]) || side);
    }
    for (const { weights, center } of this.quadratics) sum += 2 * weights[j] * (x - center[j]);
    return sum;
  }
}
