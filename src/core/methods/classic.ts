// The subgradient method (Shor; the dissertation's 1-2). For k = 0, 1, 2, …
//
//   xᵏ⁺¹ = P(xᵏ − αₖ gᵏ),  where gᵏ = Σᵢ gᵢ and every gᵢ is a subgradient of fᵢ at xᵏ.
import { allFinite, norm, stepAlong } from '../vectors';
import { defineMethod, type Update } from './definition';

export const classic = defineMethod({
  name: 'classic',
  summary: 'one subgradient step on the whole sum',
  takes: ['step', 'averaging', 'epsilon'],
  published: {
    theory: 'subgradient',
    proxOf: 'none',
    update({ problem, engine, scratch }, { epsilon = 0 }) {
      const g = scratch.f64(problem.variables);
      const evaluate: Update['evaluate'] = (x) => engine.subgradient(x, g, epsilon);
      const move: Update['move'] = (next, x, _k, step) => {
        stepAlong(next, x, step, g);
        if (allFinite(next)) engine.project(next);
      };
      const measure: Update['measure'] = (x, k, step) => {
        evaluate(x);
        move(x, x, k, step);
        return { sum: norm(g), largest: norm(g) };
      };
      return { evaluate, move, measure, subgradientNorm: () => norm(g) };
    },
  },
});
