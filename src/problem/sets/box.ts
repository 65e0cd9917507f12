import { fill, given, tex } from '../../core/notation';
import { limitsOrNone } from '../schema/common';
import { defineSet } from './definition';

export const nonnegative = defineSet({
  name: 'nonnegative',
  meaning: 'x ≥ 0',
  settings: {},
  formula: (_, x) => fill('% ≥ 0', tex`% \ge 0`, x),
  build: (_, { vector, create }) => create({ kind: 'box', lower: vector(0, []) }),
});

const bound = limitsOrNone.optional().describe('A number or a vector; null for no bound.');

export const box = defineSet({
  name: 'box',
  meaning: 'lower ≤ x ≤ upper',
  settings: { lower: bound, upper: bound },
  snippet: '"lower": ${1:0}, "upper": ${2:1}',
  formula({ lower, upper }, x) {
    const above = lower == null ? x : fill('% ≤ %', tex`% \le %`, given(lower, 'l'), x);
    return upper == null ? above : fill('% ≤ %', tex`% \le %`, above, given(upper, 'u'));
  },
  vectors: ({ lower, upper }) => [lower, upper],
  build(spec, { vector, context, create }) {
    const [lower, upper] = [vector(spec.lower, ['lower'], -Infinity), vector(spec.upper, ['upper'], Infinity)];
    const j = lower.findIndex((least, j) => !(least <= upper[j] && least < Infinity && upper[j] > -Infinity));
    if (j < 0) return create({ kind: 'box', lower, upper });
    const bounds = `variable ${j + 1} must be at least ${lower[j]} and at most ${upper[j]}`;
    return context.refuse([], `The box is empty: ${bounds}. Make "lower" no larger than "upper".`);
  },
});
