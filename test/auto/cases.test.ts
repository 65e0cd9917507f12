import { describe, expect, it } from 'vitest';
import type { Problem } from '../../src/core/problem';
import { Random } from '../../src/core/random';
import { taskOn, type Task } from '../../src/kernels/team';
import { loadProblem } from '../../src/problem/load';
import { Builder } from '../support/problems';
import { randomProblem } from './random';
import { boundOverBox, highsOptimum } from './references';
import { auto, expectProven } from './solve';

const load = (value: object) => loadProblem({ folder: '.', value }, { modules: 'untrusted' });
const solve = async (value: object, stop = {}) => {
  const { problem, arena } = await load(value);
  return auto(problem, arena, stop);
};
const noise = (count: number, seed: number) => {
  const random = new Random(seed);
  return Array.from({ length: count }, () => random.normal());
};

describe('closed forms', () => {
  it.each([
    { type: 'absolute', data: { A: [[1], [1], [1], [1], [1]], b: [0, 0, 0, 10, 20] } },
    { type: 'distance', data: { points: [[0], [0], [0], [10], [20]] } },
  ])('the median of 0, 0, 0, 10, 20 is 0, as $type', async (term) => {
    expect(await solve({ objective: [term], start: 7 })).toMatchObject({ status: 'optimal', objective: 30, x: [0] });
  });

  it('a point with most of the weight is the Fermat-Weber point', async () => {
    const data = {
      points: [
        [1.5, 2.5],
        [4.5, 6.5],
        [1.5, -9.5],
      ],
      weights: [3, 1, 1],
    };
    expect(await solve({ objective: [{ type: 'distance', data }] })).toMatchObject({
      status: 'optimal',
      objective: 17,
      x: [1.5, 2.5],
    });
  });

  it('the corners of an equilateral triangle are √3 from its centre in all', async () => {
    const points = [
      [0, 0],
      [1, 0],
      [0.5, Math.sqrt(0.75)],
    ];
    expectProven(await solve({ objective: [{ type: 'distance', data: { points } }] }), Math.sqrt(3), 1e-15);
  });

  it('a logistic intercept is the log of the odds', async () => {
    const run = await solve({ objective: [{ type: 'logistic', data: { A: [[1], [1], [1], [1]], b: [1, 1, 1, -1] } }] });
    expectProven(run, 4 * Math.log(4) - 3 * Math.log(3), 1e-15);
    expect(run.x[0]).toBeCloseTo(Math.log(3), 6);
  });

  it('a lasso with orthonormal columns thresholds its targets, to exact zeros', async () => {
    const data = {
      A: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      b: [3, 0.5, -0.9],
    };
    const { x } = await solve({ objective: [{ type: 'squared', data }, { type: 'l1' }] });
    expect(x).toEqual([expect.closeTo(2, 8), 0, 0]);
  });

  it('regularisers need no data', async () => {
    const objective = [
      { type: 'l1', center: [1, 5] },
      { type: 'l2Squared', center: [1.2, 0] },
    ];
    expectProven(await solve({ objective }), 0.04 + 4.75, 1e-14);
    expect(await solve({ objective: objective.slice(0, 1) })).toMatchObject({
      status: 'optimal',
      objective: 0,
      x: [1, 5],
    });
  });

  it.each([
    { type: 'ball', center: [1, 2], radius: 0 },
    { type: 'l1Ball', center: [1, 2], radius: 0 },
    { type: 'box', lower: [1, 2], upper: [1, 2] },
    {
      type: 'affine',
      A: [
        [1, 1],
        [1, -1],
      ],
      b: [3, -1],
    },
  ])('a set of one point: $type', async (constraint) => {
    expectProven(await solve({ objective: [{ type: 'distance', data: { points: [[4, 6]] } }], constraint }), 5, 1e-14);
  });
});

describe('rounding', () => {
  const b = noise(60, 1);

  it.each(['squared', 'absolute', 'huber'] as const)(
    'timestamps beside an intercept fit as their offsets do: %s',
    async (loss) => {
      const build = new Builder(2);
      const problemAt = (epoch: number) =>
        build.problem([
          build.loss(
            loss,
            b.map((_, i) => [epoch + 60 * i, 1]),
            b.map((entry, i) => entry + i / 10),
            { parameter: 1 },
          ),
        ]);
      const optimum = (await auto(problemAt(0), build.arena, { gap: 1e-11 })).objective!;
      expectProven(await auto(problemAt(1.7e9), build.arena), optimum, 1e-8 * optimum);
    },
  );

  it.each([20, 27, 33, 40])('a column that differs from another by 2⁻%d is not taken for a copy', async (bits) => {
    const build = new Builder(2);
    // Small integers make the sum exact, so that both problems have the same optimum.
    const [first, second] = [2, 3].map((seed) => noise(60, seed).map((entry) => Math.round(4 * entry)));
    const targets = b.map((entry, i) => entry + second[i]);
    const problemOf = (rows: number[][]) => build.problem([build.loss('absolute', rows, targets)]);
    const optimum = highsOptimum(problemOf(first.map((entry, i) => [entry, second[i]])))!;
    const run = await auto(problemOf(first.map((entry, i) => [entry, entry + second[i] / 2 ** bits])), build.arena);
    expect(run.bound).toBeLessThanOrEqual(optimum);
    expect(run.objective).toBeLessThan(1.01 * optimum);
    expect(run.status).toBe(
      bits <= 20 ? 'optimal' : run.objective! - run.bound! <= 1e-6 * optimum ? 'optimal' : 'stalled',
    );
  });

  it.each([1e-9, 1, 1e9])(
    'an exact fit is optimal, with a floor that scales with targets of size %d',
    async (targetScale) => {
      for (const term of ['squared', 'absolute'] as const) {
        const { problem, arena } = randomProblem(1, {
          terms: [term],
          regulariser: 'none',
          set: 'free',
          rows: 30,
          variables: 4,
          exactFit: true,
          targetScale,
        });
        const run = await auto(problem, arena, { gap: 1e-9 });
        expect(run).toMatchObject({ status: 'optimal', bound: 0 });
        expect(run.objective).toBeLessThan((1e-11 * targetScale) ** (term === 'squared' ? 2 : 1));
      }
    },
  );
});

describe('slopes that can only be 0', () => {
  const [first, second] = [noise(80, 5), noise(80, 6)];
  // The second column is that of one row alone.
  const rows = first.map((entry, i) => [entry, Number(i === 7), 1]);

  it.each(['absolute', 'hinge'] as const)(
    '%s is proven without a set, and in a box too wide to matter',
    async (loss) => {
      const build = new Builder(3);
      const terms = [build.loss(loss, rows, loss === 'hinge' ? second.map(Math.sign) : second)];
      const optimum = highsOptimum(build.problem(terms))!;
      for (const set of [undefined, build.box(-1e12, 1e12)]) {
        expectProven(await auto(build.problem(terms, set), build.arena), optimum, 1e-9 * optimum);
      }
    },
  );
});

describe('endings', () => {
  it('separable classes stall, with advice', async () => {
    const run = await solve({
      objective: [
        {
          type: 'logistic',
          data: {
            A: [
              [1, 2],
              [2, 1],
              [-1, -1],
            ],
            b: [1, 1, -1],
          },
        },
      ],
    });
    expect(run).toMatchObject({
      status: 'stalled',
      bound: 0,
      message: expect.stringMatching(/separates the classes.*l2Squared/),
    });
    expect(run.objective).toBeLessThan(1e-10);
  });

  it('a gap below the rounding error stalls, and keeps its bound', async () => {
    const run = await solve(
      { objective: [{ type: 'squared', data: { A: [[1], [1], [1]], b: [0.1, 0.2, 0.6] } }] },
      { gap: 1e-18 },
    );
    expect(run).toMatchObject({
      status: 'stalled',
      bound: expect.closeTo(0.07, 12),
      message: expect.stringMatching(/stop\.gap/),
    });
  });

  it.each([3, 3000])('an infeasible original of %d blocks is unbounded', async (count) => {
    const build = new Builder(2);
    const blocks = noise(count, 4).map((cost) => [
      { cost, uses: [2, 0] },
      { cost: 1, uses: [0, 3] },
    ]);
    const run = await auto(build.problem([build.choices(blocks, [count, 1.45 * count])], build.box(0)), build.arena);
    expect(run).toMatchObject({ status: 'unbounded', message: expect.stringMatching(/infeasible/) });
  });

  it('so is one whose excess costs more than an l1 term takes back', async () => {
    const build = new Builder(1);
    const problemWith = (weight: number) =>
      build.problem(
        [build.choices([[{ cost: 1, uses: [3] }]], [1]), build.regulariser('l1', { weight })],
        build.box(0),
      );
    expect((await auto(problemWith(1.9), build.arena)).status).toBe('unbounded');
    expectProven(await auto(problemWith(2.1), build.arena), -1, 1e-15);
  });
});

describe('large problems', () => {
  const regression = { generate: 'regression', rows: 20_000, variables: 12, correlation: 0.9, scaleRange: 1e4 };
  const wide = { generate: 'classification', rows: 1800, variables: 1700, nonzeros: 8 };
  const confirmed = async (objective: object[]) => {
    const { problem, arena } = await load({ objective });
    const run = await auto(problem, arena);
    expect(run.status).toBe('optimal');
    expect(boundOverBox(problem, run.certificate!, 1e3)).toBeGreaterThan(run.objective! * (1 - 1.1e-6));
  };

  it('a tall lasso, collapsed on a sample of its rows', () =>
    confirmed([
      { type: 'squared', data: { ...regression, rows: 10_000, variables: 50, scaleRange: 10 }, intercept: true },
      { type: 'l1', weight: 300 },
    ]));

  it('a wide support vector machine, by incremental steps alone', () =>
    confirmed([
      { type: 'hinge', data: wide, intercept: true },
      { type: 'l2Squared', weight: 2 },
    ]));

  it('a wide linear programme, with conjugate gradients', () =>
    confirmed([
      { type: 'hinge', data: wide },
      { type: 'l1', weight: 2 },
    ]));

  it('the result depends neither on the start nor on how threads share the parts', async () => {
    const { problem, arena } = await load({
      objective: [{ type: 'quantile', tau: 0.3, data: { ...regression, rows: 50_000 } }],
    });
    const run = (task: Task, parts: number, ...args: number[]) => {
      for (let part = parts - 1; part >= 0; part--) taskOn(arena, task)(part, ...args);
    };
    const elsewhere: Problem = { ...problem, start: arena.f64(12).fill(1e9) };
    const { x, bound } = await auto(problem, arena);
    expect(await auto(elsewhere, arena, {}, { team: { size: 2, run } })).toMatchObject({ status: 'optimal', x, bound });
  });

  it('working memory is given back, also after an interruption', async () => {
    const { problem, arena } = await load({ objective: [{ type: 'absolute', data: regression }] });
    const firstFree = () => {
      const probe = arena.f64(5e6);
      arena.free(probe);
      return probe.byteOffset;
    };
    const before = firstFree();
    expect((await auto(problem, arena, { cycles: 2 })).status).toBe('cycleLimit');
    expect((await auto(problem, arena)).status).toBe('optimal');
    expect(firstFree()).toBe(before);
  });
});
