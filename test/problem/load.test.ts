import { describe, expect, it } from 'vitest';
import { LOSSES, REGULARISERS } from '../../src/core/functions';
import { problemJsonSchema } from '../../src/problem/json-schema';
import { loadProblem } from '../../src/problem/load';
import { parseProblem } from '../../src/problem/parse';
import { planRuns } from '../../src/problem/plans';
import { solveAll } from '../methods/support';
import { folder, load, write } from './support';

const data = {
  A: [
    [1, 2],
    [3, 4],
  ],
  b: [1, 2],
};
const fit = { type: 'absolute', data };
const firstTerm = async (term) => (await load({ objective: [term] })).problem.terms[0];

describe('loading', () => {
  it('allows comments, trailing commas and a byte-order mark', async () => {
    const { summary } = await load('\uFEFF// note\r\n{ "objective": [{ "type": "l1", "center": [1, 2,], },], }');
    expect(summary).toMatchObject({ variables: 2, components: 1, variableNames: ['x1', 'x2'] });
  });

  it('adds an intercept last, pads the terms that have none, and keeps regularisers off it', async () => {
    const { problem } = await load({ objective: [{ ...fit, intercept: true }, fit, { type: 'l1', center: 5 }] });
    expect(problem.variableNames).toEqual(['x1', 'x2', 'intercept']);
    expect([...problem.terms[0].matrix.values]).toEqual([1, 2, 1, 3, 4, 1]);
    expect([...problem.terms[1].matrix.values]).toEqual([1, 2, 0, 3, 4, 0]);
    expect(problem.terms[2]).toMatchObject({ covered: 2, center: Float64Array.of(5, 5, 0), step: 'proximal' });
  });

  it('lines up LIBSVM files of unequal width', async () => {
    const files = [write('narrow', '1 1:5\n2 2:6\n'), write('wide', '1 1:7 4:8\n2 2:9\n')];
    const { problem } = await load({ objective: files.map((data) => ({ type: 'squared', data, intercept: true })) });
    expect(problem.variables).toBe(5);
    expect([...problem.terms[0].matrix.indices]).toEqual([0, 4, 1, 4]);
  });

  it.each([[[0, 1]], [[1, 2]], [[-1, 1]], [[9, 10]], [['B', 'M']], [[false, true]]])(
    'takes %j as −1 and +1',
    async (b) => {
      expect([...(await firstTerm({ type: 'hinge', data: { ...data, b: b.toReversed() } })).targets]).toEqual([1, -1]);
    },
  );

  it('drops a row whose features or whose target in a second file are missing', async () => {
    const term = {
      type: 'squared',
      data: write('a.csv', 'p,q,w\n1,2,1\nNA,4,2\n5,6,3\n7,8,4\n'),
      targetData: write('b.csv', 'y\n10\n20\nNA\n40\n'),
      weights: 'w',
      missing: 'drop',
    };
    const { problem, summary } = await load({ objective: [term] });
    const [{ matrix, targets, weights }] = problem.terms;
    expect([[...matrix.values], [...targets], [...weights]]).toEqual([
      [1, 2, 7, 8],
      [10, 40],
      [1, 4],
    ]);
    expect(summary.data[0]).toMatchObject({ rows: 2, dropped: 2 });
  });

  it('takes typed arrays, flat or compressed', async () => {
    const matrixOf = async (A) => {
      const value = { objective: [{ type: 'squared', intercept: true, data: { A, b: Float32Array.of(1, 2) } }] };
      return (await loadProblem({ value, folder }, { modules: 'run' })).problem.terms[0].matrix;
    };
    expect([...(await matrixOf({ columns: 2, values: Int32Array.of(1, 2, 3, 4) })).values]).toEqual([1, 2, 1, 3, 4, 1]);
    const { starts, indices, values } = await matrixOf({
      columns: 3,
      starts: [0, 0, 2],
      indices: [0, 2],
      values: [7, 8],
    });
    expect([[...starts], [...indices], [...values]]).toEqual([
      [0, 1, 4],
      [3, 0, 2, 3],
      [1, 7, 8, 1],
    ]);
  });

  it('keeps one of two equal equations', async () => {
    const { problem } = await load({
      objective: [fit],
      constraint: {
        type: 'affine',
        A: [
          [3, 4],
          [6, 8],
        ],
        b: [5, 10],
      },
    });
    expect(problem.set.limits.flatMap(({ matrix, targets }) => [...matrix.values, ...targets])).toEqual(
      [0.6, 0.8, 1].map((v) => expect.closeTo(v, 14)),
    );
  });

  it('gives regularisers that tell no size one variable, and says so', async () => {
    const { summary } = await load({ objective: [{ type: 'l2Squared', weight: 10 }], start: 1 });
    expect(summary).toMatchObject({ variables: 1, warnings: [expect.stringContaining('so there is one')] });
  });

  it.each([1e-170, 1e170])('projects onto a halfspace whose normal has entries of %d', async (size) => {
    const constraint = { type: 'halfspace', normal: [size, size], offset: size };
    const runs = [{ method: 'classic', stop: { cycles: 0 } }];
    const [{ x }] = await solveAll({ objective: [{ type: 'l1' }], constraint, start: [1, 2], runs });
    expect(x).toEqual([expect.closeTo(0, 12), expect.closeTo(1, 12)]);
  });

  it('warns of a forgotten resource and of blocks that look like slips, and joins Unicode forms', async () => {
    const rows = ['Pré,1,2,3,x', 'Pre\u0301,2,1,3,y', 'Mill,4,5,6,x', 'mill,5,4,6,y'];
    const data = write('choices.csv', ['block,value,budget,staff,note', ...rows].join('\n'));
    const resources = [{ name: 'budget', atMost: 20 }];
    const { summary } = await load({ objective: [{ type: 'lagrangianDual', data, resources }] });
    expect(summary.components).toBe(3);
    expect(summary.warnings).toEqual([
      expect.stringContaining('"staff" is not used'),
      expect.stringContaining('"Mill" has one choice'),
      expect.stringContaining('"Mill" and "mill"'),
    ]);
  });

  it('hashes the order of named variables, which gives a formula its meaning', async () => {
    const hashOf = async (variables) =>
      (await load({ objective: [{ type: 'formula', f: 'a^2 + 2*b^2' }], variables })).hash;
    expect(await hashOf(['a', 'b'])).not.toBe(await hashOf(['b', 'a']));
  });

  it('takes f* from x*', async () => {
    expect((await load({ objective: [fit], optimum: { point: [1, 1] } })).summary.optimum.value).toBe(2 + 5);
  });

  it('warns of an x* outside the constraint', async () => {
    const { summary } = await load({ objective: [fit], constraint: { type: 'ball' }, optimum: { point: [3, 4] } });
    expect(summary.warnings).toEqual([expect.stringMatching(/lies 4.0 outside the constraint/)]);
  });

  it('warns of unequal scales, and only then', async () => {
    const warnings = async (A) => (await load({ objective: [{ ...fit, data: { A, b: [0] } }] })).summary.warnings;
    expect(await warnings([[1, 0, 5e4]])).toEqual([expect.stringMatching(/x3 about 50000, x1 about 1/)]);
    expect(await warnings([[1, 0, 50]])).toEqual([]);
    const sparse = { generate: 'classification', rows: 2000, variables: 50_000, nonzeros: 10 };
    expect((await load({ objective: [{ type: 'hinge', data: sparse }] })).summary.warnings).toEqual([]);
  });

  it('writes the objective with every half and weight', async () => {
    const objective = [
      { ...fit, type: 'squared', weight: 2, intercept: true },
      { type: 'l2Squared', weight: 1e-8, center: -1 },
    ];
    const { summary } = await load({ objective, constraint: { type: 'box', lower: -1, upper: [1, 2, 3] } });
    expect(summary.formula.text).toBe('minimise 2 Σᵢ ½(⟨aᵢ, x⟩ + x₀ − bᵢ)² + 1e-8 ‖x + 1‖₂² subject to −1 ≤ x ≤ u');
  });

  it('hashes what defines the problem, and nothing else', async () => {
    const hashOf = async (rows, more = {}) =>
      (await load({ objective: [{ type: 'absolute', data: write('h.csv', rows), target: 'y' }], ...more })).hash;
    const original = await hashOf('x,y\n1,2\n');
    expect(await hashOf('x,y\n1,2\n', { stop: { cycles: 3 }, runs: [{ method: 'auto' }] })).toBe(original);
    expect(await hashOf('x,y\n1,3\n')).not.toBe(original);
    expect(await hashOf('x,y\n1,2\n', { constraint: { type: 'nonnegative' } })).not.toBe(original);
  });
});

describe('generators', () => {
  it.each([
    ['squared', { generate: 'experiment' }],
    ['absolute', { generate: 'regression', correlation: 0.5, scaleRange: 10 }],
    ['hinge', { generate: 'classification', nonzeros: 3 }],
    ['distance', { generate: 'points' }],
    ['assignmentDual', { generate: 'assignment' }],
    ['setCoverDual', { generate: 'cover' }],
    ['lagrangianDual', { generate: 'choices' }],
  ])('give %s the same data for the same seed only', async (type, data) => {
    const valuesOf = async (seed) => {
      const { matrix, points, costs } = await firstTerm({ type, data: { ...data, seed } });
      return [...((matrix ?? points)?.values ?? costs)];
    };
    expect(await valuesOf(4)).toEqual(await valuesOf(4));
    expect(await valuesOf(4)).not.toEqual(await valuesOf(5));
  });

  it('give the experiment as many components as it asks for', async () => {
    const data = { generate: 'experiment', components: 7 };
    expect((await load({ objective: [{ type: 'squared', data }] })).summary.components).toBe(7);
    expect((await load({ objective: [{ type: 'squared', data, rowsPerComponent: 1 }] })).summary.components).toBe(21);
  });

  it('make the experiment fit its solution, with entries across the range', async () => {
    const data = { generate: 'experiment', variables: 2, range: 10, solution: [2, -1] };
    const { matrix, targets } = await firstTerm({ type: 'squared', data });
    expect([...targets]).toEqual(
      Array.from({ length: 300 }, (_, i) => 2 * matrix.values[2 * i] - matrix.values[2 * i + 1]),
    );
    expect([Math.min(...matrix.values), Math.max(...matrix.values)].map(Math.round)).toEqual([-10, 10]);
  });
});

describe('runs', () => {
  const plans = (runs, select?) =>
    planRuns(parseProblem({ value: { objective: [fit], stop: { cycles: 9 }, runs }, folder }), select);
  const names = (runs, select?) => plans(runs, select).map(({ name }) => name);

  it('are classic, incremental and auto by default', () => {
    expect(names(undefined)).toEqual(['classic', 'incremental', 'auto']);
  });

  it('expand sweeps in order, and repeats by seed', () => {
    const step = { rule: 'diminishing', scale: [2, 1], power: 0.5 };
    expect(
      plans([{ method: 'incremental', order: 'random', seed: 7, repeats: 2, step, stop: { gap: 0.1 } }]),
    ).toMatchObject(
      [
        [2, 7],
        [2, 8],
        [1, 7],
        [1, 8],
      ].map(([scale, seed], index) => ({
        index,
        seed,
        name: `incremental scale=${scale} seed=${seed}`,
        group: `incremental scale=${scale}`,
        step: { scale, power: 0.5 },
        stop: { cycles: 9, gap: 0.1 },
      })),
    );
  });

  it('are named by what tells them apart', () => {
    const runs = [{ method: 'proximal' }, { method: 'proximal', order: 'shuffled' }, { method: 'proximal' }];
    expect(names(runs)).toEqual(['proximal', 'proximal shuffled', 'proximal (2)']);
  });

  it('are selected by method, with defaults for one that is not listed', () => {
    const runs = [{ method: 'classic', name: 'mine' }, { method: 'proximal' }];
    expect(names(runs, { methods: ['auto', 'classic'] })).toEqual(['mine', 'auto']);
    expect(names(runs, { entry: 1 })).toEqual(['proximal']);
  });
});

it('the JSON Schema asks only for the objective, and describes every key of it', () => {
  const { required, properties } = problemJsonSchema();
  expect(required).toEqual(['objective']);
  const terms = properties.objective.items.oneOf ?? properties.objective.items.anyOf;
  expect(terms).toHaveLength(LOSSES.length + REGULARISERS.length + 6);
  const bare = terms.flatMap((term) => Object.keys(term.properties).filter((key) => !term.properties[key].description));
  expect(bare).toEqual([]);
});
