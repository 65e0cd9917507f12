import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readResult } from '../../src/results/file';
import { dist, ENDLESS, isAlive, KILLED, median, moduleTerm, moduleWith, PATIENTLY } from '../runner/support';
import { startCli, startProgram, tempFolder } from '../runner/support';
import { lacks } from '../support/system';

const withSignals = it.skipIf(lacks('POSIX signals'));
const withShell = it.skipIf(lacks('a POSIX shell'));

/** An endless solve, once it is well under way and has told the id of its process. */
async function underWay(then = '', ...flags: string[]) {
  const hook = `if (calls === 1000) { console.log('solver ' + process.pid + '.'); ${then} }`;
  const problem = { objective: [moduleTerm], runs: [{ method: 'incremental' }], stop: ENDLESS };
  const folder = tempFolder({ 'p.json': problem, 'own.cjs': moduleWith(hook) });
  const started = startCli(folder, ['solve', 'p.json', '--json', ...flags], {
    env: { ...process.env, TMPDIR: folder },
    detached: true,
  });
  return { ...started, folder, solver: Number((await started.said(/solver (\d+)\./))[1]) };
}

describe('the command line', () => {
  withSignals.each(['SIGINT', 'SIGTERM'] as const)(
    'reports and saves the best point when %s reaches both processes',
    async (signal) => {
      const { child, ended, folder } = await underWay('', '--out', 'r.json');
      process.kill(-child.pid!, signal);
      const { code, stdout } = await ended;
      const result = JSON.parse(stdout);
      expect(code).toBe(0);
      expect(result.runs[0]).toMatchObject({
        status: 'cancelled',
        objective: expect.any(Number),
        x: [expect.any(Number)],
      });
      expect(await readResult(path.join(folder, 'r.json'))).toEqual(result);
    },
  );

  it.each([
    ['a run', ''],
    ["a module's endless loop", 'for (;;);'],
  ])('leaves no process when it is killed during %s', async (_, then) => {
    const { child, solver } = await underWay(then);
    expect(isAlive(solver)).toBe(true);
    child.kill('SIGKILL');
    await vi.waitFor(() => expect(isAlive(solver)).toBe(false), PATIENTLY);
  });

  it('prints what it has, and exits with 1, when the solver process is killed', async () => {
    const { ended, solver } = await underWay();
    process.kill(solver, 'SIGKILL');
    const { code, stdout, stderr } = await ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(KILLED);
    expect(JSON.parse(stdout).runs[0].trace.objective[0]).toBe(10);
  });

  withSignals('saves the result elsewhere when --out can no longer be written', async () => {
    const doomed = tempFolder();
    const { child, ended } = await underWay('', '--out', path.join(doomed, 'r.json'));
    fs.rmdirSync(doomed);
    child.kill('SIGINT');
    const { code, stdout, stderr } = await ended;
    expect(code).toBe(1);
    expect(await readResult(/saved as (.*) instead/.exec(stderr)![1])).toEqual(JSON.parse(stdout));
  });

  withShell('keeps an earlier result, and prints the new one, when the disk takes only a part of it', async () => {
    const folder = tempFolder({ 'p.json': median, 'r.json': 'earlier' });
    // A limit on the size of files fails a write half way, like a full disk, and binds root too.
    const command = [process.execPath, dist('cli.js'), 'solve', 'p.json', '--json', '--out', 'r.json'];
    const env = { ...process.env, TMPDIR: tempFolder() };
    const { ended } = startProgram(folder, 'sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...command], { env });
    const { code, stdout, stderr } = await ended;
    expect(code).toBe(1);
    expect(stderr).toContain('Cannot write r.json');
    expect(JSON.parse(stdout).runs).toHaveLength(3);
    expect(fs.readdirSync(folder).sort()).toEqual(['p.json', 'r.json']);
    expect(fs.readFileSync(path.join(folder, 'r.json'), 'utf8')).toBe('earlier');
  });
});
