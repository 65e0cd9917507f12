import { fill, tex } from '../../notation';
import { defineLoss } from '../definitions';

export const hinge = defineLoss({
  name: 'hinge',
  title: 'Support vector machine',
  summary: 'Separates two classes',
  adds: 'max(0, 1 − label · prediction)',
  targets: 'labels',
  formula: ({ margin }) => fill('max(0, 1 − %)', tex`\max(0,\, 1 - %)`, margin),
});
