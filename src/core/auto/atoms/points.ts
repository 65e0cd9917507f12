import type { Scratch } from '../../../kernels/scratch';
import type { DenseMatrix } from '../../problem';
import type { Algebra } from '../algebra/algebra';
import type { Curvature } from '../algebra/curvature';
import { denseMatrix } from '../algebra/matrices';
import type { Barrier } from '../interior/barrier';
import { ConesBarrier } from '../interior/cones';
import type { Sum } from '../sum';
import type { Atoms } from './atoms';

/** Σ weightᵢ · ‖x − pointᵢ‖. Each point has a vector of slopes, no longer than its weight. */
export class Points implements Atoms {
  readonly size: number;
  readonly separable = false;
  readonly scalable = true;
  readonly totalWeight: number;
  private readonly ones: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    readonly points: DenseMatrix,
    readonly weights: Float64Array,
    readonly term: number,
  ) {
    this.size = points.rows * points.columns;
    this.ones = scratch.f64(points.rows).fill(1);
    this.totalWeight = weights.reduce((sum, weight) => sum + weight, 0);
  }

  barrier(scratch: Scratch): Barrier {
    return new ConesBarrier(scratch, this.points, { weights: this.weights });
  }

  clip(y: Float64Array): void {
    const n = this.points.columns;
    for (let i = 0; i < this.points.rows; i++) {
      const length = this.lengthOf(y, i);
      if (length > this.weights[i]) for (let j = i * n; j < (i + 1) * n; j++) y[j] *= this.weights[i] / length;
    }
  }

  addGradient(y: Float64Array, sums: Float64Array): void {
    this.algebra.addExact(denseMatrix(this.points.rows, this.points.columns, y), this.ones, sums);
  }

  addDualValue(y: Float64Array, scale: number, sum: Sum): void {
    for (let k = 0; k < y.length; k++) sum.add(-scale * y[k] * this.points.values[k]);
  }

  loosen(y: Float64Array, price: number, { diagonal }: Curvature): (dx: Float64Array) => void {
    const freedom = this.weights.map((weight, i) => Math.max(0, weight * (weight - this.lengthOf(y, i))) / price);
    const total = freedom.reduce((sum, part) => sum + part, 0);
    for (let j = 0; j < diagonal.length; j++) diagonal[j] += total;
    return (dx) => this.spread(y, freedom, 1, dx);
  }

  absorb(y: Float64Array, excess: Float64Array): number {
    this.spread(y, this.weights, -1 / this.totalWeight, excess);
    let scale = 1;
    this.weights.forEach((weight, i) => (scale = weight > 0 ? Math.min(scale, weight / this.lengthOf(y, i)) : scale));
    return scale;
  }

  private spread(y: Float64Array, shares: Float64Array, factor: number, vector: Float64Array): void {
    const n = vector.length;
    for (let i = 0; i < shares.length; i++) for (let j = 0; j < n; j++) y[i * n + j] += factor * shares[i] * vector[j];
  }

  private lengthOf(y: Float64Array, i: number): number {
    const n = this.points.columns;
    let sum = 0;
    for (let j = i * n; j < (i + 1) * n; j++) sum += y[j] * y[j];
    return Math.sqrt(sum);
  }
}
