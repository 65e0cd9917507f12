// The built product on the oldest and the newest Node.
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { npy, xlsx } from '../data/writers';
import {
  dist,
  ENDLESS,
  folderWithLibrary,
  median,
  moduleTerm,
  moduleWith,
  startProgram,
  tempFolder,
} from '../runner/support';
import { lacks } from '../support/system';
import { fetchNode, quietly, resultOf, subgrad } from './support';

const withNodes = describe.skipIf(lacks('builds of other Nodes'));
const withSignals = it.skipIf(lacks('POSIX signals'));

const near = (value: number) => expect.closeTo(value, 4);
const AUTO = [{ method: 'auto' }];
/** Below the median, each cycle of the classic method moves by the step times the surplus of points above. */
const CLIMB = { method: 'classic', step: { rule: 'constant', size: 1 / 64 } };

/** Σ|x − bᵢ| for b = 0, 1, 2, 7, 10, as in `median`. */
const ROWS = [0, 1, 2, 7, 10].map((b) => [1, b]);
const lines = (line: (b: number, place: number) => string) => ROWS.map(([, b], place) => line(b, place + 1)).join('\n');
const CSV = `€,y\n${lines((b) => `1,${b}`)}\n`;
const TABLES = {
  csv: CSV,
  gzip: gzipSync(CSV),
  utf16: Buffer.from(`\uFEFF${CSV}`, 'utf16le'),
  windows1252: Buffer.from(CSV.replace('€', '\x80'), 'latin1'),
  xlsx: xlsx({ Sheet: [['€', 'y'], ...ROWS] }),
  npy: npy(ROWS),
  mtx: `%%MatrixMarket matrix coordinate real general\n5 2 10\n${lines((b, row) => `${row} 1 1\n${row} 2 ${b}`)}\n`,
};

withNodes.each(['oldest', 'newest'] as const)('on the %s Node', (age) => {
  let node: string;
  beforeAll(async () => void (node = await fetchNode(age)));

  const solve = (problem: object, files = {}, ...flags: string[]) =>
    resultOf(node, tempFolder({ 'p.json': problem, ...files }), 'solve', 'p.json', ...flags);

  it('checks, solves, continues and exports', async () => {
    const runs = [CLIMB, { method: 'incremental' }, { method: 'auto', stop: { cycles: 1000 } }];
    const folder = tempFolder({ 'p.json': { ...median, start: [-1], runs, stop: { cycles: 4 } } });
    expect(await subgrad(node, folder, 'check', 'p.json')).toContain('5 components');
    expect(await subgrad(node, folder, 'solve', 'p.json', '--out', 'r.json')).toMatch(/^auto +optimal +16/m);
    const continued = await resultOf(node, folder, 'continue', 'r.json', '--out', 'r.json');
    expect(continued.runs[0]).toMatchObject({ cycles: 8, x: [-1 + (8 * 5) / 64] });
    expect(continued.runs[2]).toMatchObject({ status: 'optimal', x: [near(2)], bound: near(16) });
    expect(await subgrad(node, folder, 'export', 'r.json', '--format', 'solution')).toContain('-0.375');
  });

  withSignals.each(['SIGINT', 'SIGTERM'] as const)('stops at %s, and reports what it has', async (signal) => {
    const problem = { objective: [moduleTerm], runs: [CLIMB], stop: ENDLESS };
    const own = moduleWith("if (calls === 1000) console.log('under way');");
    const folder = tempFolder({ 'p.json': problem, 'own.cjs': own });
    const args = [dist('cli.js'), 'solve', 'p.json', '--json'];
    const { child, said, ended } = startProgram(folder, node, args, { detached: true });
    await said(/under way/);
    process.kill(-child.pid!, signal);
    const { code, stdout, stderr } = await ended;
    expect({ code, stderr }).toEqual({ code: 0, stderr: 'under way\n' });
    expect(JSON.parse(stdout).runs[0]).toMatchObject({ status: 'cancelled', x: [expect.any(Number)] });
    expect(JSON.parse(stdout).runs[0].trace.objective[0]).toBe(10);
  });

  it('gives each run a thread and a helper, on large data', async () => {
    // Row i asks that variable i mod 40 be 1, so at x = t·1 the sum is rows × |t − 1|, and each slope is rows / 40.
    const [rows, variables] = [51_200, 40];
    const A = Array.from({ length: rows }, (_, i) =>
      Array.from({ length: variables + 1 }, (_, j) => Number(j === i % variables || j === variables)),
    );
    const objective = [{ type: 'absolute', data: 'A.npy', target: variables + 1 }];
    const runs = [2 ** -14, 2 ** -15].map((size) => ({ method: 'classic', step: { rule: 'constant', size } }));
    const files = { 'A.npy': npy(A, { type: '|u1' }) };
    const result = await solve({ objective, runs, stop: { cycles: 8 } }, files, '--threads', '4');
    const reached = runs.map(({ step }) => (8 * step.size * rows) / variables);
    expect(result.runs).toMatchObject(
      reached.map((t) => ({ threads: 2, x: Array(variables).fill(t), objective: rows * (1 - t) })),
    );
  });

  it('solves modules of both kinds on threads, beside a formula', async () => {
    // Σ|x − i| for i = 0…4, twice, and (x − 2)⁴ + e^(x − 2) − x: all are least at 2, where they are 6, 6 and −1.
    const own = moduleWith("if (require('node:worker_threads').isMainThread) throw new Error('not on a thread');");
    const objective = [
      moduleTerm,
      { type: 'module', path: 'é #1.mjs' },
      { type: 'formula', f: '(x1-2)^4 + exp(x1-2) - x1' },
    ];
    const problem = { objective, constraint: { type: 'box', lower: -9, upper: 9 }, runs: [...AUTO, ...AUTO] };
    const files = { 'own.cjs': own, 'é #1.mjs': moduleWith().replace('module.exports =', 'export default') };
    const { runs } = await solve(problem, files, '--threads', '2');
    expect(runs).toMatchObject(Array(2).fill({ status: 'optimal', x: [near(2)], objective: near(11) }));
  });

  it('reads a table in every format', async () => {
    const objective = [
      ...Object.keys(TABLES).map((data) => ({ type: 'absolute', data, target: 2 })),
      { type: 'absolute', data: 'libsvm' },
    ];
    const { problem, runs } = await solve({ objective, runs: AUTO }, { ...TABLES, libsvm: lines((b) => `${b} 1:1`) });
    expect(problem.variableNames).toEqual(['€']);
    expect(runs[0]).toMatchObject({ status: 'optimal', x: [near(2)] });
    expect(runs[0].objective! / objective.length).toEqual(near(16));
  });

  it.each([
    // The corners of a 6 × 8 rectangle are 5 from its middle.
    [
      'TSPLIB',
      'distance',
      'NAME: box\nTYPE: TSP\nDIMENSION: 4\nNODE_COORD_SECTION\n1 0 0\n2 6 0\n3 0 8\n4 6 8\nEOF\n',
      20,
    ],
    // Each of three rows is covered by two of three columns that cost 2, so half of each column will do.
    ['OR-Library', 'setCoverDual', '3 3\n2 2 2\n2\n1 2\n2\n2 3\n2\n1 3\n', 3],
  ])('reads %s', async (_, type, content, optimum) => {
    const { runs } = await solve({ objective: [{ type, data: 'data' }], runs: AUTO }, { data: content });
    expect(runs[0]).toMatchObject({ status: 'optimal', objective: near(optimum) });
  });

  it.each([
    ['main.cjs', "const { solve } = require('subgrad'), fs = require('node:fs');"],
    ['main.mjs', "import { solve } from 'subgrad'; import fs from 'node:fs';"],
  ])('is a library to %s, which sees each edit of a module', async (file, head) => {
    const program = `${head}
      const problem = { objective: [{ type: 'module', path: 'own.cjs' }], runs: [{ method: 'classic' }] };
      (async () => {
        console.log((await solve(${JSON.stringify(median)})).runs[2].objective.toFixed(3));
        for (const size of [2, 3]) {
          fs.writeFileSync('size.cjs', 'module.exports = ' + size);
          console.log(String((await solve({ ...problem, stop: { cycles: 1 } })).runs[0].x.length));
        }
      })();`;
    const own = "module.exports = { variables: require('./size.cjs'), value: () => 0, subgradient: (i, x) => x };";
    const folder = folderWithLibrary({ [file]: program, 'own.cjs': own });
    expect(await quietly(node, folder, file)).toBe('16.000\n2\n3\n');
  });
});
