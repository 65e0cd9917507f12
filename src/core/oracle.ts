import type { Bounds } from './sets/set';

/**
 * Components known only through their values and subgradients. Every array lies in the problem's Arena. A fault in
 * the user's code is thrown as an Error whose message names the component.
 */
export interface Oracle {
  readonly components: number;
  /** Shown by composition rules, or vouched for by a module's author. Without it no bound or theorem is claimed. */
  readonly convex: boolean;
  /** fᵢ(x), which is +∞ outside the function's domain. With `g`, also adds `scale` times a subgradient to it. */
  evaluate(component: number, x: Float64Array, g: Float64Array | null, scale: number): number;
  /** The same for the sum of the components from `first` up to `end`, in order. */
  evaluateRange(first: number, end: number, x: Float64Array, g: Float64Array | null, scale: number): number;
  /** A fast path: x ← clamp(x − step · gᵢ(x)) for each i of a range in turn, within the box if there is one. */
  descend?(first: number, end: number, x: Float64Array, step: number, box: Bounds | null): void;
  /** x ← argmin fᵢ(u) + ‖u − x‖²/(2 · step) over all of Rⁿ. Solved numerically where absent. */
  prox?(component: number, x: Float64Array, step: number): void;
  /** Adds `scale` times an ε-subgradient of fᵢ at x to g. */
  epsilonSubgradient?(component: number, x: Float64Array, epsilon: number, g: Float64Array, scale: number): void;
  /**
   * −1 if the components of a range have subgradients at x, as far as their domains go. Otherwise a depth ≥ 0, with
   * `normal` set so that depth + ⟨normal, u − x⟩ ≤ 0 for every u in the domain.
   */
  wall?(first: number, end: number, x: Float64Array, normal: Float64Array): number;
  /** A module's own projection, which is also the problem's `custom` set. */
  project?(x: Float64Array): void;
  /** Plain data from which another thread can make the same oracle. Without it the problem stays on one thread. */
  readonly recipe?: unknown;
  /** It calls a module, which may never return, so its runs get threads that can be ended. */
  readonly usersCode?: boolean;
}
