// What the terminal, a stored result and a report say of an answer that needs a word of caution.
import { expect, it } from 'vitest';
import { troublesOf } from '../../src/results/analysis/facts';
import { MEASURES } from '../../src/results/analysis/measures';
import { exportResult } from '../../src/results/exports';
import { parseResult } from '../../src/results/file';
import { makeResult, makeRun } from '../panel/results';
import { cli, cliJson, tempFolder } from '../runner/support';

const fitOf = (type, lines, more = {}) =>
  tempFolder({
    'data.csv': lines.join('\n'),
    'p.json': { objective: [{ type, data: 'data.csv', target: 'y', intercept: true }], ...more },
  });

it.each([1.7e9, 1.7e12])('prints enough digits to predict from timestamps near %d', async (epoch) => {
  // The misfits cancel in pairs, so the least-squares line is y = t/3 + 2.
  const rows = [0, 3, 6, 9].flatMap((t) => [-0.5, 0.5].map((misfit) => `${epoch + t},${t / 3 + 2 + misfit}`));
  const { stdout } = await cli(fitOf('squared', ['t,y', ...rows]), 'solve', 'p.json', '--method', 'auto');
  const [slope, intercept] = [/^ +t +(\S+)$/m, /^ +intercept +(\S+)$/m].map((line) => Number(line.exec(stdout)[1]));
  expect(stdout).toContain('auto proved 1 optimal');
  expect(slope * (epoch + 6) + intercept).toBeCloseTo(4, 3);
});

it('says that an exact fit is zero to rounding, and draws the true gap of the other runs', async () => {
  const folder = fitOf('absolute', ['t,y', ...[1, 2, 3, 5, 8, 13].map((t) => `${t / 10},${(0.7 * t + 1) / 3}`)]);
  expect((await cli(folder, 'solve', 'p.json')).stdout).toMatch(/auto proved \S+ optimal \(zero to rounding\)/);
  const result = await cliJson(folder, 'solve', 'p.json');
  const [classic, , auto] = result.runs;
  expect(new Set(MEASURES.gap.values(result, classic))).toEqual(new Set([1]));
  expect(MEASURES.gap.values(result, auto).at(-1)).toBe(auto.gap);
});

it('shows the message of an optimal run in the terminal, the panel and the report', async () => {
  const folder = fitOf('logistic', ['rare,y', '0,0', '0,1', '0,1', '1,1', '1,1'], { runs: [{ method: 'auto' }] });
  expect((await cli(folder, 'solve', 'p.json')).stdout).toContain('auto: "rare" separates 2 rows');
  const result = await cliJson(folder, 'solve', 'p.json');
  expect(result.runs[0].objective).toBeCloseTo(3 * Math.log(3) - 2 * Math.log(2), 5);
  expect(troublesOf(result)).toEqual([expect.stringMatching(/^auto is optimal\. "rare" separates/)]);
  expect(exportResult(result, 'html', 'p').split('<details>')[0]).toContain('no finite best value');
});

it('opens a run that release 0.1.0 called optimal by its floor with its true gap, and an exact fit as it is', () => {
  const stored = (objective, bound, gapFloor) =>
    makeResult([
      makeRun('auto', [objective], { status: 'optimal', bound, gapFloor, gap: (objective - bound) / gapFloor }),
    ]);
  const [shrunk, exact] = [stored(80, 60, 2e7), stored(1e-14, 0, 3e-8)];

  expect(parseResult(JSON.stringify(shrunk), 'r.json')).toEqual({
    ...shrunk,
    runs: [
      {
        ...shrunk.runs[0],
        gapFloor: undefined,
        status: 'stalled',
        gap: 0.25,
        message: expect.stringContaining('Solve the problem again'),
      },
    ],
  });
  expect(parseResult(JSON.stringify(exact), 'r.json')).toEqual(exact);
});

it.each([
  ['optimal', 0.68, 0, 1.6e6, 1],
  ['stalled', 0.5, -4799.5, 1e9, 9600],
])('trusts no floor of release 0.1.0 that is above a sizeable value: %s', (status, objective, bound, gapFloor, gap) => {
  const run = makeRun('auto', [objective], { status, bound, gapFloor, gap: (objective - bound) / gapFloor });
  const [opened] = parseResult(JSON.stringify(makeResult([run])), 'r.json').runs;
  expect([opened.status, opened.gap, opened.gapFloor]).toEqual(['stalled', gap, undefined]);
});

it('opens an exact fit of large numbers as it was stored', async () => {
  const lines = [1, 2, 3, 5, 8, 13].map((t) => `${t / 10},${(1e13 * (0.7 * t + 1)) / 3}`);
  const result = await cliJson(fitOf('absolute', ['t,y', ...lines]), 'solve', 'p.json', '--method', 'auto');
  expect(result.runs[0].status).toBe('optimal');
  expect(result.runs[0].objective).toBeGreaterThan(1e-6);
  expect(parseResult(JSON.stringify(result), 'r.json')).toEqual(result);
});
