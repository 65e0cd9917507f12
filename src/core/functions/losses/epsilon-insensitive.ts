import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const epsilonInsensitive = defineLoss({
  name: 'epsilonInsensitive',
  title: 'Support vector regression',
  summary: 'Regression in which small errors cost nothing',
  adds: 'max(0, |r| − ε)',
  targets: 'numbers',
  parameter: {
    key: 'epsilon',
    meaning: 'ε, the error up to which a row costs nothing, in the units of the target',
    default: 0.1,
    suggested: 0.1,
    mayBeZero: true,
  },
  formula: ({ residual, parameter }) =>
    fill('max(0, |%| − %)', tex`\max(0,\, \lvert %\rvert - %)`, residual, parameter),
});
