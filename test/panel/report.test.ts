import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { LossTerm, Problem, Term } from '../../src/core/problem';
import { drawPicture } from '../../src/core/report/picture';
import { residualsAt } from '../../src/core/report/residuals';
import type { Picture } from '../../src/core/result';
import { Arena } from '../../src/kernels/arena';
import { Builder, type PlainSet } from '../support/problems';
import { makeRun, series } from './results';

const arena = new Arena();
const common = { weight: 1, step: 'subgradient', weights: null, rowsPerComponent: 1 } as const;
const dense = (rows: number[][]) =>
  ({ kind: 'dense', rows: rows.length, columns: rows[0].length, values: arena.copy(rows.flat()) }) as const;
const absolute = (rows: number[][], targets: number[]): LossTerm => {
  return { ...common, kind: 'loss', loss: 'absolute', parameter: 0, matrix: dense(rows), targets: arena.copy(targets) };
};
const problemOf = (
  term: Term,
  { set = { kind: 'free' }, ...more }: Omit<Partial<Problem>, 'set'> & { set?: PlainSet } = {},
): Problem => {
  const base = { variables: 2, variableNames: ['a', 'b'], start: arena.f64(2), optimum: {} };
  return { ...base, sense: 'min', terms: [term], set: new Builder(2, arena).set(set), ...more };
};

/** The largest relative difference between the picture and f. */
function misfit({ xRange, yRange, size, values }: Picture, f: (x: number, y: number) => number) {
  const at = ([low, high]: number[], cell: number) => low + ((high - low) * cell) / (size - 1);
  const exact = values.map((_, cell) => f(at(xRange, cell % size), at(yRange, Math.floor(cell / size))));
  return Math.max(...exact.map((value, cell) => Math.abs(values[cell]! - value) / (1 + Math.abs(value))));
}

describe('residuals', () => {
  it('have the quartiles that sorting gives', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 40 }), (targets) => {
        const [{ quartiles, sample }] = residualsAt(
          problemOf(
            absolute(
              targets.map(() => [1, 2]),
              targets,
            ),
          ),
          [3, -1],
        );
        const sorted = targets.map((target) => 1 - target).sort((a, b) => a - b);
        quartiles.forEach((quartile, index) => {
          const rank = (index * (sorted.length - 1)) / 4;
          expect(quartile).toBeCloseTo(
            sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1),
            12,
          );
        });
        expect(sample.residual).toEqual(targets.map((target) => 1 - target));
      }),
      { seed: 1 },
    );
  });

  it('sample 2,000 rows of a sparse term, numbered from 1', () => {
    const rows = 9000;
    const [starts, indices] = [Uint32Array.from(series(rows, (row) => row)), new Uint32Array(rows).fill(1)];
    const values = Float64Array.from(series(rows - 1, (row) => row + 1));
    const term = { ...absolute([[0, 0]], []), targets: new Float64Array(rows).fill(1) };
    term.matrix = { kind: 'sparse', rows, columns: 2, starts, indices, values };
    const [{ quartiles, sample }] = residualsAt(problemOf(term), [5, 2]);
    expect([quartiles[0], quartiles[2], quartiles[4], new Set(sample.row).size]).toEqual([1, 9000, 17_999, 2000]);
    expect(sample.fitted).toEqual(sample.row.map((row) => 2 * row));
  });

  it('are left out for a classifier, and where they overflow', () => {
    expect(residualsAt(problemOf({ ...absolute([[1, 1]], [1]), loss: 'hinge' }), [1, 1])).toEqual([]);
    expect(residualsAt(problemOf(absolute([[9, 9]], [1])), [1e308, 1e308])).toEqual([]);
  });
});

describe('the picture', () => {
  const cross = () =>
    absolute(
      [
        [1, 0],
        [0, 2],
      ],
      [1, 4],
    );
  const runs = [makeRun('classic', [5, 0])];

  it("holds f on a grid around the start and the answer, in the user's sign", () => {
    const picture = drawPicture(problemOf(cross(), { sense: 'max' }), arena, runs)!;
    expect(misfit(picture, (x, y) => -Math.abs(x - 1) - Math.abs(2 * y - 4))).toBeLessThan(1e-12);
    expect([picture.xRange[0] < 0, picture.xRange[1] > 1, picture.yRange[0] < 0, picture.yRange[1] > 2]).not.toContain(
      false,
    );
    expect([picture.feasible, picture.sampled]).toEqual([undefined, undefined]);
  });

  it('is not stretched by a path that blows up', () => {
    const path = {
      points: [
        [0, 0],
        [1e200, -1e200],
      ] as [number, number][],
      cycleStarts: [0, 1],
    };
    expect(drawPicture(problemOf(cross()), arena, [{ ...runs[0], path }])!.xRange[1]).toBeLessThan(10);
  });

  it.each<[PlainSet, number]>([
    [{ kind: 'ball', center: arena.copy([0, 1]), radius: 2 }, 4 * Math.PI],
    [{ kind: 'l1Ball', center: arena.copy([1, 1]), radius: 2 }, 8],
    [{ kind: 'box', lower: arena.copy([0, -1]), upper: arena.copy([2, 2]) }, 6],
  ])('outlines a $kind with the right area', (set, area) => {
    const outline = drawPicture(problemOf(cross(), { set }), arena, runs)!.feasible!;
    const twice = outline.reduce((sum, [x, y], at) => sum + outline.at(at - 1)![0] * y - outline.at(at - 1)![1] * x, 0);
    expect(twice / 2).toBeCloseTo(area, 1);
  });

  it('estimates a large term from a sample, even where the rows have a period', () => {
    const points = series(39_999, (row) => row % 2).map((odd) => (odd ? [4, 0] : [0, 3]));
    const picture = drawPicture(problemOf({ ...common, kind: 'distance', points: dense(points) }), arena, runs)!;
    expect([picture.sampled, picture.points!.length]).toEqual([4000, 2000]);
    expect(misfit(picture, (x, y) => 20_000 * (Math.hypot(x - 4, y) + Math.hypot(x, y - 3)))).toBeLessThan(0.01);
  });

  it("has a hole where a user's function throws", () => {
    const value = (x: Float64Array) => {
      if (x[0] < 0) throw new Error('outside the domain');
      return x[0];
    };
    const oracle = {
      components: 1,
      convex: true,
      evaluate: (_: number, x: Float64Array) => value(x),
      evaluateRange: (_: number, __: number, x: Float64Array) => value(x),
    };
    const { values } = drawPicture(problemOf({ ...common, kind: 'oracle', oracle }), arena, runs)!;
    expect([values[0], values.at(-1)! > 1]).toEqual([null, true]);
  });

  it('is only for two variables', () => {
    expect(drawPicture(problemOf(absolute([[1]], [1]), { variables: 1 }), arena, [])).toBeUndefined();
  });
});
