import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect, it } from 'vitest';
import { TABLES } from '../../src/tables/published';
import { reproduceTables, tableProblem } from '../../src/tables/reproduce';
import { solveAll } from './support';

const solve = async (problem) => ({ runs: await solveAll(problem) });

/** The setting, then published and ours for classic and for incremental. */
const rowsOf = (markdown) =>
  markdown
    .split('\n')
    .filter((line) => /^\| +\d/.test(line))
    .map((line) => line.split('|').slice(1, -1).map(parseFloat));

it('Tables 3.1 and 3.2 come out within 12% or 2 cycles', async () => {
  const rows = rowsOf(await reproduceTables(solve, TABLES.slice(0, 2)));
  expect(rows).toHaveLength(10);
  expect(rows[3]).toEqual([0.001, 642, expect.any(Number), 10, expect.any(Number)]);
  for (const [, classic, ourClassic, incremental, ourIncremental] of rows) {
    expect(Math.abs(ourClassic - classic)).toBeLessThanOrEqual(Math.max(2, 0.12 * classic));
    expect(Math.abs(ourIncremental - incremental)).toBeLessThanOrEqual(Math.max(2, 0.12 * incremental));
  }
});

it('every run of Table 3.3 reaches its accuracy', async () => {
  const runs = await solveAll(await tableProblem(TABLES[2], 1, solve));
  expect(runs.map(({ status }) => status)).toEqual(Array(10).fill('reached'));
});

it('a cancelled run is never tabulated', async () => {
  const cancelled = async (problem) => ({ runs: await solveAll(problem, { cancelled: () => true }) });
  await expect(reproduceTables(cancelled)).rejects.toThrow('incomplete');
});

it.each(TABLES)('the example of Table $number is its first seed', async (table) => {
  const file = resolve(__dirname, `../../examples/table-${table.number.replace('.', '-')}.subgrad.json`);
  expect(parse(readFileSync(file, 'utf8'))).toEqual(await tableProblem(table, 1, solve));
});
