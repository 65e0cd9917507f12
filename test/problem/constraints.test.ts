import { describe, expect, it } from 'vitest';
import { METHODS } from '../../src/core/methods';
import { Solver } from '../../src/runner/solver';
import { tempFolder } from '../runner/support';
import { formula, load, refusal, solve } from '../support/oracles';

const auto = { method: 'auto', stop: { gap: 1e-12 } };
const near = (values: ArrayLike<number>, digits = 6) => Array.from(values, (value) => expect.closeTo(value, digits));

/** Its solution is the projection of the point. */
const nearest = (center: number[], constraint: unknown) => ({ objective: [{ type: 'l2Squared', center }], constraint });
const budget = { type: 'halfspace', normal: [1, 1, 1], offset: 3 };

describe('a list of constraints', () => {
  // The first variable rests at its cap, and the others share what is left of the budget.
  const capped = nearest([9, 3, 2], [budget, { type: 'box', upper: [1, null, null] }]);

  it('is their intersection, which auto proves', async () => {
    expect(await solve(capped, auto)).toMatchObject({ status: 'optimal', x: near([1, 1.5, 0.5]) });
  });

  it.each(METHODS.map(({ name }) => name).filter((name) => name !== 'auto'))(
    'holds the points of %s',
    async (method) => {
      const { x } = await solve({ ...capped, start: [5, 5, 5] }, { method, stop: { cycles: 30 } });
      expect(x[0]).toBeLessThanOrEqual(1);
      expect(x[0] + x[1] + x[2]).toBeLessThanOrEqual(3 + 1e-14);
    },
  );

  it('may be empty, or hold one', async () => {
    expect((await solve(nearest([9, 3, 2], []), auto)).x).toEqual(near([9, 3, 2]));
    expect((await solve(nearest([3, 3, 3], [budget]), auto)).x).toEqual(near([1, 1, 1]));
  });

  it('joins two balls, whose lens ends where their circles cross', async () => {
    const balls = [-3, 3].map((x) => ({ type: 'ball', center: [x, 0], radius: 5 }));
    expect(await solve(nearest([0, 20], balls), { method: 'auto', stop: { gap: 1e-10 } })).toMatchObject({
      status: 'optimal',
      x: near([0, 4], 4),
    });
  });

  it('bounds a formula, which can then be proved', async () => {
    // Delays of three queues under a budget: by the KKT conditions, x = λ + t·√(λ/c) for one t.
    const [load, cost] = [
      [0.15, 0.3, 0.1],
      [1, 2, 3],
    ];
    const spare = 2 - load.reduce((sum, l, j) => sum + l * cost[j], 0);
    const optimum = load.reduce((sum, l, j) => sum + Math.sqrt(l * cost[j]), 0) ** 2 / spare;
    const run = await solve({
      objective: [formula('0.15/(x1-0.15) + 0.3/(x2-0.3) + 0.1/(x3-0.1)')],
      constraint: [
        { type: 'halfspace', normal: cost, offset: 2 },
        { type: 'box', lower: load.map((l) => l + 0.001) },
      ],
    });
    expect(run).toMatchObject({ status: 'optimal', objective: expect.closeTo(optimum, 5) });
    expect(run.bound).toBeLessThanOrEqual(optimum + 1e-12);
  });

  it('names just the constraints that clash', async () => {
    const { message, path } = await refusal(
      nearest(
        [0, 0, 0],
        [{ type: 'ball', radius: 100 }, budget, { type: 'box', upper: 50 }, { type: 'box', lower: 1.001 }],
      ),
    );
    expect(message).toContain('no point meets constraint[1] ("halfspace") and constraint[3] ("box") together');
    expect(path).toEqual(['constraint', 3]);
  });

  it.each([
    [
      [
        { type: 'box', upper: 1 },
        { type: 'box', lower: 2 },
      ],
    ],
    [[{ type: 'simplex' }, { type: 'box', upper: 0.33 }]],
    [
      [
        { type: 'ball', radius: 1 },
        { type: 'ball', center: [2.01, 0, 0], radius: 1 },
      ],
    ],
    [
      [
        { type: 'l1Ball', radius: 1 },
        { type: 'affine', A: [[1, 1, 0]], b: [1.00001] },
      ],
    ],
  ])('is refused if it is empty: %j', async (constraint) => {
    expect((await refusal(nearest([0, 0, 0], constraint))).message).toMatch(/empty.*constraint\[0\].*constraint\[1\]/);
  });

  it('may leave a single point', async () => {
    const run = await solve(nearest([5, -2, 0], [budget, { type: 'box', lower: 1 }]));
    expect(run).toMatchObject({ status: 'optimal', x: near([1, 1, 1], 8) });
  });

  it('is refused for multipliers, unless it is of boxes', async () => {
    const objective = [{ type: 'assignmentDual', data: { generate: 'assignment', agents: 3, jobs: 6 } }];
    expect((await refusal({ objective, constraint: [{ type: 'box', upper: 5 }, budget] })).path).toEqual([
      'constraint',
      1,
      'type',
    ]);
    const { problem } = await load({
      objective,
      constraint: [
        { type: 'box', upper: 5 },
        { type: 'box', upper: 2, on: [2] },
      ],
    });
    expect([...problem.set.lower, ...problem.set.upper]).toEqual([0, 0, 0, 5, 2, 5]);
  });
});

describe('on', () => {
  it.each([
    [{ type: 'box', upper: [1, 2], on: ['x3', 1] }, [2, 4, 1]],
    [{ type: 'simplex', on: [1, 2] }, [0, 1, 5]],
    [{ type: 'ball', radius: 2.5, on: [1, 2] }, [1.5, 2, 5]],
    [{ type: 'l1Ball', radius: 3, center: [5, 0], on: [3, 2] }, [3, 3, 5]],
    [{ type: 'affine', A: [[1, -1]], b: [0], on: [1, 3] }, [4, 4, 4]],
  ])('holds the variables that it lists, in its order: %j', async (constraint, x) => {
    const run = await solve(nearest([3, 4, 5], constraint), { method: 'auto', stop: { gap: 1e-10 } });
    expect(run).toMatchObject({ status: 'optimal', x: near(x, 4) });
  });

  it.each([
    [{ type: 'nonnegative', on: ['x4'] }, /x4/],
    [{ type: 'nonnegative', on: [1, 'x1'] }, /listed twice/],
    [{ type: 'box', lower: [0, 0, 0], on: [1, 2] }, /3 entries, but "on" covers 2/],
  ])('refuses %j', async (constraint, message) => {
    expect((await refusal(nearest([3, 4, 5], constraint))).message).toMatch(message);
  });
});

describe('a constraint and the intercept', () => {
  /** The line y = 2x + intercept, fitted with nothing negative. */
  async function fit(intercept: number, more = {}) {
    const folder = tempFolder({ 'line.csv': `x,y\n${[1, 2, 3].map((x) => `${x},${2 * x + intercept}`).join('\n')}\n` });
    const objective = [{ type: 'squared', data: 'line.csv', target: 'y', intercept: true }];
    const solver = new Solver(
      await load({ objective, constraint: { type: 'nonnegative', ...more }, runs: [auto] }, folder),
    );
    const result = await solver.solve();
    await solver.close();
    return { x: result.runs[0].x, warnings: result.problem.warnings.join() };
  }

  it('warns where it ends up holding it', async () => {
    expect((await fit(-3)).warnings).toContain('add "on": "coefficients"');
  });

  it('is silent where it does not, or is meant to', async () => {
    expect((await fit(3)).warnings).toBe('');
    expect((await fit(-3, { on: ['x', 'intercept'] })).warnings).toBe('');
  });

  it('leaves it free on "coefficients"', async () => {
    expect(await fit(-3, { on: 'coefficients' })).toEqual({ x: near([2, -3], 4), warnings: '' });
  });
});

it('proves a solution where an equation pins a variable to its bound', async () => {
  const run = await solve({
    objective: [
      {
        type: 'logistic',
        data: {
          A: [
            [1, 1],
            [-2, 1],
            [0.5, 1],
            [1, 1],
          ],
          b: [1, 1, -1, -1],
        },
      },
    ],
    constraint: [
      { type: 'box', lower: [0.1 / 0.7, null] },
      { type: 'affine', A: [[0.7]], b: [0.1], on: [1] },
      { type: 'l1Ball', radius: 3 },
    ],
  });
  expect(run.status).toBe('optimal');
  expect(run.x[0]).toBeCloseTo(1 / 7, 12);
});

it('proves a Poisson fit whose constraint makes the first value enormous', async () => {
  // The rows predict t, 2t and 3t for t = 1000·x1, and counts of 2, 4 and 8 give t = log 2.
  const data = {
    A: [
      [1000, 0],
      [2000, 0],
      [3000, 0],
      [0, 0],
    ],
    b: [2, 4, 8, 0],
  };
  const run = await solve({
    objective: [{ type: 'poisson', data }],
    constraint: { type: 'linear', A: [[1, 1]], lower: 0.1 },
  });
  expect(run).toMatchObject({ status: 'optimal', objective: expect.closeTo(1, 5) });
  expect(1000 * run.x[0]).toBeCloseTo(Math.LN2, 3);
});
