import { describe, expect, it } from 'vitest';
import { Solver } from '../../src/runner/solver';
import { tempFolder } from '../runner/support';
import { load, refusal, solve } from '../support/oracles';
import { seeded } from '../support/problems';

const auto = { method: 'auto', stop: { gap: 1e-12 } };
const near = (values: ArrayLike<number>, digits = 6) => Array.from(values, (value) => expect.closeTo(value, digits));

const CSV = 'age,colour,size,y\n1,red,4,2\n2,blue,1,1\n4,green,0,7\n3,red,2,4\n6,blue,9,3\n5,green,3,8\n';
const fit = { type: 'squared', data: 'table.csv', target: 'y', intercept: true };
const withTable = (...regularisers: object[]) =>
  [{ objective: [fit, ...regularisers] }, tempFolder({ 'table.csv': CSV })] as const;

describe('factors', () => {
  // On the identity, each variable is its target, shrunk by its own weight.
  const identity = {
    type: 'squared',
    data: {
      A: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      b: [4, 4, 4],
    },
  };

  it.each([
    ['l1', [4, 3, 0]],
    ['l2Squared', [4, 4 / 3, 4 / 11]],
  ])('multiply the part of each variable in %s', async (type, x) => {
    expect((await solve({ objective: [identity, { type, factors: [0, 1, 5] }] }, auto)).x).toEqual(near(x));
  });

  it.each([
    [{ age: 0 }, [0, 1, 1, 1, 0]],
    [{ colour: 2, '4': 3 }, [1, 2, 2, 3, 0]],
    [{ 'Colour=red': 0.5, intercept: 0 }, [1, 1, 0.5, 1, 0]],
    [
      [1, 2, 3, 4],
      [1, 2, 3, 4, 0],
    ],
    [
      [1, 2, 3, 4, 5],
      [1, 2, 3, 4, 0],
    ],
  ])('are found from %j', async (factors, expected) => {
    const { problem } = await load(...withTable({ type: 'l1', factors }));
    expect(problem.variableNames).toEqual(['age', 'colour=green', 'colour=red', 'size', 'intercept']);
    expect([...problem.terms[1].factors]).toEqual(expected);
  });

  it.each([
    [{ agee: 0 }, /Unknown variable "agee". Did you mean "age"/],
    [{ '9': 0 }, /no variable 9.*from 1 to 5/],
    [{ intercept: 1 }, /never regularised/],
    [{ colour: 2, 'colour=red': 3 }, /"colour" gives "colour=red" another factor/],
    [[1, 2], /2 entries, but the term covers 4/],
    [[1, -2, 1, 1], /0 or more/],
    [{ age: -1 }, /at least 0/],
  ])('refuse %j', async (factors, message) => {
    const issue = await refusal(...withTable({ type: 'l1', factors }));
    expect(issue.message).toMatch(message);
    expect(issue.path.slice(0, 3)).toEqual(['objective', 1, 'factors']);
  });
});

describe('standardize', () => {
  const random = seeded(4);
  const sizes = [1e3, 1, 1e-3];
  const A = random.matrix(30, 3).map((row) => row.map((entry, j) => (entry < -0.2 ? 0 : sizes[j] * (entry + 2))));
  const b = A.map((row) => row[0] / 1e3 - 500 * row[2] + random.next());
  const weights = random.vector(30, -0.5, 2).map((weight) => Math.max(0, weight));
  const mean = (values: number[]) =>
    values.reduce((sum, value, i) => sum + weights[i] * value, 0) / weights.reduce((a, b) => a + b);
  const deviations = sizes
    .map((_, j) => A.map((row) => row[j]))
    .map((column) => Math.sqrt(mean(column.map((entry) => (entry - mean(column)) ** 2))));
  const starts = A.reduce((list, row) => [...list, list.at(-1)! + row.filter(Boolean).length], [0]);
  const sparse = {
    columns: 3,
    starts,
    values: A.flat().filter(Boolean),
    indices: A.flatMap((row) => [0, 1, 2].filter((j) => row[j])),
  };
  const problemOf = (rows: unknown, regulariser: object, given: number[] | null = weights) => ({
    objective: [{ type: 'squared', data: { A: rows, b, weights: given ?? undefined }, intercept: true }, regulariser],
  });

  it.each(['l1', 'l2Squared'])(
    'fits %s as on columns divided by their deviations, in the units given',
    async (type) => {
      const divided = A.map((row) => row.map((entry, j) => entry / deviations[j]));
      const expected = await solve(problemOf(divided, { type, weight: 2 }), auto);
      for (const rows of [A, sparse]) {
        const run = await solve(problemOf(rows, { type, weight: 2, standardize: true }), auto);
        expect(run.objective).toBeCloseTo(expected.objective!, 9);
        expect(run.x.map((entry, j) => entry * (deviations[j] ?? 1))).toEqual(near(expected.x, 5));
      }
    },
  );

  it('follows the row weights of a later solve', async () => {
    const regulariser = { type: 'l1', weight: 2, standardize: true };
    const solver = new Solver(await load({ ...problemOf(A, regulariser, null), runs: [auto] }));
    const { runs } = await solver.solveAgain({ objective: [{ rowWeights: weights }] });
    await solver.close();
    expect(runs[0].objective).toBeCloseTo((await solve(problemOf(A, regulariser), auto)).objective!, 9);
  });

  it('gives a constant column a deviation of exactly 0, and one with an offset its own', async () => {
    const rows = [0, 1, 2].map((i) => [0.1, 1e15 + 2 * i]);
    const { problem } = await load({
      objective: [
        { type: 'squared', data: { A: rows, b: [1, 2, 3] } },
        { type: 'l1', standardize: true },
      ],
    });
    expect([...problem.terms[1].scales]).toEqual([0, Math.sqrt(8 / 3)]);
  });

  it('is refused without data, and on the loss, with the cure', async () => {
    expect((await refusal({ objective: [{ type: 'l1', standardize: true }] })).message).toMatch(
      /no columns to measure/,
    );
    expect((await refusal({ objective: [{ ...fit, standardize: true }] })).message).toMatch(
      /setting of a regulariser.*Move it/,
    );
  });
});

describe('groupL2', () => {
  const A = [0, 1, 2, 3, 4].map((i) => [0, 1, 2, 3, 4].map((j) => Number(i === j)));
  const identity = { type: 'squared', data: { A, b: [3, 0.6, 4, 0.8, 7] } };

  it('shrinks each group by its weight, to exactly 0 if it is shorter, and leaves other variables alone', async () => {
    const { x } = await solve({
      objective: [
        identity,
        {
          type: 'groupL2',
          groups: [
            [3, 1],
            ['x2', 'x4'],
          ],
          factors: [1, 0.75],
          weight: 2,
        },
      ],
    });
    expect(x).toEqual([expect.closeTo(1.8, 4), 0, expect.closeTo(2.4, 4), 0, expect.closeTo(7, 4)]);
  });

  it.each([
    [{}, [[0], [1, 2], [3]], [1, 1, 1, 1, 0]],
    [{ factors: [0, 2, 3] }, [[0], [1, 2], [3]], [0, 2, 2, 3, 0]],
    [{ groups: [['size', 'colour']], factors: { size: 2 } }, [[1, 2, 3]], [0, 2, 2, 2, 0]],
  ])('finds the groups of %j', async (settings, groups, factors) => {
    const { problem } = await load(...withTable({ type: 'groupL2', ...settings }));
    expect([problem.terms[1].groups, [...problem.terms[1].factors]]).toEqual([groups, factors]);
  });

  it.each([
    [{ groups: [['colour'], ['colour=red']] }, /"colour=red" is listed twice/],
    [{ groups: [['age', 'intercept']] }, /never regularised/],
    [{ factors: [1, 1] }, /2 entries, but there are 3 groups/],
    [{ groups: [['age']], factors: { size: 2 } }, /"size" is in no group/],
  ])('refuses %j', async (settings, message) => {
    expect((await refusal(...withTable({ type: 'groupL2', ...settings }))).message).toMatch(message);
  });

  it('is refused by name where one prox would hold groups that overlap', async () => {
    const objective = [
      identity,
      ...[
        [1, 2],
        [2, 3],
      ].map((group) => ({ type: 'groupL2', groups: [group], spread: true })),
    ];
    const issue = await refusal({ objective, runs: [{ method: 'proximal' }] });
    expect(issue.message).toMatch(
      /"proximal" cannot take the prox of this "groupL2" together with objective\[1\].*"x2"/,
    );
    expect((await solve({ objective })).status).toBe('optimal');
  });
});

it('points from a list of weights to factors', async () => {
  expect((await refusal({ objective: [{ type: 'l1', weight: [1, 2] }] })).message).toContain('"factors"');
});
