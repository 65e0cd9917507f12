import { describe, expect, it } from 'vitest';
import { Interrupted } from '../../src/core/engine';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { cancelAtLook, load, NAMED, randomRows, solveOne } from './support';

const saved = (result) => JSON.parse(JSON.stringify(result));
const problemOf = (type, columns = 3) => ({
  objective: [
    { type, data: randomRows(15, columns) },
    { type: 'l1', weight: 0.2 },
  ],
  constraint: { type: 'nonnegative' },
  optimum: { value: 1 },
});

function expectSame(continued, unbroken) {
  expect(continued.last.x).toEqual(unbroken.last.x);
  expect(continued.state).toEqual(unbroken.state);
  expect(continued.settings).toEqual(unbroken.settings);
  expect(continued.guarantee).toEqual(unbroken.guarantee);
  expect(continued.path).toEqual(unbroken.path);
  expect(continued.trace.cycle).toEqual(unbroken.trace.cycle);
  expect(continued.trace.step).toEqual(unbroken.trace.step);
  // A value that is computed during a cycle is summed in another order than one that is computed alone.
  expect(continued.objective).toBeCloseTo(unbroken.objective, 11);
}

describe.each(NAMED)('a continued run of %s has the iterates of an unbroken one', (method) => {
  it.each(['constant', 'diminishing', 'polyak', 'target', 'path'])('with the %s rule', async (rule) => {
    for (const [problem, order, averaging] of [
      [problemOf('absolute'), 'cyclic', false],
      [problemOf('squared'), 'shuffled', true],
      [problemOf('absolute', 2), 'random', true],
    ]) {
      const run = (cycles, context) =>
        solveOne(problem, { method, order, averaging, step: { rule }, stop: { cycles } }, context);
      const unbroken = await run(70);
      expect(unbroken.status).toBe('cycleLimit');
      const first = await run(0);
      const second = await run(17, { resume: saved(first) });
      expectSame(await run(70, { resume: saved(second) }), unbroken);

      const cancelled = await run(70, { cancelled: cancelAtLook(30) });
      expect(cancelled.status).toBe('cancelled');
      expectSame(await run(70, { resume: saved(cancelled) }), unbroken);
    }
  });
});

describe.each([
  [
    'blocks in a ball',
    [{ type: 'huber', delta: 1, data: randomRows(12, 3), rowsPerComponent: 4 }],
    { type: 'ball', radius: 0.5 },
  ],
  [
    'sparse rows',
    [{ type: 'logistic', data: { generate: 'classification', rows: 30, variables: 40, nonzeros: 3 } }, { type: 'l1' }],
  ],
  [
    'a formula',
    [
      { type: 'formula', f: 'max(x1^2 + x2^2, abs(x1 - 3), 2 - x2)' },
      { type: 'l1', spread: true },
    ],
    { type: 'simplex' },
  ],
])('nothing is remembered from cycle to cycle with %s', (_name, objective, constraint) => {
  it.each(NAMED)('under %s', async (method) => {
    const run = (cycles, context) => solveOne({ objective, constraint }, { method, stop: { cycles } }, context);
    expect((await run(12, { resume: saved(await run(5)) })).last.x).toEqual((await run(12)).last.x);
  });
});

it.each(['diminishing', 'path'])('a cycle of the %s rule that is cut short leaves no mark', async (rule) => {
  const runs = [{ method: 'incremental', order: 'shuffled', averaging: true, step: { rule }, stop: { cycles: 6 } }];
  const { problem, arena, runs: plans } = await load({ ...problemOf('squared'), runs });
  const run = (projections, resume?) => {
    const project = (x) => {
      if (--projections === 0) throw new Interrupted();
      x.forEach((value, j) => (x[j] = Math.max(0, value)));
    };
    const context = { arena, team: soloTeam(arena), cancelled: () => projections <= 0, resume };
    return solveRun({ ...problem, set: { ...problem.set, kind: 'custom', project } }, plans[0], context);
  };
  const unbroken = await run(Infinity);
  // A cycle projects 16 times and its average once, so this cuts at each place in turn.
  for (let projections = 45; projections < 65; projections++) {
    const cut = await run(projections);
    expect(cut.status).toBe('cancelled');
    expectSame(await run(Infinity, saved(cut)), unbroken);
  }
});

it('goes on with the trace and the time, and reports the whole trace as progress', async () => {
  const problem = problemOf('absolute');
  const first = await solveOne(problem, { method: 'incremental', stop: { cycles: 700 } });
  const resume = { ...saved(first), seconds: 100 };
  const cycles = [];
  const onProgress = ({ trace }) => cycles.push(...trace.cycle);
  const second = await solveOne(problem, { method: 'incremental', stop: { cycles: 900 } }, { resume, onProgress });
  expect(second.cycles).toBe(900);
  expect(second.seconds).toBeGreaterThan(100);
  expect(second.trace.objective.slice(0, first.trace.cycle.length)).toEqual(first.trace.objective);
  expect(second.trace.cycle).toEqual([...new Set(second.trace.cycle)].sort((a, b) => a - b));
  expect(cycles).toEqual(second.trace.cycle);
  expect(resume.trace).toEqual(first.trace);
});

it('keeps the optimum that polyak took from another run', async () => {
  const { objective } = problemOf('absolute');
  const run = (cycles, context) =>
    solveOne({ objective }, { method: 'incremental', step: { rule: 'polyak' }, stop: { cycles } }, context);
  const first = await run(10, { provenOptimum: 3 });
  expect((await run(30, { resume: saved(first) })).last.x).toEqual((await run(30, { provenOptimum: 3 })).last.x);
});

it('starts auto again from its best point', async () => {
  const { objective } = problemOf('absolute');
  const first = await solveOne({ objective }, { method: 'auto', stop: { cycles: 1 } });
  expect(first.status).toBe('cycleLimit');
  const second = await solveOne({ objective }, { method: 'auto' }, { resume: saved(first) });
  expect(second.status).toBe('optimal');
  expect(second.trace.cycle.slice(0, 3)).toEqual([0, 1, 2]);
  expect(second.objective).toBeLessThan(first.objective);
});

it.each([{ x: [1] }, { stepper: null }])('refuses a state that is damaged by %j, and keeps the run', async (damage) => {
  const run = (cycles, context) => solveOne(problemOf('absolute'), { method: 'classic', stop: { cycles } }, context);
  const first = saved(await run(5));
  const second = await run(9, { resume: { ...first, state: { ...first.state, ...damage } } });
  expect(second).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('damaged'),
    x: first.x,
    cycles: 5,
  });
});
