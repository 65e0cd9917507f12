import { fill, tex } from '../../notation';
import { defineRegulariser } from '../definitions';

export const l1 = defineRegulariser({
  name: 'l1',
  title: 'Lasso',
  summary: 'Least squares that sets needless coefficients to zero',
  adds: '‖x‖₁',
  form: 'absolute',
  effect: 'more zeros',
  suggestedWeight: 1,
  formula: (argument, hasFactors) =>
    hasFactors
      ? fill('Σⱼ fⱼ |%|ⱼ', tex`\sum_j f_j\lvert %\rvert_j`, argument)
      : fill('‖%‖₁', tex`\lVert %\rVert_1`, argument),
});
