// A guarantee is held against the run that it describes, by a plain loop that takes the run's own steps.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Random } from '../../src/core/random';
import { dot, minus, norm, randomRows, solveOne, sum } from './support';

/** Σ over the components of the larger norm at the cycle's first point and at the sub-step: the C of (3-26). */
function largestC(subgradients, start, steps, project = (x) => x) {
  let [x, largest] = [start, 0];
  for (const step of steps) {
    const first = x;
    const norms = subgradients.map((subgradient) => {
      const g = subgradient(x);
      x = project(minus(x, g, step));
      return Math.max(norm(g), norm(subgradient(first)));
    });
    largest = Math.max(largest, sum(norms));
  }
  return largest;
}

/** |x − 1| and a steep wall before it, which only a sub-step ever touches. The least value is 1 − edge. */
function wall(seed) {
  const random = new Random(seed);
  const [edge, slope] = [random.uniform(0.5, 0.95), random.uniform(5, 200)];
  const objective = ['abs(x1 - 1)', `max(0, ${slope}*(x1 - ${edge}))`].map((f) => ({ type: 'formula', f }));
  return {
    problem: { objective, constraint: { type: 'box', lower: 0, upper: 10 }, optimum: { value: 1 - edge } },
    subgradients: [([x]) => [Math.sign(x - 1)], ([x]) => [x > edge ? slope : 0]],
    start: [0],
    project: ([x]) => [Math.min(10, Math.max(0, x))],
    slope,
  };
}

function squares(seed) {
  const { A, b } = randomRows(8, 3, seed);
  const subgradients = A.map((row, i) => (x) => row.map((entry) => entry * (dot(row, x) - b[i])));
  return { problem: { objective: [{ type: 'squared', data: { A, b } }] }, subgradients, start: [0, 0, 0] };
}

describe.each([wall, squares])('on %o', (make) => {
  it('no theorem and no floor rests on a C that the run has exceeded', async () => {
    const outcomes = new Set();
    for (let seed = 1; seed <= 60; seed++) {
      const { problem, subgradients, start, project } = make(seed);
      const random = new Random(seed);
      const given = seed % 2 ? {} : { subgradientBound: 10 ** random.uniform(0, 3) };
      const step = [
        { rule: 'constant', size: 10 ** random.uniform(-3, -1) },
        { rule: 'target', deltaMin: 0.01, ...given },
        { rule: problem.optimum ? 'polyak' : 'path', gamma: 1.5, ...given },
      ][seed % 3];
      const { guarantee, trace } = await solveOne(problem, { method: 'incremental', step, stop: { cycles: 400 } });
      const met = largestC(subgradients, start, trace.step.slice(0, -1), project);
      outcomes.add(guarantee.theorem === null);
      if (guarantee.theorem === null) expect(guarantee.floor).toBeUndefined();
      else expect(guarantee.subgradientBound.value, `seed ${seed}`).toBeGreaterThanOrEqual(met * (1 - 1e-9));
    }
    expect(outcomes).toEqual(new Set([true, false]));
  });
});

it('a floor that is claimed is reached, and a polyak run that keeps its theorem converges', async () => {
  for (let seed = 1; seed <= 10; seed++) {
    const { problem, slope } = wall(seed);
    const solve = (step) => solveOne(problem, { method: 'incremental', step, stop: { cycles: 3000 } });
    const constant = await solve({ rule: 'constant', size: 0.003 });
    expect(constant.objective - problem.optimum.value).toBeLessThanOrEqual(constant.guarantee.floor);
    const looping = await solve({ rule: 'polyak', gamma: 1.9 });
    expect(looping.guarantee).toMatchObject({ theorem: null, statement: expect.stringContaining('estimated C = 1 ') });
    const bounded = await solve({ rule: 'polyak', gamma: 1.9, subgradientBound: 1 + slope });
    expect(bounded.guarantee.theorem).toBe('Theorem 3.8');
    expect(bounded.last.objective).toBeLessThan(0.99);
  }
});

it('finds a large subgradient that only one cycle in many thousands meets', async () => {
  const { problem, slope } = wall(1);
  const run = { method: 'incremental', step: { rule: 'constant', size: 2e-5 }, stop: { cycles: 60_000 } };
  // The wall throws x back so far that no cycle near the start or the end touches it.
  const steep = { ...problem, objective: [problem.objective[0], { ...problem.objective[1], weight: 1e4 }] };
  expect((await solveOne(steep, run)).guarantee.subgradientBound.value).toBeCloseTo(1 + 1e4 * slope, 6);
});

describe.each(['classic', 'incremental'])('a constant step of %s on ½·L·(x − 1)²', (method) => {
  const solve = (curvature, share, cycles) =>
    solveOne(
      { objective: [{ type: 'squared', data: { A: [[1]], b: [1] }, weight: curvature }] },
      { method, step: { rule: 'constant', size: share / curvature }, stop: { cycles } },
    );
  const cases = [1e-6, 1, 1e6].flatMap((curvature) => [3, 100, 1000].map((cycles) => [curvature, cycles]));

  it.each([2.0001, 2.01, 2.1, 2.3])('blows up at %d/L, and gets advice in place of a theorem', async (share) => {
    for (const [curvature, cycles] of cases) {
      const { status, message, guarantee } = await solve(curvature, share, cycles);
      expect([status, guarantee.theorem, guarantee.floor]).toEqual(['cycleLimit', null, undefined]);
      expect(message).toContain('step.size smaller');
    }
  });

  it.each([0.01, 1, 1.99, 2])('keeps its theorem at %d/L', async (share) => {
    for (const [curvature, cycles] of cases) {
      const { message, guarantee } = await solve(curvature, share, cycles);
      expect([message, guarantee.theorem]).toEqual([undefined, 'Theorem 3.4']);
    }
  });
});

it.each(['cyclic', 'shuffled'])('tells a blow-up from noise on many rows, in the %s order', async (order) => {
  for (let seed = 1; seed <= 30; seed++) {
    const { problem } = squares(seed);
    const size = [0.02, 0.2, 0.7, 1][seed % 4];
    const run = { method: 'incremental', order, step: { rule: 'constant', size }, stop: { cycles: 40 } };
    const { guarantee, trace } = await solveOne(problem, run);
    const growth = trace.objective.at(-1) / trace.objective[0];
    if (growth > 1e6) expect(guarantee.theorem, `seed ${seed}`).toBeNull();
    if (size <= 0.2) expect(guarantee.theorem, `seed ${seed}`).toBe('Theorem 3.4');
  }
});

describe('on |x − 1| + |x − 2| + |x − 7|, where the data give C = 3', () => {
  const problem = {
    objective: [{ type: 'absolute', data: { A: [[1], [1], [1]], b: [1, 2, 7] } }],
    constraint: { type: 'box', lower: -10, upper: 10 },
    optimum: { value: 6 },
  };
  const guaranteeOf = async (method, step, more = {}) =>
    (await solveOne({ ...problem, ...more }, { method, step: { rule: 'polyak', ...step } })).guarantee;

  it.each(['classic', 'incremental'])('a smaller C that is given to %s is refuted', async (method) => {
    expect(await guaranteeOf(method, { subgradientBound: 0.5 })).toMatchObject({
      theorem: null,
      statement: expect.stringMatching(/given C = 0.5 is below the 3 /),
    });
  });

  it('a C that is large enough needs no proviso', async () => {
    const { theorem, statement } = await guaranteeOf('incremental', { subgradientBound: 3 });
    expect([theorem, statement.includes('holds if')]).toEqual(['Theorem 3.8', false]);
  });

  it('classic needs only a bound on the whole subgradient where it goes', async () => {
    expect((await guaranteeOf('classic', { subgradientBound: 1 }, { start: 1.5 })).theorem).toBe('Theorem 3.8');
  });

  it('classic reports no C where it divides by the norm of the subgradient', async () => {
    expect(await guaranteeOf('classic', {})).not.toHaveProperty('subgradientBound');
  });

  it('an f* that the run beats is refuted', async () => {
    const guarantee = await guaranteeOf('classic', { gamma: 1.9 }, { optimum: { value: 8 } });
    expect(guarantee).toMatchObject({ theorem: null, statement: expect.stringContaining('beaten') });
  });
});

describe('a run that can be replayed for only a few cycles', () => {
  const value = (_, [x]) => (x - 1) ** 2 / 2;
  const module = { variables: 1, components: 1, value, subgradient: (_, [x]) => [x - 1] };
  const constant = (size, stop) => ({ method: 'classic', step: { rule: 'constant', size }, stop });

  it.each([
    [2.01, null],
    [1.99, 'Theorem 3.4'],
  ])('is judged by its own values: a module at the step %d', async (size, theorem) => {
    const run = await solveOne({ objective: [{ type: 'module', module }] }, constant(size, { cycles: 100 }));
    expect([run.guarantee.theorem, run.message?.includes('step.size smaller')]).toEqual([
      theorem,
      !theorem || undefined,
    ]);
  });

  it('is judged by its own values: thousands of rows', async () => {
    // Each row is ½(x − 1)², so L is their number.
    const data = { A: Array(20_000).fill([1]), b: Array(20_000).fill(1) };
    const run = await solveOne({ objective: [{ type: 'squared', data }] }, constant(2.05 / 20_000, { cycles: 20 }));
    expect(run.guarantee.theorem).toBeNull();
  });

  it('calls no module once its time is up, and keeps what it found', async () => {
    let [now, calls] = [0, 0];
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const slow = { ...module, components: 10, value: (i, x) => ((now += 1000), calls++, value(i, x)) };
    const solve = (stop) => solveOne({ objective: [{ type: 'module', module: slow }] }, constant(0.01, stop));
    const unhurried = await solve({ cycles: 2 });
    const audited = calls;
    expect(audited).toBeGreaterThan(unhurried.seconds + 20);

    for (let seconds = unhurried.seconds + 0.5; seconds < audited; seconds++) {
      calls = 0;
      const hurried = await solve({ cycles: 2, seconds });
      expect(calls).toBeLessThanOrEqual(seconds);
      expect(hurried).toMatchObject({
        status: 'cycleLimit',
        state: unhurried.state,
        guarantee: { theorem: 'Theorem 3.4' },
      });
    }
  });
});

it.each(['incremental', 'proximal'])('a drift of %s away from the solution is no blow-up', async (method) => {
  const objective = ['(x1 - 1)^2', '3*(x1 + 1)^2'].map((f) => ({ type: 'formula', f }));
  for (const size of [1e-5, 1e-4, 1e-3, 3e-3, 1e-2]) {
    for (const cycles of [2, 20, 200]) {
      const run = await solveOne(
        { objective, start: -0.5 },
        { method, step: { rule: 'constant', size }, stop: { cycles } },
      );
      expect([run.message, run.guarantee.theorem], `${size}, ${cycles}`).toEqual([undefined, expect.any(String)]);
    }
  }
});
