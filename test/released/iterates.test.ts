import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { solveProblem } from '../../src/runner/solver';
import { load } from '../support/oracles';

const fixture = (name: string) => JSON.parse(readFileSync(resolve(__dirname, '../fixtures/version-1', name), 'utf8'));
const { runs, cycles, cases } = fixture('iterates.json');
const types = [...new Set<string>(cases.map(({ problem }) => problem.objective[0].type))];

it.each(types)('the named methods make the released iterates on %s, to the last bit', async (type) => {
  for (const { problem, last } of cases.filter(({ problem }) => problem.objective[0].type === type)) {
    const loaded = await load({ ...problem, runs, stop: { cycles, gap: 0 } });
    const context = { arena: loaded.arena, team: soloTeam(loaded.arena), cancelled: () => false };
    for (const plan of loaded.runs) {
      const run = await solveRun(loaded.problem, plan, context);
      expect(run.last.x, `${plan.name} on ${JSON.stringify(problem)}`).toEqual(last[plan.index]);
    }
  }
});

it('a released result goes on, under every method, as if it had never stopped', async () => {
  const result = fixture('stopped.subgrad-result.json');
  const problem = JSON.parse(result.provenance.text);
  const continued = await solveProblem(await load(problem), { resume: { result, cycles: 5 } });
  const unbroken = await solveProblem(await load({ ...problem, stop: { cycles: 8, gap: 0 } }));
  expect(continued.runs.map((run) => run.cycles)).toEqual(runs.map(() => 8));
  expect(continued.runs.map((run) => run.last)).toEqual(unbroken.runs.map((run) => run.last));
});
