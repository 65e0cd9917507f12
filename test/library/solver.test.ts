import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, it, onTestFinished } from 'vitest';
import type * as Library from '../../src/library';
import { dist, ENDLESS, folderWithLibrary, median, moduleTerm, moduleWith, regression } from '../runner/support';
import { startProgram, tempFolder } from '../runner/support';
import { seeded } from '../support/problems';

const library: typeof Library = createRequire(__filename)(dist('library.js'));
const solve = (problem: object) => library.solve(problem as Library.Problem);
const auto = [{ method: 'auto' as const }];

async function solverOf(problem: object, options = {}) {
  const solver = await library.createSolver({ runs: auto, ...problem } as Library.Problem, options);
  onTestFinished(() => solver.close());
  return solver;
}

describe.each([
  ['on the calling thread', 300, 4],
  ['on worker threads', 50_000, 40],
])('a solver %s', (_, rows, columns) => {
  const random = seeded(rows);
  const A = { columns, values: random.vector(rows * columns) };
  const b = random.vector(rows).map((noise, i) => noise + 2 * A.values[i * columns]);
  const weights = random.vector(rows).map((draw) => Number(draw > -0.5));
  const original = { objective: [{ type: 'quantile', data: { A, b } }, { type: 'l1' }] };

  it('gives what the edited problem gives, and keeps no change for the next solve', async () => {
    const runs = [...auto, { method: 'incremental' as const, stop: { cycles: 3 } }];
    const solver = await solverOf({ ...original, runs });
    const first = await solver.solve();
    const changed = await solver.solve({ objective: [{ tau: 0.8, rowWeights: weights }, { weight: 5 }], start: 0 });
    const edited = await solve({
      objective: [
        { type: 'quantile', tau: 0.8, data: { A, b, weights } },
        { type: 'l1', weight: 5 },
      ],
      runs,
    });
    expect(changed.runs.map(({ x }) => x)).toEqual(edited.runs.map(({ x }) => x));
    expect(changed.problem.formula).toEqual(edited.problem.formula);
    expect(changed.provenance.hash).not.toBe(first.provenance.hash);
    const again = await solver.solve({ start: 0 });
    expect(again.runs.map(({ x }) => x)).toEqual(first.runs.map(({ x }) => x));
  });

  it('starts from the last solution, and proves the same optimum as from 0', async () => {
    const solver = await solverOf(original);
    const [first] = (await solver.solve()).runs;
    const objective = [{}, { weight: 1.2 }];
    const [warm, cold] = await Promise.all([solver.solve({ objective }), solver.solve({ objective, start: 0 })]);
    expect(warm.provenance.start).toEqual(first.x);
    expect(warm.runs[0].status).toBe('optimal');
    expect(warm.runs[0].objective! / cold.runs[0].objective!).toBeCloseTo(1, 5);
  });

  it('solves again after it was stopped', async () => {
    const solver = await solverOf(original);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    const stopped = await solver.solve({ runs: [{ method: 'incremental' }], stop: ENDLESS }, options);
    expect(stopped.runs[0].status).toBe('cancelled');
    expect((await solver.solve()).runs[0].status).toBe('optimal');
  });
});

describe('a solver', () => {
  it('keeps its threads, so a module is loaded on one only once', async () => {
    const count = "require('node:fs').appendFileSync(__dirname + '/loads', '.');";
    const folder = tempFolder({ 'own.cjs': moduleWith('', count) });
    const solver = await solverOf({ objective: [moduleTerm] }, { folder });
    const loads = () => readFileSync(`${folder}/loads`, 'utf8').length;
    await solver.solve();
    const before = loads();
    expect((await solver.solve({ objective: [{ weight: 2 }] })).runs[0].objective).toBeCloseTo(12, 6);
    expect(loads()).toBe(before);
  });

  it('lets a program end although it was not closed', async () => {
    const problem = JSON.stringify({ ...regression(50_000, 40), runs: auto });
    const code = `import { createSolver } from 'subgrad';
      const solver = await createSolver(${problem});
      await solver.solve();
      console.log((await solver.solve()).runs[0].status);`;
    const { ended } = startProgram(folderWithLibrary({ 'main.mjs': code }), process.execPath, ['main.mjs']);
    expect(await ended).toEqual({ code: 0, stdout: 'optimal\n', stderr: '' });
  });

  it.each([
    [{ objective: [{ tau: 0.3 }] }, /objective\[0\]\.tau: This term has no "tau"/],
    [{ objective: [{ weight: -1 }] }, /objective\[0\]\.weight: This must be at least 0/],
    [{ objective: [{ rowWeights: [1] }] }, /1 entries, but the term has 5 rows/],
    [{ objective: [{}, {}] }, /2 terms, but the problem has 1/],
    [{ start: [1, 2] }, /2 variables, but the problem has 1/],
    [{ run: [] }, /Did you mean "runs"/],
  ])('refuses %j, and can still be used', async (changes, message) => {
    const solver = await solverOf(median);
    await expect(solver.solve(changes as Library.Changes)).rejects.toThrow(message);
    expect((await solver.solve()).runs[0].x).toEqual([2]);
  });

  it('refuses to solve once it is closed', async () => {
    const solver = await solverOf(median);
    await solver.close();
    await expect(solver.solve()).rejects.toThrow('closed');
  });
});

it('takes the changes as they are when a solve is asked for, not when its turn comes', async () => {
  const solver = await solverOf({ objective: [{ type: 'squared', data: { A: [[1], [1], [1]], b: [1, 2, 6] } }] });
  const rowWeights = new Float64Array(3);
  const solves = [0, 1, 2].map((left) => {
    rowWeights.fill(1)[left] = 0;
    return solver.solve({ objective: [{ rowWeights }] });
  });
  expect((await Promise.all(solves)).map(({ runs }) => runs[0].x[0])).toEqual(
    [4, 3.5, 1.5].map((mean) => expect.closeTo(mean, 5)),
  );
});
