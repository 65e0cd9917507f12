// The incremental proximal method (Bertsekas, 2011; the dissertation's 4-3). Cycle k goes from ψ₀ = xᵏ to xᵏ⁺¹ = ψₘ,
// through the components i = 1, …, m in the run's order:
//
//   ψᵢ = argmin over u in X of fᵢ(u) + ‖u − ψᵢ₋₁‖²/(2αₖ).
import { defineMethod } from './definition';

export const proximal = defineMethod({
  name: 'proximal',
  summary: 'a proximal step on each component in turn',
  takes: ['step', 'averaging', 'stepDecay'],
  published: {
    theory: 'proximal',
    proxOf: 'all',
    rule: () => ({ kernel: 'proximal', subStep: (x, { whole: f }, step) => f.proxOverSet(x, step) }),
  },
});
