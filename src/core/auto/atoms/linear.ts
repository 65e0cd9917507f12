import type { Scratch } from '../../../kernels/scratch';
import { denseMatrix } from '../../matrix';
import { dot } from '../../vectors';
import type { Algebra } from '../algebra/algebra';
import type { Barrier } from '../interior/barrier';
import type { Atoms } from './atoms';

/** weight · ⟨vector, x⟩, which has no slope to choose. */
export class Linear implements Atoms {
  readonly size = 0;
  readonly scalable = false;
  private readonly weight: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly vector: Float64Array,
    weight: number,
  ) {
    this.weight = scratch.copy([weight]);
  }

  valueAt(x: Float64Array): number {
    return this.weight[0] * dot(this.vector, x);
  }

  barrier(scratch: Scratch): Barrier {
    const nothing = (): void => undefined;
    return {
      slopes: scratch.f64(0),
      pairs: 0,
      curved: false,
      constrains: false,
      excess: () => 0,
      start: nothing,
      linearise: nothing,
      addGradient: (gradient) => this.algebra.addScaled(gradient, this.weight[0], this.vector),
      aim: nothing,
      follow: nothing,
      advance: nothing,
    };
  }

  addGradient(_: Float64Array, sums: Float64Array): void {
    this.algebra.addExact(denseMatrix(1, this.vector.length, this.vector), this.weight, sums);
  }

  clip(): void {}

  addDualValue(): void {}
}
