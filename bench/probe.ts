import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { solveRun } from '../src/core/solve';
import { soloTeam } from '../src/kernels/team';
import { loadProblem } from '../src/problem/load';

async function main(file: string, solves: string): Promise<void> {
  const started = performance.now();
  const source = { text: readFileSync(file, 'utf8'), folder: dirname(file) };
  const { problem, arena, runs } = await loadProblem(source, { modules: 'run' });
  const loading = (performance.now() - started) / 1000;
  for (const plan of solves === 'true' ? runs : []) {
    await solveRun(problem, plan, { arena, team: soloTeam(arena), cancelled: () => false });
  }
  const [term] = problem.terms;
  const sum = term.kind === 'loss' ? term.targets.reduce((total, target) => total + target) : 0;
  console.log(JSON.stringify({ loading, peakBytes: 1024 * process.resourceUsage().maxRSS, sum }));
}

void main(process.argv[2], process.argv[3]);
