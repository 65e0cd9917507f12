import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const squared = defineLoss({
  name: 'squared',
  title: 'Least squares',
  summary: 'Ordinary regression',
  adds: '½r²',
  targets: 'numbers',
  curvature: () => 1,
  formula: ({ residual }) => fill('½(%)²', tex`\tfrac12(%)^2`, residual),
});
