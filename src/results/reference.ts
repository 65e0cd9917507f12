import type { Result } from '../core/result';

export type Reference = NonNullable<Result['reference']>;

/** A known optimum beats any bound, and a tighter bound a looser one. On a tie, `held` stays. */
export function betterReference(
  held: Reference | undefined,
  offered: Reference | undefined,
  sense: 'min' | 'max',
): Reference | undefined {
  if (!held || !offered) return held ?? offered;
  if (held.kind === 'optimum') return held;
  const tighter = sense === 'min' ? offered.value > held.value : offered.value < held.value;
  return offered.kind === 'optimum' || tighter ? offered : held;
}
