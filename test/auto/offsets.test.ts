// A large number added to a column or a target changes only the intercept. The references solve the data without it.
import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/core/engine/create';
import { lossNamed, type LossName } from '../../src/core/functions';
import { Random } from '../../src/core/random';
import { Arena } from '../../src/kernels/arena';
import { LOSS_NAMES, PLAIN_LOSSES, targetFor } from '../support/losses';
import { Builder, type PlainSet } from '../support/problems';
import { highsOptimum } from './references';
import { auto, expectProven } from './solve';

const arena = new Arena();
const SCALE = 2 ** 200;

/** Σ aⱼbⱼ in whole numbers, rounded once. */
function exactDot(a: number[], b: number[]) {
  const whole = (value: number) => BigInt(Math.round(value * SCALE));
  return Number(a.reduce((sum, entry, j) => sum + whole(entry) * whole(b[j]), 0n)) / SCALE / SCALE;
}

/** One problem twice: with offsets of up to 1e13, and with them taken off again, which is exact. */
function offsetPair(seed: number, loss: LossName, on: { columns: boolean; target: boolean }) {
  const random = new Random(seed);
  const pick = <T>(...options: T[]) => options[random.integer(0, options.length - 1)];
  const [m, n] = [random.integer(25, 60), random.integer(1, 4)];
  const drawOffset = () => pick(1, -1) * pick(1e13, 1e13, 10 ** random.uniform(4, 13));
  const offsets = Array.from({ length: n }, (_, j) => (on.columns && (j === 0 || pick(0, 1)) ? drawOffset() : 0));
  const target = on.target && lossNamed(loss).targets === 'numbers' ? drawOffset() : 0;
  const rows = Array.from({ length: m }, () => [...offsets.map((offset) => offset + random.normal()), 1]);
  const plain = rows.map((row) => row.map((entry, j) => entry - (offsets[j] ?? 0)));
  const fits = plain.map((row) => row[0] - row[n - 1] / 3 + 2 * random.normal());
  const targets = fits.map((fit) => target + targetFor(loss, fit));

  const build = new Builder(n + 1, arena);
  const weights = pick(
    undefined,
    rows.map((_, i) => (i % 7 === 0 ? 0 : 1 + (i % 3))),
  );
  const options = { parameter: 0.3, sparse: pick(false, true), weights };
  const penalty = pick([], [build.regulariser('l1', { covered: n })], [build.regulariser('l2Squared', { covered: n })]);
  const set = pick<PlainSet | undefined>(undefined, undefined, build.box([...offsets.map(() => 0), -Infinity]), {
    kind: 'halfspace',
    normal: build.vector([...offsets.map(() => 1), 0]),
    offset: 0.2,
  });
  const problemOf = (A: number[][], b: number[]) => build.problem([build.loss(loss, A, b, options), ...penalty], set);
  const centred = problemOf(
    plain,
    targets.map((entry) => entry - target),
  );
  const valueAt = (x: number[]) => {
    const engine = createEngine(centred, arena);
    const value = engine.value(arena.copy(x.with(n, exactDot([...offsets, 1, -target], [...x, 1]))));
    engine.dispose();
    return value;
  };
  return { problem: problemOf(rows, targets), centred, valueAt };
}

describe.each(LOSS_NAMES)('%s beside an intercept', (loss) => {
  it.each([
    { columns: true, target: false },
    { columns: true, target: true },
    { columns: false, target: true },
  ])('is proven with offsets on %j, and says so if x cannot hold the solution', async (on) => {
    for (let seed = 0; seed < 20; seed++) {
      const { problem, centred, valueAt } = offsetPair(seed, loss, on);
      // HiGHS takes only linear and quadratic programmes, and gives up on a few of the latter.
      const optimum =
        (PLAIN_LOSSES[loss].splits && highsOptimum(centred)) ?? (await auto(centred, arena, { gap: 1e-10 })).objective!;
      const run = await auto(problem, arena);
      expectProven(run, optimum, 1e-8 * optimum, `seed ${seed}`);
      expect(run.gapFloor).toBeUndefined();
      expect(run.gap).toBe((run.objective! - run.bound!) / run.objective!);
      const stated = /has the value (\S+)\. /.exec(run.message ?? '');
      if (stated) expect(valueAt(run.x) / Number(stated[1])).toBeCloseTo(1, 6);
      else expect(valueAt(run.x), `seed ${seed}`).toBeLessThanOrEqual(optimum * (1 + 1.01e-6));
    }
  });
});

describe('an intercept with bounds', () => {
  const random = new Random(3);
  const times = Array.from({ length: 40 }, (_, i) => i);
  const noise = times.map(() => Math.round(64 * random.normal()) / 64);
  const build = new Builder(2, arena);
  const line = (epoch: number, base: number, slope: number, set?: ConvexSet) =>
    build.problem(
      [
        build.loss(
          'absolute',
          times.map((t) => [epoch + t, 1]),
          times.map((t) => base + slope * t + noise[t]),
        ),
      ],
      set,
    );

  it('takes the offsets over where it stays inside them', async () => {
    const optimum = highsOptimum(line(0, 0, 0.5))!;
    expectProven(await auto(line(1e12, 1e13, 0.5, build.box(0)), arena), optimum, 1e-9 * optimum);
  });

  it('rests on the bound that it would cross', async () => {
    const run = await auto(line(1e12, 30, 0.5, build.box(0)), arena);
    // A slope of 4e-11 at most is left, so the best line is the median, to 1e-9.
    const targets = times.map((t) => 30 + t / 2 + noise[t]).sort((a, b) => a - b);
    const optimum = targets.reduce((sum, target) => sum + Math.abs(target - targets[20]), 0);
    expectProven(run, optimum, 1e-9 * optimum);
    expect(Math.min(...run.x)).toBeGreaterThanOrEqual(0);
  });
});

describe('a value that is small, but not zero to rounding, gets its true gap', () => {
  const random = new Random(5);
  const rows = Array.from({ length: 30 }, () => [1, 2, 3].map(() => random.integer(-9, 9)));
  const misfits = rows.map(() => random.integer(-8, 8));
  const build = new Builder(3, arena);

  it.each([
    ['absolute', 2 ** -30],
    ['absolute', 2 ** -40],
    ['squared', 2 ** -30],
    ['squared', 2 ** -40],
  ] as const)('%s, with a misfit of %d', async (loss, size) => {
    // The sums are exact, so the optimum is that of the misfits alone, scaled.
    const targets = rows.map(([a, b, c], i) => 3 * a - b + 2 * c + size * misfits[i]);
    const optimum =
      highsOptimum(build.problem([build.loss(loss, rows, misfits)]))! * size ** (loss === 'squared' ? 2 : 1);
    const run = await auto(build.problem([build.loss(loss, rows, targets)]), arena);
    expectProven(run, optimum, 1e-8 * optimum);
    expect(run.gapFloor).toBeUndefined();
  });

  it('beside one huge row that is fitted exactly', async () => {
    const optimum = highsOptimum(build.problem([build.loss('absolute', rows, misfits)]))!;
    const wider = new Builder(4, arena);
    const term = wider.loss('absolute', [...rows.map((row) => [...row, 0]), [0, 0, 0, 1]], [...misfits, 1e18]);
    expectProven(await auto(wider.problem([term]), arena), optimum, 1e-9 * optimum);
  });

  it.each(['l1', 'l2Squared'] as const)('where it is the penalty %s on an exact fit of huge rows', async (kind) => {
    for (const size of [1e9, 1e11, 1e13]) {
      // Every x₁ + 2x₂ = 2 fits. The least |x|₁ among them is at (0, 1), and the least ‖x‖² at (0.4, 0.8).
      const huge = Array.from({ length: 50 }, (_, i) => [size * (i + 1), 2 * size * (i + 1)]);
      const targets = huge.map((row) => row[1]);
      const plane = new Builder(2, arena);
      const run = await auto(plane.problem([plane.loss('absolute', huge, targets), plane.regulariser(kind)]), arena);
      expect(run.gapFloor).toBeUndefined();
      expect(run.status).toBe(run.gap! <= 1e-6 ? 'optimal' : 'stalled');
      expect(run.bound).toBeLessThanOrEqual(plane.regulariser(kind).weight * (kind === 'l1' ? 1 : 0.8) * (1 + 1e-12));
    }
  });

  it('for points that lie close together, far from the origin', async () => {
    const plane = new Builder(2, arena);
    const corners = [0, 1, 2, 3].map((k) => [1e13 + (k % 2), 1e13 + (k >> 1)]);
    expectProven(await auto(plane.problem([plane.distance(corners)]), arena), 2 * Math.SQRT2, 1e-14);
  });
});

it.each(['squared', 'absolute'] as const)('a polynomial through its points is an exact fit: %s', async (loss) => {
  for (let degree = 2; degree <= 9; degree++) {
    const random = new Random(degree);
    const rows = Array.from({ length: degree + 1 }, (_, i) => 200 + 40 * i + random.integer(0, 30)).map((t) =>
      Array.from({ length: degree + 1 }, (_, j) => t ** (degree - j)),
    );
    const build = new Builder(degree + 1, arena);
    const targets = rows.map(() => 3e5 + 1e4 * random.normal());
    const run = await auto(build.problem([build.loss(loss, rows, targets)]), arena);
    expect(run, `degree ${degree}`).toMatchObject({ status: 'optimal', bound: 0 });
    expect(run.objective).toBeLessThan((1e-9 * 3e5) ** (loss === 'squared' ? 2 : 1));
    if (run.objective! > 0) expect(run.message).toContain('zero to rounding');
  }
});
