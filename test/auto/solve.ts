import { solveRun } from '../../src/core/solve';
import type { StopSettings } from '../../src/core/plan';
import type { Problem } from '../../src/core/problem';
import type { RunResult } from '../../src/core/result';
import type { Arena } from '../../src/kernels/arena';
import { soloTeam } from '../../src/kernels/team';
import { expect } from 'vitest';

export function auto(problem: Problem, arena: Arena, stop: StopSettings = {}, context = {}): Promise<RunResult> {
  const plan = {
    index: 0,
    name: 'auto',
    group: 'auto',
    entry: 0,
    method: 'auto',
    order: 'cyclic',
    seed: 1,
    stop,
  } as const;
  return solveRun(problem, plan, { arena, team: soloTeam(arena), cancelled: () => false, ...context });
}

/** The run is optimal, and no traced bound is above the optimum, which is known to within `error`. */
export function expectProven(run: RunResult, optimum: number, error: number, label = '') {
  expect(run.status, label).toBe('optimal');
  for (const bound of run.trace.bound!) expect(bound ?? -Infinity, label).toBeLessThanOrEqual(optimum + error);
  expect(run.objective, label).toBeGreaterThanOrEqual(optimum - error);
  expect(run.objective, label).toBeLessThanOrEqual(optimum + 1e-6 * Math.abs(optimum) + error);
}
