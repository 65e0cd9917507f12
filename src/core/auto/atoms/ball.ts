import type { Scratch } from '../../../kernels/scratch';
import { oneRow, type Matrix } from '../../matrix';
import { normIn, offsetsFrom, variablesOf, type Ball } from '../../sets/set';
import { addBallSupport } from '../../sets/support';
import { Sum } from '../../sum';
import { norm, rescale } from '../../vectors';
import type { Algebra } from '../algebra/algebra';
import type { Barrier } from '../interior/barrier';
import { ConesBarrier, INSIDE_BALL } from '../interior/cones';
import { L1BallBarrier } from '../interior/l1-ball';
import type { Atoms } from './atoms';

/** The indicator of a ball. Its conjugate is the support function, so any vector of slopes will do. */
export class BallAtoms implements Atoms {
  readonly size: number;
  readonly scalable = true;
  readonly variables: number[];
  readonly absorbing?: number[];
  private readonly one: Float64Array;
  private readonly work: Float64Array;
  private readonly row: Matrix;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    readonly ball: Ball,
  ) {
    this.variables = variablesOf(ball);
    this.absorbing = ball.on ?? undefined;
    this.size = this.variables.length;
    [this.one, this.work] = [scratch.copy([1]), scratch.f64(this.size)];
    this.row = oneRow(scratch, scratch.copy(this.variables.map((j) => ball.center[j])), ball.on, ball.center.length);
  }

  barrier(scratch: Scratch): Barrier {
    const { ball, row } = this;
    return ball.norm === 1
      ? new L1BallBarrier(scratch, ball)
      : new ConesBarrier(scratch, { centres: row, scales: null }, ball);
  }

  /** Moves x towards the centre until it is well inside, but for the variables that are fixed. */
  pullInside(x: Float64Array, fixed: Uint8Array): void {
    const { ball } = this;
    const offsets = offsetsFrom(ball, x);
    const factor = (INSIDE_BALL * ball.radius) / normIn(ball, offsets);
    if (factor < 1) this.variables.forEach((j, k) => fixed[j] || (x[j] = ball.center[j] + factor * offsets[k]));
  }

  /** The nearest offsets from the centre that lie in the ball. They last until the next call. */
  project(offsets: Float64Array): Float64Array {
    const { ball, work } = this;
    work.set(offsets);
    if (normIn(ball, offsets) <= ball.radius) return work;
    if (ball.norm === 2) rescale(work, ball.radius / norm(offsets));
    else {
      work.forEach((entry, k) => (work[k] = Math.abs(entry)));
      this.algebra.kernel.cutToTotal(work.byteOffset, work.length, ball.radius);
      work.forEach((size, k) => (work[k] = size * Math.sign(offsets[k])));
    }
    return work;
  }

  clip(): void {}

  addGradient(y: Float64Array, sums: Float64Array): void {
    this.algebra.addExact({ ...this.row, values: y }, this.one, sums);
  }

  addDualValue(y: Float64Array, scale: number, sum: Sum): void {
    const support = new Sum();
    addBallSupport(this.ball, y, scale, support);
    sum.add(-support.value);
    sum.size += support.size - Math.abs(support.value);
  }

  absorb(y: Float64Array, excess: Float64Array): number {
    this.variables.forEach((j, k) => {
      y[k] -= excess[j];
      excess[j] = 0;
    });
    return 1;
  }
}
