// Every set in one standard form: bounds, linear limits and balls. The kinds that users write are in problem/sets.
import type { SET_CODES } from '../../kernels/generated/codes';
import type { Matrix } from '../matrix';

/** Entries may be infinite. */
export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** ⟨a,x⟩ ≥ target, = target or ≤ target for each row a, by a `sense` of −1, 0 or 1. No row is zero. */
export interface Limits {
  sense: -1 | 0 | 1;
  matrix: Matrix;
  targets: Float64Array;
}

/** ‖x − center‖ ≤ radius in the ℓ₁ or the ℓ₂ norm, with a radius above 0. */
export interface Ball {
  norm: 1 | 2;
  /** One entry for each variable of the problem. */
  center: Float64Array;
  radius: number;
  /** The variables in the norm, rising. Null for all. */
  on: number[] | null;
}

/** Never empty. */
export interface ConvexSet extends Bounds {
  /**
   * The file of kernels/assembly/sets that projects onto it in closed form. An `intersection` is projected through its
   * dual. Of a `custom` set nothing is known but a module's `project`.
   */
  kind: keyof typeof SET_CODES | 'intersection' | 'custom';
  /** At most one for each sense. */
  limits: Limits[];
  balls: Ball[];
  project?(x: Float64Array): void;
}

/** The arena, or some working memory in it. */
export interface Memory {
  f64(length: number): Float64Array;
  u32(length: number): Uint32Array;
  copy(values: ArrayLike<number>): Float64Array;
}

/** A set with no more than the parts that are given. */
export function createSet(memory: Memory, variables: number, parts: Partial<ConvexSet> = {}): ConvexSet {
  const { kind = 'free', limits = [], balls = [] } = parts;
  const lower = parts.lower ?? memory.f64(variables).fill(-Infinity);
  return { ...parts, kind, lower, upper: parts.upper ?? memory.f64(variables).fill(Infinity), limits, balls };
}

/** Whether the set bounds each variable on its own, if at all. */
export const isSeparable = ({ kind }: ConvexSet): boolean => kind === 'free' || kind === 'box';

export const variablesOf = ({ on, center }: Ball): number[] => on ?? [...center.keys()];

/** The ball's norm of a vector that has an entry for each of its variables. */
export function normIn({ norm }: Ball, entries: Float64Array): number {
  const sum = entries.reduce((total, entry) => total + (norm === 1 ? Math.abs(entry) : entry * entry), 0);
  return norm === 1 ? sum : Math.sqrt(sum);
}

/** x − center, on the ball's variables. */
export function offsetsFrom({ on, center }: Ball, x: ArrayLike<number>): Float64Array {
  return on ? Float64Array.from(on, (j) => x[j] - center[j]) : center.map((entry, j) => x[j] - entry);
}
