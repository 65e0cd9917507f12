import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { loadProblem } from '../../src/problem/load';

const folder = resolve(__dirname, '../../examples');

it.each(readdirSync(folder).filter((name) => name.endsWith('.subgrad.json')))(
  '%s has a title, loads with no warning, and its first run makes progress',
  async (name) => {
    const text = readFileSync(join(folder, name), 'utf8');
    expect(text).toMatch(/^\/\/ \S/);
    const { problem, arena, runs, summary } = await loadProblem({ text, folder }, { modules: 'run' });
    expect(summary.warnings).toEqual([]);
    const plan = { ...runs[0], stop: { cycles: 30 } };
    const { status, trace, objective } = await solveRun(problem, plan, {
      arena,
      team: soloTeam(arena),
      cancelled: () => false,
    });
    expect(['cycleLimit', 'optimal', 'stalled']).toContain(status);
    const start = trace.objective[0]!;
    expect([trace.cycle[0], Number.isFinite(start), Number.isFinite(objective)]).toEqual([0, true, true]);
    // Results are in the user's sign, in which a lower bound is better the higher it is.
    if (problem.sense === 'max') expect(objective).toBeGreaterThan(start);
    else expect(objective).toBeLessThan(start);
  },
);
