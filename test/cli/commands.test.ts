import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { readResult } from '../../src/results/file';
import { cli, cliJson, dist, median, moduleTerm, moduleWith, regression } from '../runner/support';
import { startCli, startProgram, tempFolder, timeless } from '../runner/support';
import { lacks } from '../support/system';

const FILE = 'médiane 1.subgrad.json';
/** y = 2·área + 1, but for one outlier. */
const table = 'área,y\n0,1\n1,3\n2,5\n3,70\n4,9\n5,11\n';
const fit = { objective: [{ type: 'absolute', data: 'les données.csv', target: 'y', intercept: true }] };
const fitFolder = (more = {}) => tempFolder({ [FILE]: { ...fit, ...more }, 'les données.csv': table });

describe('solve', () => {
  it('prints a comparison and the solution by name, and saves the result', async () => {
    const folder = fitFolder();
    const { code, stdout, stderr } = await cli(folder, 'solve', FILE, '--out', 'résultat 1.json');
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^classic .*\nincremental .*\nauto .*optimal/m);
    expect(Number(/^ +área +(\S+)$/m.exec(stdout)?.[1])).toBeCloseTo(2, 3);
    const { runs, provenance } = await readResult(path.join(folder, 'résultat 1.json'));
    expect(runs[2].objective).toBeCloseTo(63, 3);
    expect(provenance).toMatchObject({ product: `subgrad ${version}`, inputs: [{ path: 'les données.csv' }] });
  });

  it('reads a problem file in UTF-16 from another folder, and runs the methods that are named', async () => {
    const folder = tempFolder({
      [FILE]: Buffer.from(`\uFEFF${JSON.stringify(fit)}`, 'utf16le'),
      'les données.csv': table,
    });
    const { runs } = await cliJson('.', 'solve', path.join(folder, FILE), '--method', 'proximal', '--method', 'auto');
    expect(runs.map((run) => run.method)).toEqual(['auto', 'proximal']);
  });

  it("keeps all of a module's output off standard output", async () => {
    const noisy = `if (calls === 1) {
      console.log('by console'); process.stdout.write('by stream\\n'); require('node:fs').writeSync(1, 'by handle\\n');
    } else console.log('flood');`;
    const problem = { objective: [moduleTerm], runs: [{ method: 'classic' }], stop: { cycles: 5000 } };
    const { stdout, stderr } = await cli(
      tempFolder({ [FILE]: problem, 'own.cjs': moduleWith(noisy) }),
      'solve',
      FILE,
      '--json',
    );
    expect(JSON.parse(stdout).runs[0].objective).toBeCloseTo(6, 2);
    for (const line of ['by console\n', 'by stream\n', 'by handle\n']) expect(stderr).toContain(line);
  });

  it('gives all of a large result to a pipe, and is quiet when the reader leaves', async () => {
    const problem = { objective: [{ type: 'l1', center: Math.PI }], variables: 40_000, runs: [{ method: 'classic' }] };
    const folder = tempFolder({ [FILE]: { ...problem, stop: { cycles: 2 } } });
    expect((await cliJson(folder, 'solve', FILE)).runs[0].last.x).toHaveLength(40_000);
    const { child, ended } = startProgram(folder, process.execPath, [dist('cli.js'), 'solve', FILE, '--json']);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
  });

  it("never replaces the problem's data with its output", async () => {
    const folder = fitFolder({ stop: { cycles: 3 } });
    const env = { ...process.env, TMPDIR: folder, TEMP: folder };
    const solved = await startCli(folder, ['solve', FILE, '--out', 'les données.csv'], { env }).ended;
    expect(solved).toMatchObject({ code: 2, stderr: expect.stringContaining('--out would replace') });
    const rescued = /saved as (.*) instead/.exec(solved.stderr)![1];
    const exported = await cli(folder, 'export', rescued, '--format', 'solution', '--out', 'les données.csv');
    expect(exported).toMatchObject({ code: 2, stderr: expect.stringContaining('--out would replace') });
    expect(fs.readFileSync(path.join(folder, 'les données.csv'), 'utf8')).toBe(table);
  });

  it('exits with 0 for --help and --version', async () => {
    expect(await cli('.', '--version')).toMatchObject({ code: 0, stdout: `${version}\n` });
    expect(await cli('.', 'solve', '--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--shard') });
  });

  it.each([
    [[], 'Usage: subgrad'],
    [['solve', 'absent.json'], 'Cannot read absent.json: there is no such file'],
    [['solve', FILE, '--method', 'newton'], 'The methods are classic,'],
    [['solve', FILE, '--threads', '1.5'], 'Give a whole number'],
    [['solve', FILE, '--shard', '0/2'], 'from 1 to n'],
    [['solve', FILE, '--out', 'absent/r.json'], 'Cannot write absent/r.json: there is no such file or folder'],
    [['solve', FILE, '--out', `./${FILE}`], '--out would replace'],
    [['solve', FILE, '--start', FILE], 'is a problem file, not a result'],
    [['merge', 'part*.json'], "in PowerShell, write (Get-Item 'part*.json')"],
    [['solve', 'typo.json', '--json'], /^typo\.json:1:\d+: objective\[0\]\.wieght: .*"weight"/],
  ])('exits with 2 for %j', async (args, cause) => {
    const folder = tempFolder({ [FILE]: median, 'typo.json': { objective: [{ type: 'l1', wieght: 1 }] } });
    const { code, stdout, stderr } = await cli(folder, ...args);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(cause);
  });
});

describe('check', () => {
  it('prints what was understood', async () => {
    const problem = { objective: [{ ...fit.objective[0], missing: 'drop' }] };
    const folder = tempFolder({ [FILE]: problem, 'les données.csv': `${table}6,NA\n` });
    const { stdout } = await cli(folder, 'check', FILE);
    for (const fact of ['2 variables: área, intercept', '6 × 2', '1 row dropped', 'target y'])
      expect(stdout).toContain(fact);
    expect(await cliJson(folder, 'check', FILE)).toMatchObject({ variables: 2, components: 6, data: [{ dropped: 1 }] });
  });

  it("reports a counterexample to a module's subgradient", async () => {
    const wrong = moduleWith().replace('Math.sign', '-Math.sign');
    const { code, stderr } = await cli(
      tempFolder({ [FILE]: { objective: [moduleTerm] }, 'own.cjs': wrong }),
      'check',
      FILE,
    );
    expect(code).toBe(2);
    expect(stderr).toMatch(/subgrad\.json:1:\d+: .*subgradient/);
  });
});

describe('result files', () => {
  it('are continued after a move, started from and exported; and refused once the data have changed', async () => {
    const first = fitFolder({ runs: [{ method: 'incremental', order: 'shuffled' }], stop: { cycles: 10 } });
    const earlier = await cliJson(first, 'solve', FILE, '--out', 'r.json');
    const folder = path.join(tempFolder(), 'moved');
    fs.renameSync(first, folder);

    const continued = await cliJson(
      folder,
      'continue',
      'r.json',
      '--cycles',
      '5',
      '--run',
      'incremental',
      '--out',
      'r.json',
    );
    expect(continued.runs[0].cycles).toBe(15);
    expect(continued.runs[0].trace.objective.slice(0, 11)).toEqual(earlier.runs[0].trace.objective);
    const restarted = await cliJson(folder, 'solve', FILE, '--start', 'r.json');
    expect(restarted.runs[0].trace.objective[0]).toBeCloseTo(continued.runs[0].objective!, 10);

    expect((await cli(folder, 'export', 'r.json', '--format', 'solution')).stdout).toContain('área');
    await cli(folder, 'export', 'r.json', '--format', 'html', '--out', 'report.html');
    expect(fs.readFileSync(path.join(folder, 'report.html'), 'utf8')).toContain('<title>médiane 1');

    fs.appendFileSync(path.join(folder, 'les données.csv'), '6,13\n');
    const stderr = expect.stringContaining('les données.csv has changed');
    expect(await cli(folder, 'continue', 'r.json')).toMatchObject({ code: 2, stderr });
  });

  const withParallel = it.skipIf(lacks('GNU parallel'));

  withParallel('of the shards that GNU parallel makes are merged to the result of a single solve', async () => {
    const runs = [
      { method: 'classic', step: { rule: 'polyak', gamma: [0.5, 1] } },
      { method: 'incremental', order: 'random', repeats: 3 },
      { method: 'auto' },
    ];
    const folder = tempFolder({ [FILE]: { ...regression(100, 3), runs, stop: { cycles: 300 } } });
    const command = [process.execPath, dist('cli.js'), 'solve', FILE, '--shard', '{}/3', '--out', 'part{}.json'];
    const env = { ...process.env, PARALLEL_HOME: folder };
    const spread = await startProgram(folder, 'parallel', ['--quote', ...command, ':::', '1', '2', '3'], { env }).ended;
    expect(spread.code).toBe(0);
    const merged = await cliJson(folder, 'merge', 'part3.json', 'part1.json', 'part2.json');
    expect(timeless(merged)).toEqual(timeless(await cliJson(folder, 'solve', FILE)));
    const stderr = expect.stringContaining('missing: 2/3');
    expect(await cli(folder, 'merge', 'part1.json', 'part3.json')).toMatchObject({ code: 2, stderr });
  });
});
