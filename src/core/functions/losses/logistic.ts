import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const logistic = defineLoss({
  name: 'logistic',
  title: 'Logistic regression',
  summary: 'The probability of one of two classes, or of a success among trials',
  adds: 'log(1 + exp(−label · prediction))',
  targets: 'shares',
  formula: ({ fit, margin, areShares }) =>
    areShares
      ? fill('(log(1 + exp(%)) − bᵢ(%))', tex`(\log(1 + \exp(%)) - b_i(%))`, fit, fit)
      : fill('log(1 + exp(−%))', tex`\log(1 + \exp(-%))`, margin),
});
