// The incremental subgradient method (Nedić and Bertsekas, 2001; the dissertation's Algorithm 3.1). Cycle k goes from
// ψ₀ = xᵏ to xᵏ⁺¹ = ψₘ, through the components i = 1, …, m in the run's order:
//
//   ψᵢ = P(ψᵢ₋₁ − αₖ gᵢ),  where gᵢ is a subgradient of fᵢ at ψᵢ₋₁.
import { defineMethod } from './definition';

export const incremental = defineMethod({
  name: 'incremental',
  summary: 'a subgradient step on each component in turn',
  takes: ['step', 'averaging', 'epsilon', 'stepDecay'],
  published: {
    theory: 'subgradient',
    proxOf: 'none',
    rule: () => ({
      kernel: 'subgradient',
      subStep(x, { whole: f, project }, step) {
        f.descend(x, step);
        project(x);
      },
    }),
  },
});
