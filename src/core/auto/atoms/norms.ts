import type { Scratch } from '../../../kernels/scratch';
import { entriesOf, startOf } from '../../matrix';
import type { Sum } from '../../sum';
import { combine, dot } from '../../vectors';
import type { Algebra } from '../algebra/algebra';
import type { Curvature } from '../algebra/curvature';
import type { Barrier } from '../interior/barrier';
import { ConesBarrier, type NormLayout } from '../interior/cones';
import type { Atoms } from './atoms';

/**
 * Σ weightᵢ · ‖S(x − cᵢ)‖₂: the distances of a `term` to its points, or the norms of a regulariser's groups. Each has a
 * vector of slopes, no longer than its weight.
 */
export class Norms implements Atoms {
  readonly size: number;
  readonly separable = false;
  readonly scalable = true;
  readonly absorbing?: Uint32Array;
  private readonly ones: Float64Array;
  /** For each variable, the weights of the norms that it is in. */
  readonly totalWeights: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    readonly layout: NormLayout,
    readonly weights: Float64Array,
    readonly term?: number,
  ) {
    const { centres } = layout;
    this.size = entriesOf(centres);
    this.absorbing = centres.kind === 'sparse' ? centres.indices : undefined;
    this.ones = scratch.f64(centres.rows).fill(1);
    this.totalWeights = this.sumByVariable(weights, 0);
  }

  /** Visits each slope: its norm, its place among the slopes, its variable and its scale. */
  forEachSlope(visit: (i: number, at: number, j: number, scale: number) => void): void {
    const { centres, scales } = this.layout;
    const columns = this.absorbing;
    for (let i = 0; i < centres.rows; i++) {
      for (let k = 0, at = startOf(centres, i), end = startOf(centres, i + 1); at < end; k++, at++) {
        visit(i, at, columns ? columns[at] : k, scales ? scales[at] : 1);
      }
    }
  }

  /** ‖S(x − cᵢ)‖ of each, or ‖Sx‖ with a `share` of 0 of the centres. */
  lengthsAt(x: Float64Array, share = 1): Float64Array {
    const { values } = this.layout.centres;
    const squares = new Float64Array(this.weights.length);
    this.forEachSlope((i, at, j, scale) => (squares[i] += (scale * (x[j] - share * values[at])) ** 2));
    return squares.map(Math.sqrt);
  }

  /** The rate at which the sum grows in the end along a direction: its recession function. */
  finalRate(direction: Float64Array): number {
    return dot(this.weights, this.lengthsAt(direction, 0));
  }

  /** Puts some of the groups of x on their centres. */
  centre(x: Float64Array, isChosen: (i: number) => boolean): void {
    const chosen = this.weights.map((_, i) => Number(isChosen(i)));
    this.forEachSlope((i, at, j) => chosen[i] && (x[j] = this.layout.centres.values[at]));
  }

  /** Whether a norm's slopes are shorter than its weight, by more than the rounding of `clip`. */
  isInside(y: Float64Array, i: number): boolean {
    return this.lengthOf(y, i) < (1 - Math.sqrt(Number.EPSILON)) * this.weights[i];
  }

  barrier(scratch: Scratch): Barrier {
    return new ConesBarrier(scratch, this.layout, { weights: this.weights });
  }

  clip(y: Float64Array): void {
    const { centres } = this.layout;
    for (let i = 0; i < centres.rows; i++) {
      const factor = this.weights[i] / this.lengthOf(y, i);
      if (factor < 1) for (let at = startOf(centres, i); at < startOf(centres, i + 1); at++) y[at] *= factor;
    }
  }

  addGradient(y: Float64Array, sums: Float64Array): void {
    const { centres, scales } = this.layout;
    this.algebra.withScratch((scratch) => {
      const values = scales ? scratch.copy(y.map((slope, at) => slope * scales[at])) : y;
      this.algebra.addExact({ ...centres, values }, this.ones, sums);
    });
  }

  addDualValue(y: Float64Array, scale: number, sum: Sum): void {
    const { centres, scales } = this.layout;
    for (let at = 0; at < y.length; at++) sum.add(-scale * y[at] * centres.values[at] * (scales ? scales[at] : 1));
  }

  addSensitivity(y: Float64Array, mu: number, { diagonal }: Curvature): (dx: Float64Array) => void {
    const freedom = this.weights.map((weight, i) => Math.max(0, weight * (weight - this.lengthOf(y, i))) / mu);
    combine(diagonal, diagonal, 1, this.sumByVariable(freedom, 2));
    return (dx) => this.forEachSlope((i, at, j, scale) => (y[at] += freedom[i] * scale * dx[j]));
  }

  absorb(y: Float64Array, excess: Float64Array): number {
    const { weights, totalWeights } = this;
    this.forEachSlope((i, at, j, scale) => (y[at] -= (weights[i] / totalWeights[j]) * (excess[j] / scale)));
    totalWeights.forEach((weight, j) => weight > 0 && (excess[j] = 0));
    return weights.reduce(
      (scale, weight, i) => (weight > 0 ? Math.min(scale, weight / this.lengthOf(y, i)) : scale),
      1,
    );
  }

  /** For each variable, Σᵢ sharesᵢ · scale^power over the norms that it is in. */
  private sumByVariable(shares: Float64Array, power: number): Float64Array {
    const sums = new Float64Array(this.layout.centres.columns);
    if (!this.absorbing) return sums.fill(shares.reduce((sum, share) => sum + share, 0));
    this.forEachSlope((i, _, j, scale) => (sums[j] += shares[i] * scale ** power));
    return sums;
  }

  private lengthOf(y: Float64Array, i: number): number {
    const { centres } = this.layout;
    let sum = 0;
    for (let at = startOf(centres, i), end = startOf(centres, i + 1); at < end; at++) sum += y[at] * y[at];
    return Math.sqrt(sum);
  }
}
