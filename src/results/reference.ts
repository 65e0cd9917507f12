import type { Result } from '../core/result';

export type Reference = NonNullable<Result['reference']>;

/** A known optimum, or else the tightest bound. The order of `candidates` does not matter. */
export function bestReference(candidates: (Reference | undefined)[], sense: 'min' | 'max'): Reference | undefined {
  const sign = sense === 'min' ? 1 : -1;
  const known = ({ kind }: Reference): number => Number(kind === 'optimum');
  return candidates
    .filter((candidate) => candidate !== undefined)
    .sort((a, b) => known(b) - known(a) || sign * (b.value - a.value) || (b.gapFloor ?? 0) - (a.gapFloor ?? 0))[0];
}
