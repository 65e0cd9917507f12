import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const absolute = defineLoss({
  name: 'absolute',
  title: 'Least absolute deviations',
  summary: 'Regression on the median, which outliers do not pull',
  adds: '|r|',
  targets: 'numbers',
  formula: ({ residual }) => fill('|%|', tex`\lvert %\rvert`, residual),
});
