import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect, it } from 'vitest';
import { examples, manualBlocks, solve } from '../support/oracles';

it("solves the manual's formulas", async () => {
  const [cb2, line] = manualBlocks();
  const objectiveOf = async (text) => (await solve(parse(text))).objective;
  expect(await objectiveOf(cb2)).toBeCloseTo(1.9522245, 7);
  // The line through the first and the last point misses the others by 0.2 and 2.9.
  expect(await objectiveOf(line)).toBeCloseTo(0.2 + 0.5 * 2.9, 8);
});

it.each(['cb2', 'cb3', 'dem', 'ql', 'mifflin'])('reaches the optimum that the example %s states', async (name) => {
  const problem = parse(readFileSync(join(examples, `${name}.subgrad.json`), 'utf8'));
  expect((await solve(problem)).objective).toBeCloseTo(problem.optimum.value, 5);
});
