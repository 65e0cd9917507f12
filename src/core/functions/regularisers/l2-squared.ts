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
  formula: (argument) => fill('‖%‖₂²', tex`\lVert %\rVert_2^2`, argument),
});
