import { fill, tex } from '../../notation';
import { defineRegulariser } from '../definitions';

export const groupL2 = defineRegulariser({
  name: 'groupL2',
  title: 'Group lasso',
  summary: 'Least squares that drops needless columns, a text column with all its levels',
  adds: 'Σ ‖x_g‖₂ over groups of variables',
  form: 'norms',
  effect: 'more groups of zeros',
  suggestedWeight: 1,
  formula(argument, hasFactors) {
    const [whole, factor] = [argument[0] === 'x' ? '%' : '(%)', hasFactors ? 'f_g ' : ''];
    return fill(`Σ_g ${factor}‖${whole}_g‖₂`, tex`\sum_g ${factor}\lVert ${whole}_g\rVert_2`, argument);
  },
});
