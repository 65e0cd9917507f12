import { describe, expect, it } from 'vitest';
import { NAMED, solveOne, sum } from './support';

/**
 * Agent 1 is cheaper for both jobs, but has room for one and a half. The relaxation gives it job 1, which saves 4, and
 * half of job 2, which saves 2: 9 − 4 − 1 = 4. The best whole assignment costs 5.
 */
const data = {
  costs: [
    [1, 2],
    [5, 4],
  ],
  uses: [
    [2, 2],
    [1, 1],
  ],
  capacities: [3, 5],
};
const assignment = (more = {}) => ({ objective: [{ type: 'assignmentDual', data: { ...data, ...more } }] });

describe.each(NAMED)('%s on a Lagrangian dual', (method) => {
  it('reports the bound in the sign of the user, a proof from the other side, and a primal solution', async () => {
    const run = await solveOne(assignment(), { method });
    expect(run.objective).toBeGreaterThan(3.99);
    expect(run.bound).toBeLessThan(4.1);
    expect(Math.max(...run.trace.objective)).toBeLessThanOrEqual(4 + 1e-12);
    expect(Math.min(...run.trace.bound.filter((bound) => bound !== null))).toBeGreaterThanOrEqual(4 - 1e-12);
    expect(run.primal.fractional.value).toBeCloseTo(run.bound, 9);
    expect(sum(run.primal.fractional.choices.map(({ share }) => share))).toBeCloseTo(2, 8);
    expect(run.primal.integer.value).toBe(5);
  });

  it('proves an infeasible original unbounded', async () => {
    const run = await solveOne(assignment({ capacities: [1, 1] }), { method });
    expect(run).toMatchObject({ status: 'unbounded', bound: null, message: expect.stringContaining('infeasible') });
  });

  it('is optimal where no limit binds', async () => {
    const run = await solveOne(assignment({ capacities: [9, 9] }), { method });
    expect(run).toMatchObject({ status: 'optimal', objective: 3 });
  });

  it('is not optimal with a step of 1e-14', async () => {
    const run = await solveOne(assignment(), { method, step: { rule: 'constant', size: 1e-14 } });
    expect(run.status).toBe('cycleLimit');
  });

  it('goes on to the same iterates, and keeps its bound', async () => {
    const problem = {
      objective: [{ type: 'setCoverDual', data: { generate: 'cover', rows: 30, columns: 60, density: 0.1 } }],
    };
    const run = (cycles, context) => solveOne(problem, { method, stop: { cycles, gap: 0 } }, context);
    const first = await run(50);
    const second = await run(52, { resume: JSON.parse(JSON.stringify(first)) });
    expect(second.last.x).toEqual((await run(52)).last.x);
    expect(second.bound).toBeLessThanOrEqual(first.bound);
    expect(second.primal.fractional.value).toBeCloseTo(second.bound, 6);
  });
});
