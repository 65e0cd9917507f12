import { rounded, type FixedRule } from './rule';
import { firstStep } from './scales';

/** αₖ = α */
export const constant: FixedRule<'constant'> = {
  settle: ({ rule, size }, scales) => ({ rule, size: size ?? rounded(firstStep(scales(), 0)) }),
  step: ({ size }) => size,
};
