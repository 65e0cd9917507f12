import { fill, tex } from '../../notation';
import { defineRegulariser } from '../definitions';

export const l2Squared = defineRegulariser({
  name: 'l2Squared',
  title: 'Ridge regression',
  summary: 'Least squares with small coefficients',
  adds: '‖x‖₂²',
  form: 'quadratic',
  effect: 'smaller coefficients',
  suggestedWeight: 0.5,
  formula: (argument, hasFactors) =>
    hasFactors
      ? fill('Σⱼ fⱼ (%)ⱼ²', tex`\sum_j f_j(%)_j^2`, argument)
      : fill('‖%‖₂²', tex`\lVert %\rVert_2^2`, argument),
});
