import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const quantile = defineLoss({
  name: 'quantile',
  title: 'Quantile regression',
  summary: 'Regression on any quantile',
  adds: 'max(−τr, (1 − τ)r)',
  targets: 'numbers',
  parameter: { key: 'tau', meaning: 'The quantile τ, between 0 and 1', default: 0.5, suggested: 0.9, below: 1 },
  formula: ({ residual, parameter }) =>
    fill('quantile[τ = %](%)', tex`\operatorname{quantile}_{\tau=%}(%)`, parameter, residual),
});
