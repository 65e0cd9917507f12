import { fill, number, shifted, tex } from '../../core/notation';
import { nonnegative, numberOrVector } from '../schema/common';
import { defineSet, type SetDefinition } from './definition';

const settings = {
  center: numberOrVector.optional().describe('A number or a vector. Default 0.'),
  radius: nonnegative.default(1),
};

function ballOf<Name extends 'ball' | 'l1Ball'>(name: Name, norm: 1 | 2): SetDefinition<Name, typeof settings> {
  const subscript = norm === 1 ? '₁' : '₂';
  return defineSet({
    name,
    meaning: `‖x − center‖${subscript} ≤ radius`,
    settings,
    snippet: '"radius": ${1:1}',
    formula: ({ center, radius }, x) =>
      fill(`‖%‖${subscript} ≤ %`, tex`\lVert %\rVert_${norm} \le %`, shifted(x, center), number(radius)),
    vectors: ({ center }) => [center],
    build({ center: given, radius }, { vector, create }) {
      const center = vector(given, ['center']);
      // A single point has no multiplier.
      if (radius === 0) return create({ kind: 'box', lower: center, upper: center });
      return create({ kind: name, balls: [{ norm, center, radius, on: null }] });
    },
  });
}

export const ball = ballOf('ball', 2);
export const l1Ball = ballOf('l1Ball', 1);
