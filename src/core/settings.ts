import type { Variant } from './engine';

export type Order = 'cyclic' | 'shuffled' | 'random';

/** A setting that is left out gets a default from the data. */
export type StepSettings =
  | { rule: 'constant'; size?: number }
  | { rule: 'diminishing'; scale?: number; power?: number }
  | { rule: 'polyak'; gamma?: number; subgradientBound?: number }
  | {
      rule: 'target';
      delta0?: number;
      deltaMin?: number;
      beta?: number;
      rho?: number;
      gamma?: number;
      subgradientBound?: number;
    }
  | { rule: 'path'; delta0?: number; pathBound?: number; gamma?: number; subgradientBound?: number };

/** What a run tells its method. */
export interface MethodSettings {
  order: Order;
  seed: number;
  variant?: Variant;
  step?: StepSettings;
  /** Use ε-subgradients, with this ε for each component. */
  epsilon?: number;
  /** Sub-step j of a cycle has the size αₖ / (1 + stepDecay · j / m). */
  stepDecay?: number;
  /** Also evaluate the mean of the iterates, weighted by their steps, and keep it where it is better. */
  averaging?: boolean;
}
