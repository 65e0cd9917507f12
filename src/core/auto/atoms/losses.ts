import type { LossName } from '../../problem';

/**
 * A loss of t = ⟨a, x⟩ is the largest y·(t − centre) − h(y) for y from `lower` to `upper`. The penalty h is
 * softness · y²/2, or the entropy of y's place in its range.
 */
export interface LossShape {
  lower: number;
  upper: number;
  softness: number;
  entropic?: boolean;
  /** The target is a label b = ±1: the range is that of b = −1, mirrored for b = 1, and the centre is margin · b. */
  margin?: number;
}

export const LOSSES: Record<LossName, (parameter: number) => LossShape> = {
  squared: () => ({ lower: -Infinity, upper: Infinity, softness: 1 }),
  absolute: () => ({ lower: -1, upper: 1, softness: 0 }),
  quantile: (tau) => ({ lower: -tau, upper: 1 - tau, softness: 0 }),
  huber: (delta) => ({ lower: -delta, upper: delta, softness: 1 }),
  hinge: () => ({ lower: 0, upper: 1, softness: 0, margin: 1 }),
  logistic: () => ({ lower: 0, upper: 1, softness: 0, margin: 0, entropic: true }),
};

/** t ≤ centre, t ≥ centre and t = centre are losses too, of 0 or ∞. */
export const AT_MOST: LossShape = { lower: 0, upper: Infinity, softness: 0 };
export const AT_LEAST: LossShape = { lower: -Infinity, upper: 0, softness: 0 };
export const EQUAL: LossShape = { lower: -Infinity, upper: Infinity, softness: 0 };
