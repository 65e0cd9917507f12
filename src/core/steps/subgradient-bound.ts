import type { Engine } from '../engine';
import type { Update } from '../methods/definition';
import type { Guarantee } from '../result';
import type { StepSettings } from '../settings';

export type BoundSource = NonNullable<Guarantee['subgradientBound']>['source'];

/** The C that a dynamic step divides by. */
export interface Divisor {
  /** Absent in the classic form, which divides by ‖gᵏ‖². */
  source?: BoundSource;
  /** Called after x has been evaluated, with the C of the cycle before. */
  at(x: Float64Array, before: number): number;
}

/** The user's bound, else ‖gᵏ‖ for `classic`, else ΣCᵢ from the data, else the running maximum of Σ‖gᵢ(xᵏ)‖. */
export function chooseDivisor(step: StepSettings, engine: Engine, update: Update): Divisor {
  const given = 'subgradientBound' in step ? step.subgradientBound : undefined;
  if (given !== undefined) return { source: 'user', at: () => given };
  if (update.subgradientNorm) return { at: () => update.subgradientNorm!() };
  const bounds = engine.subgradientBounds();
  if (bounds) return { source: 'data', at: () => bounds.sum };
  return { source: 'estimate', at: (x, before) => Math.max(before, engine.subgradientNorms(x).sum) };
}
