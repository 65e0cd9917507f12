import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dot, minus, norm, solveOne, sum, VARIANTS } from './support';

const number = (limit) => fc.integer({ min: -100 * limit, max: 100 * limit }).map((value) => value / 100);
const vector = (length, limit) => fc.array(number(limit), { minLength: length, maxLength: length });
const nonzero = (length) => vector(length, 3).filter((a) => norm(a) > 0);

/** Each loss, and the most that its slope can be. */
const LOSSES = [
  { term: { type: 'absolute' }, slope: 1, of: Math.abs },
  { term: { type: 'quantile', tau: 0.3 }, slope: 0.7, of: (r) => Math.max(-0.3 * r, 0.7 * r) },
  {
    term: { type: 'huber', delta: 0.5 },
    slope: 0.5,
    of: (r) => (Math.abs(r) <= 0.5 ? (r * r) / 2 : (Math.abs(r) - 0.25) / 2),
  },
];

/** Each set, with a way to turn any vector into one of its points. */
const FREE = { constraint: undefined, inside: (v) => v };
const SETS = [
  FREE,
  { constraint: { type: 'nonnegative' }, inside: (v) => v.map(Math.abs) },
  { constraint: { type: 'box', lower: -1, upper: 1 }, inside: (v) => v.map(Math.sin) },
  { constraint: { type: 'ball', center: 0, radius: 1 }, inside: (v) => v.map((e) => e / Math.max(1, norm(v))) },
  { constraint: { type: 'simplex' }, inside: (v) => v.map((e) => Math.exp(e) / sum(v.map(Math.exp))) },
];

const instances = ({ columns = fc.integer({ min: 1, max: 5 }), rows = 6, sets = SETS } = {}) =>
  columns
    .chain((n) =>
      fc.record({
        rows: fc.array(fc.tuple(nonzero(n), number(3)), { minLength: 1, maxLength: rows }),
        start: vector(n, 2),
        other: vector(n, 2),
        loss: fc.constantFrom(...LOSSES),
        set: fc.constantFrom(...sets),
        alpha: fc.constantFrom(1e-3, 0.01, 0.1, 1, 5),
      }),
    )
    .map(({ rows, start, other, loss, set, alpha }) => {
      const [A, b] = [rows.map(([a]) => a), rows.map(([, target]) => target)];
      const x = set.inside(start);
      const problem = { objective: [{ ...loss.term, data: { A, b } }], constraint: set.constraint, start: x };
      const f = (point) => sum(A.map((a, i) => loss.of(dot(a, point) - b[i])));
      return { problem, f, x, y: set.inside(other), alpha, bounds: A.map((a) => loss.slope * norm(a)) };
    });

const oneCycle = (problem, size, run) =>
  solveOne(problem, { ...run, step: { rule: 'constant', size }, stop: { cycles: 1 } });
const squared = (x, y) => norm(minus(x, y)) ** 2;
const holds = (...property) => fc.assert(fc.asyncProperty(...property), { seed: 2014, numRuns: 100 });
const ROUNDING = 1e-10;

it('Lemma 3.3: a cycle brings x nearer to every better point, but for α²C²', () =>
  holds(instances(), fc.constantFrom('cyclic', 'shuffled'), async ({ problem, f, x, y, alpha, bounds }, order) => {
    const { last } = await oneCycle(problem, alpha, { method: 'incremental', order });
    const limit = squared(x, y) - 2 * alpha * (f(x) - f(y)) + (alpha * sum(bounds)) ** 2;
    expect(squared(last.x, y)).toBeLessThanOrEqual(limit + ROUNDING);
  }));

it('Proposition 3.1: the subgradients of a cycle sum to an ε-subgradient', () =>
  holds(instances({ sets: [FREE] }), async ({ problem, f, x, y, alpha, bounds }) => {
    const { last } = await oneCycle(problem, alpha, { method: 'incremental' });
    // Without a projection, the cycle moves x by −α times that sum.
    const g = minus(x, last.x).map((entry) => entry / alpha);
    const epsilon = 2 * alpha * sum(bounds.map((bound, i) => bound * sum(bounds.slice(0, i))));
    expect(f(x) + dot(g, minus(y, x)) - epsilon).toBeLessThanOrEqual(f(y) + ROUNDING);
  }));

it('Proposition 4.1(b): one proximal step', () =>
  holds(instances({ rows: 1 }), async ({ problem, f, x, y, alpha }) => {
    const next = (await oneCycle(problem, alpha, { method: 'proximal' })).last.x;
    const limit = squared(x, y) - 2 * alpha * (f(next) - f(y)) - squared(x, next);
    expect(squared(next, y)).toBeLessThanOrEqual(limit + ROUNDING);
  }));

it.each(VARIANTS)('Lemma 4.4: a cycle of %s', (variant) =>
  holds(instances(), async ({ problem, f, x, y, alpha, bounds }) => {
    const objective = [...problem.objective, { type: 'l1', weight: 2, spread: true }];
    const total = (point) => f(point) + 2 * sum(point.map(Math.abs));
    const { last } = await oneCycle({ ...problem, objective }, alpha, { method: 'proximalSubgradient', variant });
    const m = bounds.length;
    const c = Math.max(...bounds, (2 * Math.sqrt(x.length)) / m);
    const limit = squared(x, y) - 2 * alpha * (total(x) - total(y)) + (4 + 1 / m) * (alpha * m * c) ** 2;
    expect(squared(last.x, y)).toBeLessThanOrEqual(limit + ROUNDING);
  }),
);
