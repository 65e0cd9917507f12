import { describe, expect, it } from 'vitest';
import { expectNear, Maker, pairs, PENALTIES, plainEngine, SETS, TERMS } from './cases';
import { dot, plus, range, times } from './reference';

const proximal = (step: number) => ({ update: 'proximal', step }) as const;

describe('the prox in closed form', () => {
  const make = new Maker(2);
  const prox = (x: number[], step: number, ...problem: Parameters<Maker['problem']>) =>
    plainEngine(make.problem(...problem)).cycle(x, proximal(step)).x;

  it('is not the projection of the free prox', () => {
    const row = make.loss('absolute', [[1, 1]], [1]);
    expectNear(prox([0, 3], 10, [row]), [-1, 2], 1e-15);
    expectNear(prox([0, 3], 10, [row], make.box(0)), [0, 1], 1e-15);
  });

  it('solves the normal equations of a block of squares', () => {
    // (I + AᵀA)u = x + Aᵀb is [[3, 2], [2, 6]]·u = [4, 10].
    const block = make.loss(
      'squared',
      [
        [1, 0],
        [1, 2],
        [0, 1],
      ],
      [1, 2, 4],
      { rowsPerComponent: 3 },
    );
    expectNear(prox([1, 2], 1, [block]), [2 / 7, 11 / 7], 1e-15);
  });

  it('gives exact zeros under l1, and leaves an intercept alone', () => {
    expect(prox([0.3, 0.3], 0.5, [make.regulariser('l1', { covered: 1 })])).toEqual([0, 0.3]);
  });

  it('stops on a point, also where all points coincide', () => {
    expect(prox([4, 6], 5, [make.distance([[1, 2]])])).toEqual([1, 2]);
    expectNear(prox([4, 6], 2.5, [make.distance([[1, 2]])]), [2.5, 4], 1e-15);
    expect(
      prox([4, 6], 3, [
        make.distance(
          [
            [1, 2],
            [1, 2],
          ],
          { rowsPerComponent: 2 },
        ),
      ]),
    ).toEqual([1, 2]);
  });

  it('finds the median of points in a line, with a long step', () => {
    const points = [0, 1, 2, 30, 40].map((t) => [t, 2 * t]);
    expectNear(prox([100, -7], 1e4, [make.distance(points, { rowsPerComponent: 5 })]), [2, 4], 1e-15);
  });

  it('goes to the only point of a ball of radius 0', () => {
    const set = { kind: 'ball', center: make.vector([1, 2]), radius: 0 } as const;
    expect(prox([1, 2], 1, [make.regulariser('l1')], set)).toEqual([1, 2]);
  });

  it.each([1e-6, 1, 1e6, 1e30])('meets the equation of a logistic row for the step %d', (step) => {
    const u = prox([-3, 1], step, [make.loss('logistic', [[2, 1]], [1])]);
    expectNear(u, plus([-3, 1], step / (1 + Math.exp(dot([2, 1], u))), [2, 1]), 1e-13);
  });
});

describe.each(Object.keys(TERMS).slice(0, 8))('the prox of a hard block of %s', (term) => {
  const distortions: Record<string, (row: number[]) => number[]> = {
    'columns of very different sizes': (row) => row.map((entry, j) => entry * 10 ** (j / 2 - 2)),
    'nearly dependent rows': (row) => row.map((entry, j) => row[0] * (j + 1) + 1e-5 * entry),
    'ties and repeated rows': (row) => row.map((entry, j) => (j < 3 ? Math.sign(entry) : 0)),
  };

  // If u is the prox at x, it is also the prox at each point between, for a step as much shorter.
  it.each(Object.keys(distortions))('obeys the resolvent identity with %s', (distortion) => {
    let seed = 0;
    for (const [[set, penalty], step] of pairs(pairs(Object.keys(SETS), Object.keys(PENALTIES)), [1e-6, 0.1, 100])) {
      const make = new Maker(7, ++seed);
      const entries = make.entries.bind(make);
      make.entries = (rows) => entries(rows).map(distortions[distortion]);
      const rows = seed % 2 ? 3 : 24;
      const terms = [TERMS[term](make, { rows, rowsPerComponent: rows }), ...PENALTIES[penalty](make)];
      const engine = plainEngine(make.problem(terms, SETS[set](make)));
      const x = engine.project(make.point(2));
      const u = engine.cycle(x, proximal(step)).x;
      expectNear(engine.cycle(plus(times(0.7, u), 0.3, x), proximal(0.3 * step)).x, u, 1e-10, `seed ${seed}`);
    }
  });
});

it('refuses a prox that rounding makes unsolvable', () => {
  const make = new Maker(2);
  const block = make.loss('squared', make.entries(9), range(9), { rowsPerComponent: 9 });
  expect(() => plainEngine(make.problem([block], SETS.ball(make))).cycle([0, 0], proximal(1e40))).toThrow(
    /smaller step/,
  );
});

it('refuses a prox whose projection would cancel all its digits', () => {
  const make = new Maker(2);
  // The least of |u₁ − 5| + |u₂ − 5| is the same all over the simplex, so the prox is x itself.
  const block = make.loss(
    'absolute',
    [
      [1, 0],
      [0, 1],
    ],
    [5, 5],
    { rowsPerComponent: 2 },
  );
  const engine = plainEngine(make.problem([block], { kind: 'simplex', total: 1 }));
  expectNear(engine.cycle([0.3, 0.7], proximal(1e3)).x, [0.3, 0.7], 1e-12);
  expect(() => engine.cycle([0.3, 0.7], proximal(1e14))).toThrow(/smaller step/);
});
