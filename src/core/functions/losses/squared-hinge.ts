import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const squaredHinge = defineLoss({
  name: 'squaredHinge',
  title: 'Squared-hinge classifier',
  summary: 'Separates two classes, with a smooth loss',
  adds: 'max(0, 1 − label · prediction)²',
  targets: 'labels',
  curvature: () => 2,
  formula: ({ margin }) => fill('max(0, 1 − %)²', tex`\max(0,\, 1 - %)^2`, margin),
});
