import { describe, expect, it } from 'vitest';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { cancelAtLook, load, NAMED, randomRows, solveAll, solveOne } from './support';

/** The median of 0, 0, 0, 10, 20 is 0, where f = 30. */
const median = { objective: [{ type: 'absolute', data: { A: [[1], [1], [1], [1], [1]], b: [0, 0, 0, 10, 20] } }] };
const fit = { objective: [{ type: 'absolute', data: randomRows(30, 3) }] };
const formula = (f, start) => ({ objective: [{ type: 'formula', f }], start });
const constant = (size) => ({ rule: 'constant', size });

/** A result that JSON gives back unchanged holds no NaN and no infinity. */
function expectWhole(run) {
  expect(JSON.parse(JSON.stringify(run))).toEqual(run);
  expect([run.objective, run.last.objective, ...run.x, ...run.last.x].every(Number.isFinite)).toBe(true);
}

describe('optimal', () => {
  it('comes from a proven gap', async () => {
    const run = await solveOne({ ...median, start: 7 }, { method: 'auto' });
    expect(run.status).toBe('optimal');
    expect(run.objective).toBeCloseTo(30, 4);
    expect(run.bound).toBeLessThanOrEqual(30);
    expect(run.gap).toBeCloseTo((run.objective - run.bound) / run.objective, 12);
    expectWhole(run);
  });

  it('holds where the value and the bound are both 0', async () => {
    const run = await solveOne({ objective: [{ type: 'l1' }], start: [0, 0] }, { method: 'auto' });
    expect(run).toMatchObject({ status: 'optimal', objective: 0 });
  });

  it.each(NAMED)('is never the end of %s with a step of 1e-14', async (method) => {
    const run = await solveOne(fit, { method, step: constant(1e-14) });
    expect(run).toMatchObject({ status: 'cycleLimit', cycles: 1000, bound: null, gap: null });
  });
});

describe('reached', () => {
  const known = { ...median, start: 1, optimum: { value: 30, point: [0] } };

  it.each([{ error: 0.255 }, { distance: 0.255 }])('at the first cycle that meets %j', async (stop) => {
    // Each cycle moves x by 0.01 towards 0, and f − f* = x.
    for (const method of ['classic', 'incremental']) {
      expect(await solveOne(known, { method, step: constant(0.01), stop })).toMatchObject({
        status: 'reached',
        cycles: 75,
      });
    }
  });

  it('at the start', async () => {
    const run = await solveOne({ ...known, start: 0 }, { method: 'incremental', stop: { error: 0 } });
    expect(run).toMatchObject({ status: 'reached', cycles: 0, trace: { cycle: [0], objective: [30] } });
  });
});

describe('limits', () => {
  it('0 cycles give the projected start', async () => {
    const problem = { ...median, start: -4, constraint: { type: 'box', lower: 2, upper: 3 } };
    const run = await solveOne(problem, { method: 'classic', stop: { cycles: 0 } });
    expect(run).toMatchObject({ status: 'cycleLimit', cycles: 0, x: [2], objective: 32 });
  });

  it.each([1e-9, 0.02])('%f seconds leave no limit on cycles', async (seconds) => {
    const run = await solveOne(fit, { method: 'incremental', stop: { seconds } });
    expect(run.status).toBe('timeLimit');
    expect(run.settings.stop.cycles).toBeUndefined();
    expect(run.seconds).toBeGreaterThanOrEqual(seconds);
    expectWhole(run);
  });

  it.each([...NAMED, 'auto'])('a cancelled %s keeps what it has', async (method) => {
    for (const looks of [0, 2]) {
      const run = await solveOne(fit, { method }, { cancelled: cancelAtLook(looks) });
      expect(run.status).toBe('cancelled');
      expect(run.trace.best.at(-1)).toBe(run.objective);
      expectWhole(run);
    }
  });

  it('a cancellation that comes while the run breathes ends it', async () => {
    let cancelled = false;
    const context = { cancelled: () => cancelled, breathe: async () => void (cancelled = true) };
    expect(await solveOne(fit, { method: 'classic' }, context)).toMatchObject({ status: 'cancelled', cycles: 0 });
  });
});

describe('stalled', () => {
  it('where polyak finds a value below the optimum that it was given', async () => {
    const run = await solveOne({ ...median, optimum: { value: 31 } }, { method: 'classic', step: { rule: 'polyak' } });
    expect(run).toMatchObject({ status: 'stalled', cycles: 0, message: expect.stringContaining('optimum.value') });
  });

  it('where the classic form would divide by a subgradient of 0', async () => {
    const run = await solveOne(
      { objective: [{ type: 'l1' }], start: [0] },
      { method: 'classic', step: { rule: 'path' } },
    );
    expect(run).toMatchObject({ status: 'stalled', objective: 0 });
    expectWhole(run);
  });
});

describe.each(['classic', 'incremental'])('diverged, for %s', (method) => {
  const strong = { objective: [{ type: 'l2Squared', weight: 10 }], start: [1] };
  const steep = { objective: [{ type: 'squared', data: { A: [[1000], [2000], [3000]], b: [2000, 4000, 6000] } }] };

  it.each([
    [strong, 1, { objective: 10, x: [1] }],
    [steep, 0.01, { objective: 28e6, x: [0] }],
  ])('keeps the best point and advises on the step (%#)', async (problem, size, best) => {
    const run = await solveOne(problem, { method, step: constant(size) });
    expect(run).toMatchObject({ status: 'diverged', ...best, guarantee: { theorem: null } });
    expect(run.message).toContain('step.size smaller');
    expectWhole(run);
  });

  it('is not a large value, nor an overflow of f that a diminishing step comes back from', async () => {
    // x ← (1 − 700.5/(k + 1)) x peaks near 1e209 at k = 350, and is back below 1 by k = 700.
    const step = { rule: 'diminishing', scale: 35.025 };
    const recovered = await solveOne(strong, { method, step });
    expect(recovered.status).toBe('cycleLimit');
    expect(recovered.trace.objective).toContain(null);
    expect(recovered.last.objective).toBeLessThan(1e-6);
    expectWhole(recovered);

    expect((await solveOne(strong, { method, step, stop: { cycles: 50 } })).status).toBe('cycleLimit');
    const cut = await solveOne(strong, { method, step, stop: { cycles: 350 } });
    expect(cut.status).toBe('diverged');
    expectWhole(cut);
  });

  it('is told from a formula that is left through the edge of its domain', async () => {
    const outside = await solveOne(formula('x1 - log(x1)', 3), { method, step: constant(10) });
    expect(outside).toMatchObject({ status: 'failed', x: [3], message: expect.stringContaining('domain') });
    const overflow = await solveOne(formula('exp(x1) + exp(-x1)', 3), { method, step: constant(100) });
    expect(overflow).toMatchObject({ status: 'diverged', x: [3] });
  });
});

describe('failed', () => {
  it('where polyak has no optimum, but not where another run has proven one', async () => {
    const run = { method: 'incremental', step: { rule: 'polyak' } };
    const without = await solveOne({ ...median, start: 5 }, run);
    expect(without).toMatchObject({ status: 'failed', objective: 35, message: expect.stringContaining('"optimum"') });
    expect((await solveOne({ ...median, start: 5 }, run, { provenOptimum: 30 })).objective).toBeCloseTo(30, 6);
  });

  it.each(['error', 'distance'])('where stop.%s has nothing to measure against', async (key) => {
    const { problem, arena, runs } = await load(median);
    const context = { arena, team: soloTeam(arena), cancelled: () => false };
    const run = await solveRun(problem, { ...runs[0], stop: { [key]: 1 } }, context);
    expect(run).toMatchObject({ status: 'failed', message: expect.stringContaining(`stop.${key}`) });
  });

  it('where the start is outside the domain', async () => {
    const run = await solveOne(formula('x1 - log(x1)', -1), { method: 'classic' });
    expect(run).toMatchObject({
      status: 'failed',
      objective: null,
      x: [-1],
      message: expect.stringContaining('"start"'),
    });
  });

  it('where an oracle throws, with the best point until then', async () => {
    const { problem, arena, runs } = await load({
      ...formula('abs(x1)', 1),
      runs: [{ method: 'classic', step: constant(0.125) }],
    });
    const evaluate = (x, g, scale) => {
      if (x[0] < 0.6) throw new Error('component 0 broke');
      if (g) g[0] += scale;
      return x[0];
    };
    const oracle = {
      components: 1,
      convex: true,
      evaluate: (_i, ...rest) => evaluate(...rest),
      evaluateRange: (_first, _end, ...rest) => evaluate(...rest),
    };
    const broken = { ...problem, terms: [{ ...problem.terms[0], oracle }] };
    const run = await solveRun(broken, runs[0], { arena, team: soloTeam(arena), cancelled: () => false });
    expect(run).toMatchObject({ status: 'failed', message: 'component 0 broke', x: [0.625], cycles: 3 });
  });

  it('where a point refutes a bound, which is then withdrawn', async () => {
    const run = (cycles, context) =>
      solveOne({ ...median, start: 5 }, { method: 'classic', stop: { cycles } }, context);
    const resume = { ...(await run(0)), bound: 34.9 };
    expect(await run(500, { resume })).toMatchObject({ status: 'failed', bound: null, gap: null });
  });
});

describe('distance', () => {
  const runs = NAMED.flatMap((method) => [{ method }, { method, step: { rule: 'path' } }]);

  it('works from a start on a data point', async () => {
    const points = [
      [0, 0],
      [2, 0],
      [0, 2],
      [2, 2],
    ];
    for (const run of await solveAll({ objective: [{ type: 'distance', data: { points } }], runs })) {
      expect(run.objective / (4 * Math.SQRT2)).toBeCloseTo(1, 4);
      expectWhole(run);
    }
  });

  it.each([0, 3])('works where all points coincide, from %d', async (start) => {
    const stop = { cycles: 4000 };
    const points = [
      [3, 3],
      [3, 3],
      [3, 3],
    ];
    for (const run of await solveAll({ objective: [{ type: 'distance', data: { points } }], start, runs, stop })) {
      expect(['cycleLimit', 'stalled']).toContain(run.status);
      expect(run.objective).toBeLessThan(0.01);
      expectWhole(run);
    }
  });
});
