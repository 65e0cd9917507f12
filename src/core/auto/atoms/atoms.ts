import type { Scratch } from '../../../kernels/scratch';
import type { Sum } from '../../sum';
import type { Curvature } from '../algebra/curvature';
import type { Barrier } from '../interior/barrier';

/**
 * Like parts of the problem, each of the form φ(Ax) = max over y of ⟨y, Ax⟩ − φ*(y). The y are their slopes, the
 * variables of Fenchel's dual. Any slopes within the domain of the conjugate φ* give a linear function below φ.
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
  /** The variables in which these can `absorb`, where that is how a proof should meet them: those of a norm. */
  readonly absorbing?: ArrayLike<number>;
  barrier(scratch: Scratch): Barrier;
  /** Moves slopes into their domain. */
  clip(y: Float64Array): void;
  /** Adds Aᵀy to sums that are laid out as for `Algebra.addExact`. */
  addGradient(y: Float64Array, sums: Float64Array): void;
  /** Adds −φ*(scale · y). */
  addDualValue(y: Float64Array, scale: number, sum: Sum): void;
  /**
   * Adds to a curvature how freely each slope may change: the inverse Hessian of φ* plus a barrier of weight `mu`.
   * Returns the function that changes the slopes, after a solve.
   */
  addSensitivity?(y: Float64Array, mu: number, curvature: Curvature, scratch: Scratch): (dx: Float64Array) => void;
  /**
   * Takes what it can of a vector off Aᵀy, and leaves 0 in those entries of it. Returns the factor by which all slopes
   * must then shrink.
   */
  absorb?(y: Float64Array, excess: Float64Array): number;
}

/** One array of slopes for each `Atoms` of a problem. */
export type Slopes = Float64Array[];

/** A problem in composite form: a sum of atoms, its constraints among them. */
export interface Composite {
  atoms: Atoms[];
  /** The variables that the set holds at one value. */
  fixed: Uint8Array;
}
