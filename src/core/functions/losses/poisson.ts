import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const poisson = defineLoss({
  name: 'poisson',
  title: 'Poisson regression',
  summary: 'Regression on counts, with exp(prediction) as the mean',
  adds: 'half the deviance, exp(t) − bt + b log b − b, for the prediction t and the count b',
  targets: 'counts',
  // It is exp(t): 1 at the usual start, and about the count near a solution.
  curvature: (count) => Math.max(1, count),
  formula: ({ fit }) =>
    fill('(exp(%) − bᵢ(%) + bᵢ log bᵢ − bᵢ)', tex`(\exp(%) - b_i(%) + b_i\log b_i - b_i)`, fit, fit),
});
