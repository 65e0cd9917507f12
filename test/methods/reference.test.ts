import { describe, expect, it } from 'vitest';
import { dot, minus, norm, randomRows, solveOne, sum, VARIANTS } from './support';

const { A, b } = randomRows(12, 5);
const CYCLES = 60;
const clamp = (x) => x.map((value) => Math.min(0.8, Math.max(-0.3, value)));
const constraint = { type: 'box', lower: -0.3, upper: 0.8 };

const LOSSES = {
  absolute: { value: Math.abs, slope: Math.sign },
  squared: { value: (r) => (r * r) / 2, slope: (r) => r },
};

/** The step rules as METHODS.md states them: each returns αₖ and its level, given k, f(xᵏ) and C. */
const RULES = {
  constant:
    ({ size }) =>
    () => [size],
  diminishing:
    ({ scale, power }) =>
    (k) => [scale / (k + 1) ** power],
  polyak:
    ({ gamma }, optimum) =>
    (_k, f, C) => [(gamma * (f - optimum)) / C ** 2, optimum],
  target({ delta0, deltaMin, beta, rho, gamma }) {
    let [delta, best, level] = [delta0, Infinity, NaN];
    return (k, f, C) => {
      if (k > 0) delta = f <= level ? rho * delta : Math.max(beta * delta, deltaMin);
      best = Math.min(best, f);
      level = best - delta;
      return [(gamma * (f - level)) / C ** 2, level];
    };
  },
  path({ delta0, pathBound, gamma }) {
    let [delta, best, reference, sigma] = [delta0, Infinity, Infinity, 0];
    return (_k, f, C) => {
      best = Math.min(best, f);
      if (f <= reference - delta / 2) [reference, sigma] = [best, 0];
      else if (sigma > pathBound) [reference, sigma, delta] = [best, 0, delta / 2];
      const step = (gamma * (f - reference + delta)) / C ** 2;
      sigma += step * C;
      return [step, reference - delta];
    };
  },
};

function reference(type, { method, step, stepDecay = 0 }, project, optimum) {
  const loss = LOSSES[type];
  const f = (x) => sum(A.map((a, i) => loss.value(dot(a, x) - b[i])));
  const g = (i, x) => A[i].map((entry) => entry * loss.slope(dot(A[i], x) - b[i]));
  const rule = RULES[step.rule](step, optimum);
  const history = { points: [], objective: [], step: [], level: [] };
  let x = [0, 0, 0, 0, 0];
  let estimate = 0;
  for (let k = 0; k <= CYCLES; k++) {
    const total = A.reduce((partial, _, i) => minus(partial, g(i, x), -1), [0, 0, 0, 0, 0]);
    estimate = Math.max(estimate, sum(A.map((_, i) => norm(g(i, x)))));
    const own = method === 'classic' ? norm(total) : type === 'absolute' ? sum(A.map(norm)) : estimate;
    const [alpha, level] = rule(k, f(x), step.subgradientBound ?? own);
    history.points.push(x);
    history.objective.push(f(x));
    history.step.push(alpha);
    history.level.push(level);
    if (method === 'classic') x = project(minus(x, total, alpha));
    else A.forEach((_, i) => (x = project(minus(x, g(i, x), alpha / (1 + (stepDecay * i) / A.length)))));
  }
  return history;
}

function expectClose(actual, expected, tolerance = 1e-9) {
  expect(actual).toHaveLength(expected.length);
  const worst = Math.max(...expected.map((value, i) => Math.abs(actual[i] - value) / (Math.abs(value) + 1e-3)));
  expect(worst).toBeLessThan(tolerance);
}

const STEPS = [
  { rule: 'constant', size: 0.01 },
  { rule: 'diminishing', scale: 0.05, power: 1 },
  { rule: 'diminishing', scale: 0.05, power: 0.6 },
  { rule: 'polyak', gamma: 0.1 },
  { rule: 'target', delta0: 0.5, deltaMin: 0.01, beta: 0.7, rho: 1.3, gamma: 0.9 },
  { rule: 'path', delta0: 2, pathBound: 0.4, gamma: 0.9 },
  { rule: 'path', delta0: 2, pathBound: 0.4, gamma: 1.2, subgradientBound: 25 },
];

describe.each(['classic', 'incremental'])('%s equals a plain loop', (method) => {
  it.each(STEPS)('with %j', async (step) => {
    for (const type of ['absolute', 'squared']) {
      const boxed = type === 'absolute';
      const problem = { objective: [{ type, data: { A, b } }], optimum: { value: 2 }, ...(boxed && { constraint }) };
      const run = await solveOne(problem, { method, step, stop: { cycles: CYCLES } });
      const expected = reference(type, { method, step }, boxed ? clamp : (x) => x, 2);
      // Dividing by a small ‖g‖² magnifies rounding from cycle to cycle, so only the start can be compared.
      const count = method === 'classic' && type === 'squared' && 'gamma' in step ? 15 : CYCLES + 1;
      for (const column of ['objective', 'step', ...('gamma' in step ? ['level'] : [])]) {
        expectClose(run.trace[column].slice(0, count), expected[column].slice(0, count));
      }
      if (count > CYCLES) expectClose(run.last.x, expected.points[CYCLES]);
      expect(run.objective).toBe(Math.min(...run.trace.objective));
    }
  });

  it('and averages its iterates by their steps', async () => {
    const step = { rule: 'diminishing', scale: 0.3, power: 0.2 };
    const problem = { objective: [{ type: 'absolute', data: { A, b } }], constraint, stop: { cycles: CYCLES } };
    const run = await solveOne(problem, { method, step, averaging: true });
    const { points, step: steps } = reference('absolute', { method, step }, clamp, 0);
    const weights = steps.slice(0, CYCLES);
    const mean = points[0].map((_, j) => sum(weights.map((weight, k) => weight * points[k][j])) / sum(weights));
    expectClose(run.average.x, mean);
    expect(run.objective).toBeLessThanOrEqual(run.average.objective);
    expectClose([run.objective], [sum(A.map((a, i) => Math.abs(dot(a, run.x) - b[i])))]);

    const plain = await solveOne(problem, { method, step });
    expect(run.last.x).toEqual(plain.last.x);
    expect(run.objective).toBeLessThanOrEqual(plain.objective);
  });
});

it('varies the step inside a cycle', async () => {
  const run = { method: 'incremental', step: { rule: 'constant', size: 0.02 }, stepDecay: 3 };
  const problem = { objective: [{ type: 'absolute', data: { A, b } }], constraint, stop: { cycles: CYCLES } };
  expectClose((await solveOne(problem, run)).last.x, reference('absolute', run, clamp, 0).points[CYCLES]);
});

it.each(['classic', 'incremental'])('%s with ε-subgradients takes other steps, to a nearby value', async (method) => {
  const problem = { objective: [{ type: 'absolute', data: { A, b } }], stop: { cycles: 2000 } };
  const step = { rule: 'diminishing', scale: 0.1, power: 0.6 };
  const exact = await solveOne(problem, { method, step });
  const inexact = await solveOne(problem, { method, step, epsilon: 0.05 });
  expect(inexact.last.x).not.toEqual(exact.last.x);
  expect(inexact.objective).toBeLessThan(exact.objective + A.length * 0.05);
});

describe('methods that must coincide', () => {
  const step = { rule: 'diminishing', scale: 0.05 };
  const lastOf = async (objective, run, more = {}) =>
    (await solveOne({ objective, stop: { cycles: 40 }, ...more }, { step, ...run })).last.x;
  const rows = { type: 'absolute', data: { A, b } };

  it.each(['cyclic', 'shuffled', 'random'])('classic and %s incremental, with one component', async (order) => {
    const objective = [{ ...rows, rowsPerComponent: A.length }];
    const incremental = await lastOf(objective, { method: 'incremental', order }, { constraint });
    expectClose(incremental, await lastOf(objective, { method: 'classic' }, { constraint }));
  });

  it.each(VARIANTS)('%s and incremental, where every term takes the subgradient step', async (variant) => {
    const objective = [rows, { type: 'l1', weight: 0.3, step: 'subgradient' }];
    const mixed = await lastOf(objective, { method: 'proximalSubgradient', variant }, { constraint });
    expectClose(mixed, await lastOf(objective, { method: 'incremental' }, { constraint }));
  });

  it.each(VARIANTS)('%s and proximal, where every term takes the proximal step', async (variant) => {
    const objective = [
      { ...rows, step: 'proximal' },
      { type: 'l1', weight: 0.3 },
    ];
    // The free prox of projectLast is the prox over the set only where there is no set.
    const more = variant === 'projectLast' ? {} : { constraint };
    const mixed = await lastOf(objective, { method: 'proximalSubgradient', variant }, more);
    expectClose(mixed, await lastOf(objective, { method: 'proximal' }, more));
  });
});
