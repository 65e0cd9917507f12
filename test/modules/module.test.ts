import { describe, expect, it } from 'vitest';
import { findCounterexamples } from '../../src/runner/check-modules';
import { formula, load, refusal, solve } from '../support/oracles';

const centres = [1, 2, 7];
/** Σ |x₀ − cᵢ| + x₁², least at (2, 0), where it is 6. */
const median = {
  variables: ['place', 'slack'],
  components: 3,
  value: (i, x) => Math.abs(x[0] - centres[i]) + x[1] ** 2,
  subgradient: (i, x) => [Math.sign(x[0] - centres[i]), 2 * x[1]],
};
const prox = (i, x, step) => [x[0] - Math.max(-step, Math.min(step, x[0] - centres[i])), x[1] / (1 + 2 * step)];
const box = { type: 'box', lower: -10, upper: 10 };
const problem = (changes = {}, more = {}) => ({
  objective: [{ type: 'module', module: { ...median, ...changes } }],
  start: [0, 1],
  ...more,
});

describe('a module', () => {
  it('is solved and proven, also among other terms', async () => {
    const run = await solve(problem({}, { constraint: box }));
    expect(run.status).toBe('optimal');
    expect(run.objective).toBeCloseTo(6, 5);
    const objective = [...problem().objective, formula('2*abs(x1 - 7)'), { type: 'l2Squared', center: [7, 0] }];
    const mixed = await solve({ objective });
    expect(mixed.status).toBe('optimal');
    expect(mixed.objective).toBeCloseTo(11, 4);
  });

  it('shows a concave function in its own sign', async () => {
    const evaluate = (i, x) => ({ value: -median.value(i, x), subgradient: median.subgradient(i, x).map((g) => -g) });
    const run = await solve(problem({ sense: 'max', evaluate, value: undefined }, { constraint: box }));
    expect(run.objective).toBeCloseTo(-6, 5);
    expect(run.bound).toBeGreaterThanOrEqual(-6);
  });

  it('brings its own set', async () => {
    const run = await solve(problem({ project: (x) => [Math.min(x[0], 1.5), Math.max(x[1], 1)] }));
    expect(run.objective).toBeCloseTo(9.5, 8);
  });

  it('has its own prox used, which the numerical one matches', async () => {
    let calls = 0;
    const run = { method: 'proximal', step: { rule: 'constant', size: 0.7 }, stop: { cycles: 5 } };
    const own = await solve(problem({ prox: (i, x, step) => (calls++, prox(i, x, step)) }), run);
    const numerical = await solve(problem(), run);
    expect(calls).toBeGreaterThanOrEqual(15);
    own.last.x.forEach((entry, j) => expect(numerical.last.x[j]).toBeCloseTo(entry, 6));
  });

  it('has its own ε-subgradient used', async () => {
    const run = { method: 'incremental', epsilon: 0.25, step: { rule: 'constant', size: 1 }, stop: { cycles: 1 } };
    const { last } = await solve(problem({ epsilonSubgradient: (_, __, epsilon) => [epsilon, 0] }), run);
    expect(last.x).toEqual([-0.75, 1]);
  });

  it('may be +∞ at the start', async () => {
    const barrier = {
      variables: 1,
      value: (_, [x]) => (x > 0 ? x - 3 * Math.log(x) : Infinity),
      subgradient: (_, [x]) => [1 - 3 / x],
    };
    expect((await solve({ objective: [{ type: 'module', module: barrier }] })).x[0]).toBeCloseTo(3, 3);
  });

  it('says so when it is stuck at the edge of its domain', async () => {
    const edge = {
      variables: 2,
      value: (_, [a, b]) => (a < 0 ? Infinity : a + (b - 1) ** 2),
      subgradient: (_, [, b]) => [1, 2 * (b - 1)],
    };
    const run = await solve({ objective: [{ type: 'module', module: edge }] });
    expect(run).toMatchObject({ status: 'stalled', message: expect.stringContaining('may be far from') });
  });

  it('loses its bound when it contradicts itself', async () => {
    const subgradient = (i, x) => median.subgradient(i, x).map((g) => g / 3);
    const run = await solve(problem({ subgradient }, { constraint: box }));
    expect(run).toMatchObject({ status: 'stalled', bound: null, message: expect.stringContaining('contradicts') });
  });

  const onSecond = (name, fault) => ({ [name]: (i, x) => (i === 1 ? fault(x) : median[name](i, x)) });

  it.each([
    [onSecond('value', () => JSON.parse('{')), '"value" threw SyntaxError'],
    [onSecond('value', () => NaN), 'returned NaN'],
    [onSecond('value', () => -Infinity), 'returned -Infinity'],
    [onSecond('value', () => '3'), 'the text "3"'],
    [onSecond('value', () => undefined), 'returned nothing'],
    [onSecond('value', () => Promise.reject(new Error())), 'async'],
    [onSecond('value', (x) => x[1]++), 'changed x[1]'],
    [onSecond('subgradient', () => [1, 2, 3]), 'a list of 3. It must give a list of 2'],
    [onSecond('subgradient', () => [1, NaN]), 'NaN in entry 1'],
    [onSecond('subgradient', () => null), 'returned null'],
  ])('names the component of fault %#', async (changes, words) => {
    for (const method of ['auto', 'incremental']) {
      const { status, message } = await solve(problem(changes), { method });
      expect(status).toBe('failed');
      expect(message).toContain('component 1');
      expect(message).toContain(words);
    }
  });

  it.each([
    [{ variables: 0 }, '"variables"'],
    [{ components: 1.5 }, '"components"'],
    [{ sense: 'up' }, '"sense"'],
    [{ prox: 1 }, '"prox"'],
    [{ subgradient: undefined, subgradiant: median.subgradient }, 'It has "subgradiant"'],
  ])('is refused with %j', async (changes, words) => {
    expect((await refusal(problem(changes))).message).toContain(words);
  });
});

describe('the search for counterexamples', () => {
  const check = async (changes) => findCounterexamples(await load(problem(changes))).map(({ message }) => message);
  const intoBall = (x) => x.map((entry) => entry / Math.max(1, Math.hypot(...x) / 3));

  it('passes a correct module', async () => {
    expect(await check({ prox, project: intoBall, epsilonSubgradient: median.subgradient })).toEqual([]);
  });

  it.each([
    [{ subgradient: (i, x) => [(i === 2 ? -1 : 1) * Math.sign(x[0] - centres[i]), 2 * x[1]] }, 'Component 2'],
    [{ subgradient: (i, x) => [Math.sign(x[0] - centres[i]), 1.98 * x[1]] }, 'Its subgradient'],
    [{ sense: 'max' }, 'not concave'],
    [{ prox: (i, x, step) => prox(i, x, 2 * step) }, 'Its prox'],
    [{ epsilonSubgradient: () => [2, 0] }, 'ε-subgradient'],
    [{ project: (x) => x.map((entry) => entry / 2) }, 'must stay'],
    [{ project: (x) => x.map((entry) => entry / Math.max(1, ...x.map(Math.abs))) }, 'nearer points'],
    [{ value: (i, x) => Math.sqrt(x[0]) }, 'NaN'],
  ])('finds fault %#', async (changes, words) => {
    expect(await check(changes)).toEqual([expect.stringContaining(words)]);
  });
});
