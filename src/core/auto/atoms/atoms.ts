import type { Scratch } from '../../../kernels/scratch';
import type { Curvature } from '../algebra/curvature';
import type { Barrier } from '../interior/barrier';
import type { Sum } from '../sum';

/**
 * Like parts of the problem, each of the form φ(Ax) = max over y of ⟨y, Ax⟩ − φ*(y). The y are their slopes. Any slopes
 * within the domain of φ* give a linear function that lies below φ.
 */
export interface Atoms {
  /** The number of slopes. */
  readonly size: number;
  /** The term of the objective that these stand for, if the certificate lists their slopes. */
  readonly term?: number;
  /** Each involves one variable. A proof needs no slopes for them: it minimises over each variable exactly. */
  readonly separable?: boolean;
  /** Whether the slopes stay in their domain when they shrink towards 0. */
  readonly scalable: boolean;

  barrier(scratch: Scratch): Barrier;

  /** Moves slopes into their domain. */
  clip(y: Float64Array): void;
  /** Adds Aᵀy to sums that are laid out as for `Algebra.addExact`. */
  addGradient(y: Float64Array, sums: Float64Array): void;
  /** Adds −φ*(scale · y). */
  addDualValue(y: Float64Array, scale: number, sum: Sum): void;
  /**
   * Adds to a curvature how freely each slope may change, if `price` is what an atom may cost the bound. Returns the
   * function that changes the slopes, after a solve.
   */
  loosen?(y: Float64Array, price: number, curvature: Curvature, scratch: Scratch): (dx: Float64Array) => void;
  /** Takes any vector off Aᵀy. Returns the factor by which all slopes must then shrink. */
  absorb?(y: Float64Array, excess: Float64Array): number;
}

/** One array of slopes for each `Atoms` of a model. */
export type Slopes = Float64Array[];
