import type { Variant } from './engine';

export type MethodName = 'classic' | 'incremental' | 'proximal' | 'proximalSubgradient' | 'auto';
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

export interface StopSettings {
  cycles?: number;
  seconds?: number;
  gap?: number;
  error?: number;
  distance?: number;
}

/** One run, after sweeps and repeats have been expanded. */
export interface RunPlan {
  /** Its place among all the runs of the solve, from 0. */
  index: number;
  /** Unique within the solve. */
  name: string;
  /** The name less the seed: the repeats of a run share it. */
  group: string;
  /** The entry of the file's `runs` that it came from, from 0. */
  entry: number;
  /** The swept settings of `step`, with this run's values. */
  sweep?: Record<string, number>;
  method: MethodName;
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
  /** The file's `stop`, overridden by the run's. */
  stop: StopSettings;
}
