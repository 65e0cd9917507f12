import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const logistic = defineLoss({
  name: 'logistic',
  title: 'Logistic regression',
  summary: 'The probability of one of two classes',
  adds: 'log(1 + exp(−label · prediction))',
  targets: 'labels',
  formula: ({ margin }) => fill('log(1 + exp(−%))', tex`\log(1 + \exp(-%))`, margin),
});
