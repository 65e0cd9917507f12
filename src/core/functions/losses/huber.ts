import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const huber = defineLoss({
  name: 'huber',
  title: 'Huber regression',
  summary: 'Least squares for small errors, absolute for large ones',
  adds: '½r² up to |r| = δ, and δ(|r| − δ/2) beyond',
  targets: 'numbers',
  parameter: {
    key: 'delta',
    meaning: 'δ, the error beyond which a row is an outlier, in the units of the target',
    default: 1,
    suggested: 1,
  },
  formula: ({ residual, parameter }) =>
    fill('huber[δ = %](%)', tex`\operatorname{huber}_{\delta=%}(%)`, parameter, residual),
});
