import { denseMatrix } from '../../core/matrix';
import { fill, number, tex } from '../../core/notation';
import { nonnegative } from '../schema/common';
import { defineSet } from './definition';

export const simplex = defineSet({
  name: 'simplex',
  meaning: 'x ≥ 0 and Σx = total',
  settings: { total: nonnegative.default(1) },
  snippet: '"total": ${1:1}',
  formula: ({ total }, x) => fill('% ≥ 0, Σⱼ xⱼ = %', tex`% \ge 0,\ \sum_j x_j = %`, x, number(total)),
  build({ total }, { variables, vector, context, create }) {
    const lower = vector(0, []);
    // A single point has no multiplier.
    if (total === 0) return create({ kind: 'box', lower, upper: lower });
    const [matrix, targets] = [denseMatrix(1, variables, vector(1, [])), context.arena.copy([total])];
    return create({ kind: 'simplex', lower, limits: [{ sense: 0, matrix, targets }] });
  },
});
