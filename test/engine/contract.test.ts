import { describe, expect, it } from 'vitest';
import { REGULARISERS } from '../../src/core/functions';
import { isCurved } from '../../src/core/kinds';
import { expectNear, Maker, pairs, PENALTIES, penaltiesFor, plainEngine, SETS, TERMS } from './cases';
import {
  apart,
  bruteForceProx,
  dot,
  evaluate,
  norm,
  plus,
  project,
  range,
  referenceComponents,
  sum,
  times,
} from './reference';

/** One component, with each penalty that it can carry. */
function* components(term: string, n: number) {
  let seed = 0;
  for (const [rows, penalty] of pairs([1, 2, 6], penaltiesFor(term))) {
    const make = new Maker(n, ++seed);
    const terms = [
      TERMS[term](make, { rows, rowsPerComponent: rows, sparse: seed % 2 === 0 }),
      ...PENALTIES[penalty](make),
    ];
    yield { make, terms, seed };
  }
}

it('covers every regulariser', () => {
  expect(Object.keys(TERMS)).toEqual(expect.arrayContaining(REGULARISERS.map(({ name }) => name)));
});

describe.each(Object.keys(TERMS))('%s', (term) => {
  it.each([0, 0.01, 0.5])('obeys the subgradient inequality to within ε = %d', (epsilon) => {
    let inexact = 0;
    for (const { make, terms } of components(term, 3)) {
      const engine = plainEngine(make.problem(terms));
      for (const x of range(8).map(() => make.point())) {
        const { value, g } = engine.subgradient(x, epsilon);
        expectNear(engine.cycle(x, { step: 1, epsilon }).x, plus(x, -1, g));
        if (apart(g, engine.subgradient(x).g) > 1e-6) inexact++;
        // f(y) − ⟨g,y⟩ is least at the limit of the proximal points, which is where the inequality is tightest.
        const near = range(12).map((k) => plus(x, 2 ** (k - 8), make.point()));
        const tightest = range(12).reduce((y) => engine.cycle(plus(y, 4, g), { update: 'proximal', step: 4 }).x, x);
        const slack = [...near, tightest].map((y) => engine.value(y) - value - dot(g, plus(y, -1, x)));
        expect(Math.min(...slack)).toBeGreaterThanOrEqual(-epsilon - 1e-11);
      }
    }
    if (epsilon === 0.5) expect(inexact).toBeGreaterThan(8);
  });

  it.each(Object.keys(SETS))('has the prox that brute force finds on the set %s', (set) => {
    for (const { make, terms, seed } of components(term, 3)) {
      const problem = make.problem(terms, SETS[set](make));
      const [parts] = referenceComponents(problem);
      const step = [0.05, 0.7, 30, 2][seed % 4];
      const x = project(problem.set, make.point(2));
      const u = plainEngine(problem).cycle(x, { update: 'proximal', step }).x;
      const expected = bruteForceProx(parts, problem.set, x, step);
      const objective = (y: number[]) => evaluate(parts, y).value + apart(y, x) ** 2 / (2 * step);
      expectNear(u, project(problem.set, u), 1e-14, `seed ${seed}`);
      expectNear(u, expected, 1e-5, `seed ${seed}`);
      expect(objective(u) - objective(expected), `seed ${seed}`).toBeLessThan(1e-12);
    }
  });

  it.each(Object.keys(SETS))('keeps within its subgradient bounds on the set %s', (set) => {
    const bounded = ['box', 'ball', 'l1Ball', 'simplex', 'cappedSimplex', 'balls'].includes(set);
    for (const { make, terms } of components(term, 3)) {
      const engine = plainEngine(make.problem(terms, SETS[set](make)));
      const bounds = engine.engine.subgradientBounds();
      if (bounded || !terms.some(isCurved)) expect(bounds).not.toBeNull();
      if (!bounds) continue;
      const norms = range(30).map((k) => engine.norms(engine.project(make.point(2 ** k))).sum);
      expect(Math.max(...norms)).toBeLessThanOrEqual(bounds.sum * (1 + 1e-12));
    }
  });
});

describe('subgradient bounds', () => {
  const make = new Maker(2);
  const rows = [
    [3, 4],
    [0, -2],
  ];
  const boundsOf = (...problem: Parameters<Maker['problem']>) =>
    plainEngine(make.problem(...problem)).engine.subgradientBounds();

  it('are the norms of the rows times the steepest slope, plus what is spread', () => {
    const quantile = make.loss('quantile', rows, [0, 0], { parameter: 0.25, weight: 4 });
    expect(boundsOf([quantile])).toEqual({ sum: 21, largest: 15 });
    const spread = make.regulariser('l1', { weight: 2, covered: 1, spread: true });
    expect(boundsOf([quantile, spread])).toEqual({ sum: 23, largest: 16 });
  });

  it('exist for squares only where the set bounds the residuals', () => {
    const squared = make.loss('squared', rows, [1, 1]);
    expect(boundsOf([squared], make.box(0, 1))).toEqual({ sum: 5 * 6 + 2 * 3, largest: 30 });
    expect(boundsOf([squared], make.box(0))).toBeNull();
    expect(boundsOf([make.regulariser('l2Squared')])).toBeNull();
  });
});

describe.each(Object.keys(SETS))('the projection onto the set %s', (name) => {
  it('equals a plain one, and is idempotent and nonexpansive', () => {
    for (const [n, size] of pairs([1, 2, 3, 8, 13], [0.1, 1, 50])) {
      const make = new Maker(n, n);
      const set = SETS[name](make);
      const engine = plainEngine(make.problem([make.regulariser('l1')], set));
      const [x, y] = [make.point(size), make.point(size)];
      expectNear(engine.project(x), project(set, x));
      expectNear(engine.project(engine.project(x)), engine.project(x), 1e-14);
      expect(apart(engine.project(x), engine.project(y))).toBeLessThanOrEqual(apart(x, y) + 1e-13);
    }
  });

  it('lands in the set from very far away, and keeps NaN', () => {
    const make = new Maker(5);
    const set = SETS[name](make);
    const engine = plainEngine(make.problem([make.regulariser('l1')], set));
    // Without a closed form, a point beyond 1e100 counts as having overflowed.
    const isJoined = set.kind === 'intersection';
    if (isJoined) expect(sum(engine.project(times(1e200, make.point())))).toBeNaN();
    for (const size of [1e20, isJoined ? 1e60 : 1e200]) {
      const u = engine.project(times(size, make.point()));
      expect(apart(u, project(set, u))).toBeLessThanOrEqual(1e-12 * norm(u));
    }
    expect(sum(engine.project([1, NaN, 0, 2, 0]))).toBeNaN();
  });
});
