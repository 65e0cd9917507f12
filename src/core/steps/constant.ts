import { rounded, type FixedRule } from './rule';

/** αₖ = α */
export const constant: FixedRule<'constant'> = {
  settle: ({ rule, size }, scales) => ({ rule, size: size ?? rounded(scales.step / 10) }),
  step: ({ size }) => size,
};
