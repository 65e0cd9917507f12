import { describe, expect, it } from 'vitest';
import { solveOne } from './support';

/** |3x₁ + 4x₂ − 5| + |x₂ − 2|: the Cᵢ are 5 and 1, and f = 0 at (−1, 2). */
const data = {
  A: [
    [3, 4],
    [0, 1],
  ],
  b: [5, 2],
};
const lipschitz = { objective: [{ type: 'absolute', data }], optimum: { value: 0, point: [-1, 2] } };
const quadratic = { objective: [{ type: 'squared', data }] };
const constant = { rule: 'constant', size: 0.01 };

const guaranteeOf = async (run, problem = lipschitz) =>
  (await solveOne(problem, { method: 'incremental', stop: { cycles: 3 }, ...run })).guarantee;

it.each([
  [{ step: constant }, '3.4'],
  [{ step: { rule: 'diminishing', power: 0 } }, '3.4'],
  [{ step: { rule: 'diminishing', power: 0.5 } }, '3.5'],
  [{ step: { rule: 'diminishing' }, order: 'shuffled', averaging: true }, '3.7'],
  [{ step: { rule: 'polyak' }, method: 'classic' }, '3.8'],
  [{ step: { rule: 'target' } }, '3.9'],
  [{ step: { rule: 'path' } }, '3.11'],
  [{ step: constant, method: 'proximal' }, '4.5'],
  [{ method: 'proximalSubgradient' }, '4.7'],
])('%j is covered by Theorem %s', async (run, number) => {
  expect((await guaranteeOf(run)).theorem).toBe(`Theorem ${number}`);
});

it.each([
  [{ step: { rule: 'diminishing', power: 1.5 } }, 'finite sum'],
  [{ order: 'random' }, 'with replacement'],
  [{ epsilon: 0.1 }, 'ε-subgradients open'],
  [{ stepDecay: 1, step: constant }, 'varies inside the cycle'],
  [{ method: 'proximal', step: { rule: 'target' } }, 'dynamic steps'],
])('%j has no theorem, and says why', async (run, reason) => {
  const guarantee = await guaranteeOf(run);
  expect(guarantee).toMatchObject({ theorem: null, statement: expect.stringContaining(reason) });
  expect(guarantee.floor).toBeUndefined();
});

it('claims nothing for a formula that is not convex', async () => {
  const guarantee = await guaranteeOf({}, { objective: [{ type: 'formula', f: '(x1^2 - 1)^2' }], start: 2 });
  expect(guarantee).toMatchObject({ theorem: null, statement: expect.stringContaining('convex') });
});

describe('floors', () => {
  it('αC²/2 for a constant step, and δmin for the target rule, are met', async () => {
    for (const [step, floor] of [
      [constant, 0.18],
      [{ rule: 'target', deltaMin: 0.05 }, 0.05],
    ]) {
      const { guarantee, objective } = await solveOne(lipschitz, { method: 'incremental', step });
      expect(guarantee.floor).toBeCloseTo(floor, 12);
      expect(objective).toBeLessThanOrEqual(floor);
    }
  });

  it('Theorem 4.6 holds within its cycles', async () => {
    const run = { method: 'proximal', step: constant };
    const { floor, cycleBound } = await guaranteeOf(run);
    // αβm²c² = 0.01 · 4.5 · 4 · 25, and dist² = 5.
    expect(floor).toBeCloseTo(2.25, 12);
    expect(cycleBound).toEqual({ error: expect.closeTo(4.5, 12), cycles: Math.ceil(5 / 0.045) });
    expect((await solveOne(lipschitz, { ...run, stop: { cycles: cycleBound.cycles } })).objective).toBeLessThan(4.5);
  });

  it('Theorem 4.6 takes the distance from a bounded set, and is silent without one', async () => {
    const [run, { objective }] = [{ method: 'proximal', step: constant }, lipschitz];
    const constraint = { type: 'box', lower: -1, upper: 3 };
    expect((await guaranteeOf(run, { objective, constraint })).cycleBound.cycles).toBeCloseTo(18 / 0.045, -0.5);
    expect((await guaranteeOf(run, { objective })).cycleBound).toBeUndefined();
  });
});

it('says where C came from', async () => {
  const step = { rule: 'path', gamma: 0.5, delta0: 1 };
  expect((await guaranteeOf({ step })).subgradientBound).toEqual({ value: expect.closeTo(6, 12), source: 'data' });
  const given = await guaranteeOf({ step: { ...step, subgradientBound: 7 } });
  expect(given.subgradientBound).toEqual({ value: 7, source: 'user' });
  // The residuals are largest at the start: 5 · 5 + 2 · 1.
  const estimated = await guaranteeOf({ step }, quadratic);
  expect(estimated.subgradientBound).toEqual({ value: expect.closeTo(27, 12), source: 'estimate' });
  expect(estimated.statement).toContain('only if the iterates stay bounded');
});
