import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { ProblemError } from '../../src/problem/errors';
import { loadProblem } from '../../src/problem/load';
import type { LoadOptions } from '../../src/problem/options';

export const examples = resolve(__dirname, '../../examples');

export const load = (value, folder = examples, modules: LoadOptions['modules'] = 'run') =>
  loadProblem({ value, folder }, { modules });
export const formula = (f, more = {}) => ({ type: 'formula', f, ...more });
export const count = (length, make) => Array.from({ length }, (_, index) => make(index + 1));

/** One run, of auto unless another is given. */
export async function solve(value, run = { method: 'auto' } as object, folder = examples) {
  const { problem, runs, arena } = await load({ ...value, runs: [run] }, folder);
  return solveRun(problem, runs[0], { arena, team: soloTeam(arena), cancelled: () => false });
}

/** The first issue of a problem that must be refused. */
export async function refusal(...args: Parameters<typeof load>) {
  const error = await load(...args).catch((error) => error);
  if (!(error instanceof ProblemError)) throw error instanceof Error ? error : new Error('It was not refused.');
  return error.issues[0];
}

/** The blocks of code in the manual's page on formulas and modules. */
export function manualBlocks() {
  const page = readFileSync(resolve(examples, '../docs/own-functions.md'), 'utf8');
  return [...page.matchAll(/```\w+\r?\n(.*?)```/gs)].map((block) => block[1]);
}
