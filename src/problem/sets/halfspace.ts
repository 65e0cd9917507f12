import * as z from 'zod';
import { denseMatrix } from '../../core/matrix';
import { fill, number, tex } from '../../core/notation';
import { largestMagnitude } from '../../core/vectors';
import { vector } from '../schema/common';
import { defineSet } from './definition';

export const halfspace = defineSet({
  name: 'halfspace',
  meaning: '⟨normal, x⟩ ≤ offset',
  settings: { normal: vector, offset: z.number() },
  snippet: '"normal": [$1], "offset": ${2:1}',
  formula: ({ offset }, x) => fill('⟨n, %⟩ ≤ %', tex`\langle n, %\rangle \le %`, x, number(offset)),
  vectors: ({ normal }) => [normal],
  build({ normal: given, offset }, { variables, vector, context, create }) {
    const normal = vector(given, ['normal']);
    const largest = largestMagnitude(normal);
    if (largest === 0) {
      if (offset >= 0) return create();
      context.refuse(['normal'], 'The set is empty: "normal" is zero and "offset" is negative.');
    }
    // Scaled by a power of two, which is exact, so that the normal's squared length neither overflows nor vanishes.
    const scale = largest > 1e-50 && largest < 1e50 ? 1 : 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
    if (!Number.isFinite(offset / scale)) {
      context.refuse(['offset'], '"offset" is too large for so small a "normal". Rescale the variables.');
    }
    normal.forEach((entry, j) => (normal[j] = entry / scale));
    const targets = context.arena.copy([offset / scale]);
    return create({ kind: 'halfspace', limits: [{ sense: 1, matrix: denseMatrix(1, variables, normal), targets }] });
  },
});
