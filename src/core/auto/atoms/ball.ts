import type { Scratch } from '../../../kernels/scratch';
import { norm } from '../../vectors';
import type { ConvexSet } from '../../problem';
import type { Algebra } from '../algebra/algebra';
import { denseMatrix } from '../algebra/matrices';
import type { Barrier } from '../interior/barrier';
import { ConesBarrier } from '../interior/cones';
import { L1BallBarrier } from '../interior/l1-ball';
import type { Sum } from '../sum';
import type { Atoms } from './atoms';

export type BallSet = Extract<ConvexSet, { radius: number }>;

/** The constraint of a ball with a positive radius. Any vector of slopes will do, at the price of its dual norm. */
export class Ball implements Atoms {
  readonly size: number;
  readonly scalable = true;
  private readonly one: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    readonly set: BallSet,
  ) {
    this.size = set.center.length;
    this.one = scratch.copy([1]);
  }

  barrier(scratch: Scratch): Barrier {
    const { kind, center, radius } = this.set;
    if (kind === 'l1Ball') return new L1BallBarrier(scratch, center, radius);
    return new ConesBarrier(scratch, denseMatrix(1, this.size, center), { radius });
  }

  /** Moves x towards the centre, until it is well inside. */
  pullInside(x: Float64Array): void {
    const { kind, center, radius } = this.set;
    const offsets = x.map((entry, j) => entry - center[j]);
    const length = kind === 'ball' ? norm(offsets) : offsets.reduce((sum, entry) => sum + Math.abs(entry), 0);
    const factor = (0.7 * radius) / length;
    if (factor < 1) offsets.forEach((offset, j) => (x[j] = center[j] + factor * offset));
  }

  clip(): void {}

  addGradient(y: Float64Array, sums: Float64Array): void {
    this.algebra.addExact(denseMatrix(1, this.size, y), this.one, sums);
  }

  addDualValue(y: Float64Array, scale: number, sum: Sum): void {
    const { kind, center, radius } = this.set;
    const length = kind === 'ball' ? norm(y) : y.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
    sum.add(-scale * radius * length * (1 + (kind === 'ball' ? this.size * Number.EPSILON : 0)));
    for (let j = 0; j < y.length; j++) sum.add(-scale * y[j] * center[j]);
  }

  absorb(y: Float64Array, excess: Float64Array): number {
    for (let j = 0; j < y.length; j++) y[j] -= excess[j];
    return 1;
  }
}
