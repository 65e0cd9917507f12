import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import type * as Library from '../../src/library';
import { dist, ENDLESS, folderWithLibrary, median, regression, startProgram, tempFolder } from '../runner/support';
import { readSnippets } from './snippets';

const library: typeof Library = createRequire(__filename)(dist('library.js'));
const solve = (problem: object, options?: Library.SolveOptions) => library.solve(problem as Library.Problem, options);

describe('the library', () => {
  it('exports no more than it documents', () => {
    expect(Object.keys(library).sort()).toEqual(['ProblemError', 'createSolver', 'solve']);
  });

  it.each(readSnippets())('runs $file of its page, and lets the program end', async ({ file, code, prints }) => {
    const folder = folderWithLibrary({ [file]: code });
    expect(await startProgram(folder, process.execPath, [file]).ended).toEqual({ code: 0, stdout: prints, stderr: '' });
  });

  it.each([
    ['on the calling thread', regression(100, 3)],
    ['on worker threads', regression(50_000, 40)],
  ])('hears a timer that aborts in mid-run %s', async (_, problem) => {
    const controller = new AbortController();
    const onProgress = ({ cycles }: Library.Progress) => cycles > 0 && setTimeout(() => controller.abort());
    const endless = { ...problem, runs: [{ method: 'incremental' }], stop: ENDLESS };
    const [run] = (await solve(endless, { onProgress, signal: controller.signal })).runs;
    expect(run.status).toBe('cancelled');
    expect(run.objective).toBe(run.trace.best.at(-1));
    expect(run.cycles).toBeGreaterThan(0);
  });

  it('reports the end of every run, and reads paths from `folder`', async () => {
    const folder = tempFolder({ 'é.csv': 'a,y\n1,2\n2,4\n3,60\n4,8\n' });
    const last: Library.Progress[] = [];
    const problem = { objective: [{ type: 'absolute', data: 'é.csv', target: 'y' }] };
    const { runs } = await solve(problem, { folder, onProgress: (progress) => (last[progress.run] = progress) });
    expect(runs[2].objective).toBeCloseTo(54, 3);
    expect(last).toMatchObject(runs.map(({ name, cycles, objective }) => ({ name, cycles, objective, fraction: 1 })));
  });

  it('rejects a signal that is already aborted, and a bad number of threads', async () => {
    await expect(solve(median, { signal: AbortSignal.abort(new Error('too late')) })).rejects.toThrow('too late');
    await expect(solve(median, { threads: 0 })).rejects.toThrow('"threads" must be a whole number');
  });
});
