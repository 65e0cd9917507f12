import { rounded, type FixedRule } from './rule';
import { firstStep } from './scales';

/** αₖ = D / (k + 1)^p */
export const diminishing: FixedRule<'diminishing'> = {
  settle: ({ rule, scale, power = 1 }, scales) => ({
    rule,
    scale: scale ?? rounded(firstStep(scales(), power)),
    power,
  }),
  step: ({ scale, power }, k) => scale / (power === 1 ? k + 1 : (k + 1) ** power),
};
