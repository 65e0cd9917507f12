import { Random } from '../../src/core/random';
import { solveRun, type RunContext } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { loadProblem } from '../../src/problem/load';

export const load = (value: object, folder = __dirname) => loadProblem({ value, folder }, { modules: 'run' });

/** Every run of a problem, as a user would write it. */
export async function solveAll(value: object, context: Partial<RunContext> = {}) {
  const { problem, arena, runs } = await load(value);
  const results = [];
  for (const plan of runs) {
    results.push(await solveRun(problem, plan, { arena, team: soloTeam(arena), cancelled: () => false, ...context }));
  }
  return results;
}

export async function solveOne(problem: object, run: object, context: Partial<RunContext> = {}) {
  return (await solveAll({ ...problem, runs: [run] }, context))[0];
}

/** Cancels at the given look at the flag, wherever in the run that is. */
export function cancelAtLook(looks: number) {
  return () => --looks < 0;
}

export function randomRows(rows: number, columns: number, seed = 1) {
  const random = new Random(seed);
  const A = Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.uniform(-2, 2)));
  return { A, b: A.map((row) => row[0] - row[columns - 1] / 2 + random.normal()) };
}

export const dot = (a: number[], b: number[]) => a.reduce((sum, value, j) => sum + value * b[j], 0);
export const norm = (a: number[]) => Math.hypot(...a);
export const minus = (a: number[], b: number[], factor = 1) => a.map((value, j) => value - factor * b[j]);
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export const NAMED = ['classic', 'incremental', 'proximal', 'proximalSubgradient'] as const;
export const VARIANTS = ['projectBoth', 'projectLast', 'subgradientFirst'] as const;
