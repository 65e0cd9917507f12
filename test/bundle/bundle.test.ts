import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random';
import { count, formula, solve } from '../support/oracles';

const { abs, cos, exp, log, max, min, sin, sqrt } = Math;

function maxquad() {
  const piece = (k) => {
    const off = (i, j) => (i === j ? 0 : exp(min(i, j) / max(i, j)) * cos(i * j) * sin(k));
    const diagonal = (i) => count(10, (j) => abs(off(i, j))).reduce((a, b) => a + b, (i / 10) * abs(sin(k)));
    const row = (i) => count(10, (j) => `${i === j ? diagonal(i) : off(i, j)}*x${i}*x${j}`).join(' + ');
    return count(10, (i) => `${row(i)} - ${exp(i / k) * sin(i * k)}*x${i}`).join(' + ');
  };
  return `max(${count(5, piece)})`;
}

const CB2 = 'max(x1^2 + x2^4, (2-x1)^2 + (2-x2)^2, 2*exp(x2-x1))';
const ROSEN_SUZUKI = `x1^2 + x2^2 + 2*x3^2 + x4^2 - 5*x1 - 5*x2 - 21*x3 + 7*x4 + 10*max(0,
  x1^2 + x2^2 + x3^2 + x4^2 + x1 - x2 + x3 - x4 - 8, x1^2 + 2*x2^2 + x3^2 + 2*x4^2 - x1 - x4 - 10,
  x1^2 + x2^2 + x3^2 + 2*x1 - x2 - x4 - 5)`;

/** With their published optima, two of which are known to seven decimals. */
const STANDARD: [string, string, number, number][] = [
  ['CB2', CB2, 1.9522245, 5e-8],
  ['CB3', 'max(x1^4 + x2^2, (2-x1)^2 + (2-x2)^2, 2*exp(x2-x1))', 2, 0],
  ['DEM', 'max(5*x1 + x2, -5*x1 + x2, x1^2 + x2^2 + 4*x2)', -3, 0],
  ['QL', 'x1^2 + x2^2 + 10*max(0, -4*x1 - x2 + 4, -x1 - 2*x2 + 6)', 7.2, 0],
  ['LQ', 'max(-x1 - x2, -x1 - x2 + x1^2 + x2^2 - 1)', -Math.SQRT2, 0],
  ['Mifflin 1', '-x1 + 20*max(x1^2 + x2^2 - 1, 0)', -1, 0],
  ['Rosen-Suzuki', ROSEN_SUZUKI, -44, 0],
  ['MAXQUAD', maxquad(), -0.8414083, 5e-8],
];

const box = (lower, upper) => ({ type: 'box', lower, upper });
const minimise = (f, more = {}) => solve({ objective: [formula(f)], ...more });

function expectProven(run, optimum, doubt = 0) {
  expect(run.status).toBe('optimal');
  expect(run.objective - optimum).toBeLessThanOrEqual(1.1e-6 * abs(optimum) + doubt);
  expect(run.objective - optimum).toBeGreaterThanOrEqual(-1e-12 * abs(optimum) - doubt);
  expect(max(...run.trace.bound.map((bound) => bound ?? -Infinity))).toBeLessThanOrEqual(optimum + doubt);
}

describe.each(STANDARD)('auto on %s', (_, f, optimum, doubt) => {
  it('finds the optimum from the default start, and claims nothing', async () => {
    const run = await minimise(f);
    expect(abs(run.objective - optimum)).toBeLessThan(1e-8 + doubt);
    expect(run).toMatchObject({ status: 'stalled', bound: null, message: expect.stringContaining('bounded') });
    expect(run.cycles).toBeLessThan(500);
  });

  it.each([box(-5, 5), box(-1e6, 1e6), { type: 'ball', radius: 8 }, { type: 'l1Ball', radius: 20 }])(
    'proves it in %j',
    async (constraint) => expectProven(await minimise(f, { constraint }), optimum, doubt),
  );

  it.each([1e-9, 1e9])('does not depend on units: f times %d, variables times 1e6 and 1e-6', async (unit) => {
    const scaled = f.replace(/\bx1\b/g, '(1e6*x1)').replace(/\bx2\b/g, '(x2/1e6)');
    const run = await minimise(`${unit}*(${scaled})`);
    expect(abs(run.objective / unit - optimum)).toBeLessThan(1e-6);
  });
});

describe('auto on a formula and a set that binds', () => {
  const far = 'norm(x1 - 3, x2 + 1, x3 - 2)';
  const plane = { type: 'affine', A: [[1, 1, 1]], b: [1] };
  const sets: [object, number][] = [
    [box(0, 1), sqrt(6)],
    [{ type: 'ball', radius: 1 }, sqrt(14) - 1],
    [{ type: 'l1Ball', radius: 2 }, sqrt(5.5)],
    [{ type: 'simplex', total: 2 }, sqrt(5.5)],
  ];

  it.each(sets)('proves the distance to %j', async (constraint, optimum) => {
    expectProven(await minimise(far, { constraint }), optimum, 1e-15);
  });

  it.each([
    [{ type: 'nonnegative' }, 1],
    [{ type: 'halfspace', normal: [1, 1, 1], offset: 1 }, sqrt(3)],
    [plane, sqrt(3)],
  ])('finds the distance to %j, and proves it once there is curvature', async (constraint, optimum) => {
    expect((await minimise(far, { constraint })).objective).toBeCloseTo(optimum, 8);
    const objective = [formula(far), { type: 'l2Squared', center: [3, -1, 2], weight: 0.5 }];
    expectProven(await solve({ objective, constraint }), optimum + optimum ** 2 / 2, 1e-14);
  });

  it.each([undefined, box(-0.3, 0.5), { type: 'ball', radius: 0.5 }, { type: 'simplex' }])(
    'agrees with the built-in terms in %j',
    async (constraint) => {
      const random = new Random(5);
      const A = count(60, () => count(8, () => random.normal()));
      const b = A.map((row) => row[0] - row[1] + random.normal());
      const data = Object.fromEntries([['b', b], ...count(8, (j) => [`a${j}`, A.map((row) => row[j - 1])])]);
      const rows = formula(`abs(${count(8, (j) => `a${j}*x${j}`).join('+')} - b)`, { data });
      const others = [
        { type: 'l1', weight: 2 },
        { type: 'l2Squared', weight: 0.1 },
      ];
      const builtIn = [{ type: 'absolute', data: { A, b } }, ...others];
      const reference = await solve({ objective: builtIn, constraint, stop: { gap: 1e-9 } });
      expectProven(await solve({ objective: [rows, ...others], constraint }), reference.objective, 1e-7);
    },
  );

  it('proves a chain of 200 variables, half of them held by the box', async () => {
    const f = count(100, (i) => `abs(x${2 * i} - x${2 * i - 1} - ${i / 100}) + (x${2 * i} - 3)^2`).join(' + ');
    expectProven(await minimise(f, { constraint: box(-1, 1) }), 400);
  });

  it.each(['abs(x1 - 0.3) + abs(x2 + x1)', '(x1 - 0.3)^2 + x2^2', 'x1^2 - 0.6*x1 + 0.09', 'norm(x1, x2)'])(
    'proves the exact fit of %s',
    async (f) => {
      const run = await minimise(f, { constraint: box(-2, 2) });
      expect(run.status).toBe('optimal');
      expect(abs(run.objective)).toBeLessThan(1e-11);
    },
  );
});

describe('auto on an awkward formula', () => {
  it.each([
    ['x1 - log(x1)', 1],
    ['x1 + x2 - log(x1 - 1000) - log(x2 - x1)', 2002 + log(2)],
    ['-log(x1 - 5) - log(5.001 - x1) + abs(x2)', -2 * log(0.0005)],
    ['x1 - sqrt(x1) + x2^1.5 + x2', -0.25],
    ['x1*log(x1) + x2*log(x2)', -2 / Math.E],
    ['x1 + x2 - sqrt(1 - x1^2 - x2^2)', -sqrt(3)],
    ['(x1 + x2 - 1)^1.5 + x1^2 + x2^2', 0.5],
    ['x1 - 1e-6*log(x1)', 1e-6 * (1 - log(1e-6))],
  ])('stays in the domain of %s', async (f, optimum) => {
    expect(abs((await minimise(f)).objective / optimum - 1)).toBeLessThan(1e-7);
  });

  it('proves a utility on the simplex, whose edge has no subgradients', async () => {
    const run = await minimise('-sqrt(x1) - 2*sqrt(x2) - 0.01*sqrt(x3)', {
      constraint: { type: 'simplex' },
      start: [1, 0, 0],
    });
    expectProven(run, -sqrt(5.0001), 1e-15);
  });

  it('takes a prox from outside the domain', async () => {
    const objective = [formula('x1', { weight: 50 }), formula('-log(x1 - 20)')];
    const run = { method: 'proximal', step: { rule: 'constant', size: 1 }, stop: { cycles: 1 } };
    // From 21 − 50, the root of u + 29 = 1/(u − 20).
    expect((await solve({ objective, start: 21 }, run)).last.x[0]).toBeCloseTo((sqrt(2405) - 9) / 2, 7);
  });

  it('fails clearly where the domain is empty', async () => {
    const run = await minimise('-log(x1 - 1) - log(-x1)');
    expect(run).toMatchObject({ status: 'failed', objective: null, message: expect.stringContaining('"start"') });
  });

  it('comes down from a value of 1e43', async () => {
    expect((await minimise(CB2, { start: [-50, 50] })).objective).toBeCloseTo(1.9522245, 7);
  });

  it.each(['x1', 'abs(x1 - x2) - x2/100', '-log(x1)'])('finds no minimum of %s', async (f) => {
    expect((await minimise(f)).status).toBe('unbounded');
  });

  it.each([0, 1])('does not take an infimum of %d for −∞', async (infimum) => {
    const run = await minimise(`${infimum} + 1/x1`, { constraint: { type: 'nonnegative' } });
    expect(run.status).toBe('stalled');
    expect(run.objective).toBeCloseTo(infimum, 8);
  });

  it('runs on one that is not convex, and claims no bound', async () => {
    const run = await minimise('100*(x2 - x1^2)^2 + (1 - x1)^2', { constraint: box(-2, 2) });
    expect(run).toMatchObject({ status: 'stalled', bound: null, message: expect.stringContaining('local minimum') });
    expect(run.objective).toBeLessThan(1e-6);
  });
});

describe('a row formula', () => {
  const [t, y] = [count(9, (i) => i - 5), count(9, (i) => i + 2 * sin(i))];
  const runs = ['classic', 'incremental', 'proximal', 'proximalSubgradient'];
  const cases = runs.flatMap((method) =>
    [undefined, box(0, 2), { type: 'ball', radius: 2 }].map((set) => [method, set]),
  );

  it.each(cases)('gives the iterates of the equal built-in term under %s in %j', async (method, constraint) => {
    const run = { method, step: { rule: 'diminishing', scale: 0.1 }, stop: { cycles: 8 } };
    const terms = [
      formula('abs(x1*t + x2 - y)', { data: { t, y }, weight: 2 }),
      { type: 'absolute', data: { A: t.map((entry) => [entry, 1]), b: y }, weight: 2 },
    ];
    const [own, builtIn] = await Promise.all(
      terms.map((term) => solve({ objective: [term, { type: 'l1' }], constraint }, run)),
    );
    expect(Math.hypot(...own.last.x.map((entry, j) => entry - builtIn.last.x[j]))).toBeLessThan(1e-6);
  });
});

describe.each([1, 1e3, 1e6, 1e9, 1e13])('only zero counts as zero to rounding, among numbers of size %d', (size) => {
  const wide = box(-2 * size - 5, 2 * size + 5);

  it.each([
    ['abs(x1 - 1) + abs(x1 - 2) + abs(x2 - x1)', wide, size, 1],
    [`abs(x1 - ${size}) + abs(x1 - ${size} - 1) + abs(x2 - 1)`, wide, 0, 1],
    [`abs(x1 - 1) + abs(x2 - x1/3) + 1/${size}`, box(-3, 3), 0, 1 / size],
    [`1000*abs(x1 - ${size}) + abs(x2 - 1) + abs(x2 - 2)`, box([0.4 * size, -10], [2 * size, 10]), 0, 1],
    [`abs(x1 - ${size}) + abs(x2 - 1) + 0.01`, box([0, -10], [2 * size, 10]), 0, 0.01],
  ])('%s has its true gap', async (f, constraint, start, optimum) => {
    const run = await minimise(f, { constraint, start });
    expect(run.gapFloor).toBeUndefined();
    expect(run.bound).toBeLessThanOrEqual(optimum);
    expect(run.gap).toBe((run.objective - run.bound) / run.objective);
    expect(run.status).toBe(run.gap <= 1e-6 ? 'optimal' : 'stalled');
  });

  it('a least value of 0 is reached, and the message names the floor that proves it', async () => {
    const run = await minimise('abs(x1 - 0.1) + abs(x2 - x1/3)', { constraint: wide, start: size });
    expect(run.objective).toBeLessThan(1e-14);
    if (size > 1e6) expect(run.status).toBe('stalled');
    else expect(run).toMatchObject({ status: 'optimal', message: expect.stringContaining('zero to rounding') });
  });
});
