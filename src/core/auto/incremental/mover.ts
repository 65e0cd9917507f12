import type { Address } from '../../../kernels/load';
import type { Scratch } from '../../../kernels/scratch';
import type { Algebra } from '../algebra/algebra';

/** The kernel may read and write this many numbers past the end of a full metric and of its product with a row. */
const PADDING = 7;

/** How x follows the slopes: against each change, by `step` in the metric M. The kernels share it. */
export class Mover {
  readonly address: Address;
  readonly x: Float64Array;
  /** M·Aᵀy */
  readonly drift: Float64Array;
  /** M: its diagonal, or if `full` all n × n entries. */
  readonly metric: Float64Array;
  private readonly record: Float64Array;

  constructor(
    { kernel }: Algebra,
    scratch: Scratch,
    start: Float64Array,
    readonly full: boolean,
  ) {
    const n = start.length;
    [this.x, this.drift] = [scratch.copy(start), scratch.f64(n)];
    this.metric = scratch.f64(full ? n * n + PADDING : n);
    this.record = scratch.f64(Math.ceil(kernel.recordBytes() / 8));
    this.address = this.record.byteOffset;
    const direction = full ? scratch.f64(n + PADDING).byteOffset : 0;
    kernel.describeMover(this.address, this.x.byteOffset, this.drift.byteOffset, this.metric.byteOffset, direction);
  }

  get step(): number {
    return this.record[0];
  }

  set step(step: number) {
    this.record[0] = step;
  }

  /** Σ change² · aᵀMa over the steps of a pass. */
  get travel(): number {
    return this.record[1];
  }

  set travel(travel: number) {
    this.record[1] = travel;
  }

  /** Follows a change of Aᵀy in one variable, under a diagonal metric. */
  follow(j: number, change: number): void {
    this.x[j] -= this.step * this.metric[j] * change;
    this.drift[j] += this.metric[j] * change;
  }
}
