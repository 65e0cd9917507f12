import loadHighs from 'highs';
import { describe, expect, it } from 'vitest';
import { scatter } from '../../examples/modules/held-karp.mjs';
import { findCounterexamples } from '../../src/runner/check-modules';
import { count, load, solve } from '../support/oracles';
import knapsacks from '../../examples/modules/knapsacks.cjs';

const subsets = (size) => count(2 ** size, (bits) => count(size, (j) => j - 1).filter((j) => ((bits - 1) >> j) & 1));
const total = (values) => values.reduce((a, b) => a + b, 0);

async function expectBound(path, options, costs, rows) {
  const highs = await loadHighs();
  const { ObjectiveValue } = highs.solve(`Minimize\n${costs.join('\n+ ')}\nSubject To\n${rows.join('\n')}\nEnd`);
  const problem = {
    objective: [{ type: 'module', path, options }],
    constraint: { type: 'box', lower: -500, upper: 500 },
  };
  const run = await solve(problem);
  expect(run.status).toBe('optimal');
  expect(run.objective / ObjectiveValue).toBeCloseTo(1, 5);
  expect(run.bound).toBeGreaterThanOrEqual(ObjectiveValue - 1e-7);
  expect(findCounterexamples(await load(problem))).toEqual([]);
}

describe('the example modules equal their linear programmes', () => {
  it('Held-Karp, with every subtour forbidden', async () => {
    const places = scatter(9, 2);
    const edges = subsets(9).filter(({ length }) => length === 2);
    const leaving = (cities) => edges.filter(([a, b]) => cities.includes(a) !== cities.includes(b));
    const rows = subsets(9)
      .filter(({ length }) => length >= 1 && length <= 4)
      .map(
        (cities) =>
          `${leaving(cities)
            .map(([a, b]) => `y${a}${b}`)
            .join(' + ')} ${cities.length === 1 ? '=' : '>='} 2`,
      );
    const costs = edges.map(
      ([a, b]) => `${Math.hypot(places[a][0] - places[b][0], places[a][1] - places[b][1])} y${a}${b}`,
    );
    await expectBound('modules/held-karp.mjs', { cities: 9, seed: 2 }, costs, rows);
  });

  it('knapsacks, with every packing listed', async () => {
    const packings = knapsacks.generate(3, 10, 1).flatMap(({ costs, uses, capacity }, agent) =>
      subsets(10)
        .filter((jobs) => total(jobs.map((job) => uses[job])) <= capacity)
        .map((jobs) => ({ agent, jobs, cost: total(jobs.map((job) => costs[job])) })),
    );
    const once = (holds) => `${packings.flatMap((packing, k) => (holds(packing) ? [`y${k}`] : [])).join('\n+ ')} = 1`;
    const rows = [
      ...count(3, (i) => once(({ agent }) => agent === i - 1)),
      ...count(10, (j) => once(({ jobs }) => jobs.includes(j - 1))),
    ];
    await expectBound(
      'modules/knapsacks.cjs',
      { agents: 3, jobs: 10 },
      packings.map(({ cost }, k) => `${cost} y${k}`),
      rows,
    );
  });
});
