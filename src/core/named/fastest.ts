import { distance, toPlain } from '../vectors';
import type { State } from './state';

/**
 * The cycle that moved furthest for its step. As ‖xᵏ⁺¹ − xᵏ‖ ≤ αₖC, it is the likeliest to have met the largest
 * subgradients, however rare those are.
 */
export class FastestCycle {
  /** Where it began. */
  readonly x: Float64Array;
  k = 0;
  step = 0;
  /** ‖xᵏ⁺¹ − xᵏ‖ / αₖ, and 0 before any cycle has moved. */
  speed = 0;

  constructor(variables: number, saved: State['fastest']) {
    this.x = saved ? Float64Array.from(saved.x) : new Float64Array(variables);
    if (saved) ({ k: this.k, step: this.step, speed: this.speed } = saved);
  }

  observe(from: Float64Array, to: Float64Array, k: number, step: number): void {
    const speed = distance(from, to) / step;
    if (!(speed > this.speed && speed < Infinity)) return;
    this.x.set(from);
    this.k = k;
    this.step = step;
    this.speed = speed;
  }

  state(): State['fastest'] {
    return { x: toPlain(this.x), k: this.k, step: this.step, speed: this.speed };
  }
}
