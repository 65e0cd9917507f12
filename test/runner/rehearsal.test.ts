import { afterEach, describe, expect, it, vi } from 'vitest';
import { Tally } from '../../src/core/driver/tally';
import { countComponents, entriesOfTerm } from '../../src/core/problem';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { loadProblem } from '../../src/problem/load';
import { miniatureOf } from '../../src/runner/miniature';
import { rehearse } from '../../src/runner/rehearsal';
import { solveProblem } from '../../src/runner/solver';
import { median, moduleTerm, moduleWith, tempFolder, timeless } from './support';

const PROBLEMS = {
  dense: [{ type: 'absolute', data: { generate: 'regression', rows: 30_000, variables: 7 }, rowsPerComponent: 3 }],
  sparse: [
    { type: 'hinge', data: { generate: 'classification', rows: 20_000, variables: 300, nonzeros: 9 } },
    { type: 'l1', weight: 0.1 },
  ],
  points: [{ type: 'distance', data: { generate: 'points', rows: 40_000, variables: 3 } }],
  choices: [{ type: 'setCoverDual', data: { generate: 'cover', rows: 100, columns: 20_000, density: 0.08 } }],
};

async function load(objective: object[], runs: object[], folder = '.') {
  const loaded = await loadProblem({ folder, value: { objective, runs } }, { modules: 'run' });
  const context = { arena: loaded.arena, team: soloTeam(loaded.arena), cancelled: () => false };
  return { ...loaded, loaded, context };
}

/** Time passes only when it is looked at, so the count does not depend on the machine. */
function pointsRehearsed(...args: Parameters<typeof rehearse>) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 0.25));
  const observe = vi.spyOn(Tally.prototype, 'observe');
  rehearse(...args);
  const points = observe.mock.calls.length;
  vi.restoreAllMocks();
  return points;
}

afterEach(() => void vi.restoreAllMocks());

describe.each(Object.entries(PROBLEMS))('a rehearsal on %s data', (_, objective) => {
  it('works on a part of the components', async () => {
    const { problem } = await load(objective, [{ method: 'classic' }]);
    const miniature = miniatureOf(problem);
    expect(entriesOfTerm(miniature.terms[0])).toBeLessThan(entriesOfTerm(problem.terms[0]) / 2);
    expect(countComponents(miniature)).toBeGreaterThan(1000);
  });

  it.each(['classic', 'incremental', 'proximal'])('of %s is long only once', async (method) => {
    const { problem, runs, context } = await load(objective, [{ method }]);
    expect(pointsRehearsed(problem, runs[0], context)).toBeGreaterThan(20);
    expect(pointsRehearsed(problem, runs[0], context)).toBe(3);
  });

  it('changes nothing in the run', async () => {
    const runs = [{ method: 'incremental', order: 'shuffled', averaging: true, stop: { cycles: 5 } }];
    const plain = await load(objective, runs);
    const expected = await solveRun(plain.problem, plain.runs[0], plain.context);
    const [run] = (await solveProblem((await load(objective, runs)).loaded)).runs;
    expect(timeless({ ...run, residuals: undefined })).toEqual(timeless(expected));
  });
});

describe('no rehearsal', () => {
  it("calls a user's code", async () => {
    const folder = tempFolder({ 'own.cjs': moduleWith() });
    const { problem, runs, context } = await load([moduleTerm], [{ method: 'classic' }], folder);
    expect(pointsRehearsed(problem, runs[0], context)).toBe(0);
  });

  it('holds up Stop', async () => {
    const { problem, runs, context } = await load(median.objective, [{ method: 'classic' }]);
    expect(pointsRehearsed(problem, runs[0], { ...context, cancelled: () => true })).toBe(0);
  });
});
