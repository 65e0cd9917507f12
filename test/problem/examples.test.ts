import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { loadProblem } from '../../src/problem/load';

const folder = resolve(__dirname, '../../examples');

it.each(readdirSync(folder).filter((name) => name.endsWith('.subgrad.json')))(
  '%s has a title, loads with no warning, and each of its methods makes progress',
  async (name) => {
    const text = readFileSync(join(folder, name), 'utf8');
    expect(text).toMatch(/^\/\/ \S/);
    const { problem, arena, runs, summary } = await loadProblem({ text, folder }, { modules: 'run' });
    expect(summary.warnings).toEqual([]);
    const context = { arena, team: soloTeam(arena), cancelled: () => false };
    const improves = async (run) => {
      const { status, trace, objective } = await solveRun(problem, run, context);
      expect(['cycleLimit', 'optimal', 'reached', 'stalled']).toContain(status);
      const start = trace.objective[0]!;
      expect([trace.cycle[0], Number.isFinite(start), Number.isFinite(objective)]).toEqual([0, true, true]);
      // Results are in the user's sign, in which a lower bound is better the higher it is.
      return problem.sense === 'max' ? objective! > start : objective! < start;
    };
    // A sweep may hold steps that are too long on purpose.
    const improving = new Set();
    for (const run of runs) if (!improving.has(run.method) && (await improves(run))) improving.add(run.method);
    expect(improving).toEqual(new Set(runs.map(({ method }) => method)));
  },
);
