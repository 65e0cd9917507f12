// The incremental subgradient-proximal methods (Bertsekas, 2011; the dissertation's 4-6 to 4-11). Each component is
// fᵢ + hᵢ, split by the `step` of its terms. Cycle k takes a proximal step on fᵢ and a subgradient step on hᵢ, both of
// size αₖ, for i = 1, …, m in the run's order. The variants differ in which comes first, and in which heeds the set.
import type { SubStepRule, Variant } from '../engine';
import { defineMethod } from './definition';

const SUB_STEPS: Record<Variant, SubStepRule['subStep']> = {
  // (4-6, 4-7)
  projectBoth(x, { proximal: f, subgradient: h, project }, step) {
    f.proxOverSet(x, step);
    h.descend(x, step);
    project(x);
  },
  // (4-8, 4-9)
  projectLast(x, { proximal: f, subgradient: h, project }, step) {
    f.prox(x, step);
    h.descend(x, step);
    project(x);
  },
  // (4-10, 4-11)
  subgradientFirst(x, { proximal: f, subgradient: h }, step) {
    h.descend(x, step);
    f.proxOverSet(x, step);
  },
};

export const proximalSubgradient = defineMethod({
  name: 'proximalSubgradient',
  summary: 'a proximal step on some terms of each component, and a subgradient step on the others',
  takes: ['step', 'averaging', 'epsilon', 'stepDecay', 'variant'],
  defaults: { variant: 'projectBoth' },
  published: {
    theory: 'proximal',
    proxOf: 'byStep',
    rule: ({ variant }) => ({ kernel: variant, subStep: SUB_STEPS[variant!] }),
  },
});
