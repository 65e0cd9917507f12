import { expect, it } from 'vitest';
import { CuttingPlaneModel } from '../../src/core/bundle/model';
import { distance } from '../../src/core/vectors';
import { Arena } from '../../src/kernels/arena';
import { Scratch } from '../../src/kernels/scratch';

it('keeps its solution when it merges cuts', () => {
  const n = 12;
  const model = new CuttingPlaneModel(n, new Scratch(new Arena()));
  const origin = new Float64Array(n);
  model.reset({ evaluate: () => NaN, project: null }, origin, 1);
  // max over j of uⱼ + j/100. Its prox at 0 lowers all the pieces to one level, by moves that add up to t.
  for (let j = 0; j < n; j++) model.add('piece', origin, j / 100, new Float64Array(n).fill(1, j, j + 1));
  const level = (0.66 - 3) / n;
  const solution = origin.map((_, j) => level - j / 100);
  for (const cuts of [12, 7, 5]) {
    expect(model.cuts).toHaveLength(cuts);
    expect(model.solve(3, 0)).toBeCloseTo(level - 1, 13);
    expect(distance(model.trial, solution)).toBeLessThan(1e-13);
    model.prune(4);
  }
});
