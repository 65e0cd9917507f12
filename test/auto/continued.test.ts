import { expect, it } from 'vitest';
import { solveOne } from '../methods/support';

it('a stored value that rounding took below the optimum does not refute the bound of a continued run', async () => {
  // The misfits cancel in pairs, so each of the 8 rows is left with ½.
  const times = [0, 0, 3, 3, 6, 6, 9, 9];
  const data = { A: times.map((t) => [1e12 + t]), b: times.map((t, i) => t / 3 + (i % 2) - 0.5) };
  const problem = { objective: [{ type: 'absolute', data, intercept: true }] };
  const stopped = await solveOne(problem, { method: 'auto', stop: { cycles: 1 } });
  const run = await solveOne(problem, { method: 'auto' }, { resume: { ...stopped, objective: 3.999, bound: null } });
  expect(run.status).toBe('optimal');
  expect(run.objective).toBeCloseTo(4, 5);
});
