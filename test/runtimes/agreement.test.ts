// What docs/results.md promises of results from different Nodes.
import { beforeAll, describe, expect, it } from 'vitest';
import type { Result } from '../../src/core/result';
import { tempFolder } from '../runner/support';
import { lacks } from '../support/system';
import { fetchNode, resultOf, subgrad } from './support';

const METHODS = ['classic', 'incremental', 'proximal', 'proximalSubgradient'];
const STEPS = [
  { rule: 'constant', size: 1e-3 },
  { rule: 'diminishing', scale: 0.01 },
  { rule: 'polyak' },
  { rule: 'target', delta0: 10 },
  { rule: 'path', delta0: 10 },
];

const shape = { rows: 40, variables: 5 };
const regression = { generate: 'regression', ...shape, correlation: 0.3 };
const classification = { generate: 'classification', ...shape };

/** Its data, its steps and its value at `optimum.point` all take powers. */
const withPowers = (cycles: number) => ({
  objective: [{ type: 'absolute', data: { ...regression, variables: 30, scaleRange: 37, noise: 0, outliers: 0 } }],
  runs: METHODS.map((method) => ({ method, step: { rule: 'diminishing', scale: 1e-6, power: 0.7 } })),
  stop: { cycles },
});

const iterates = ({ runs }: Result) => runs.map(({ status, last, trace }) => [status, last.x, trace.objective]);

describe.skipIf(lacks('builds of other Nodes'))('the oldest and the newest Node', () => {
  let nodes: string[];
  beforeAll(async () => void (nodes = await Promise.all([fetchNode('oldest'), fetchNode('newest')])));

  const onBoth = (problem: object) => {
    const folder = tempFolder({ 'p.json': problem });
    return Promise.all(nodes.map((node) => resultOf(node, folder, 'solve', 'p.json')));
  };

  it('give the named methods the same iterates, bit for bit, where no power is taken', async () => {
    const objective = [
      ...['absolute', 'squared'].map((type) => ({ type, data: regression })),
      { type: 'huber', data: regression, delta: 1 },
      { type: 'squared', data: { generate: 'experiment', components: 5, variables: 5, range: 1 } },
      ...['hinge', 'logistic'].map((type) => ({ type, data: classification })),
      { type: 'distance', data: { generate: 'points', ...shape }, weight: 0.1 },
      { type: 'l1' },
      { type: 'l2Squared' },
    ];
    const runs = METHODS.flatMap((method) =>
      STEPS.map((step) => ({ method, step, order: method === 'classic' ? undefined : 'shuffled' })),
    );
    const constraint = { type: 'ball', radius: 2 };
    const [older, newer] = await onBoth({ objective, constraint, optimum: { value: 0 }, runs, stop: { cycles: 50 } });
    expect(older.runs.map((run) => run.cycles)).toEqual(runs.map(() => 50));
    expect(iterates(newer)).toEqual(iterates(older));
  });

  it("prove bounds that hold for each other's answers", async () => {
    const objective = [{ type: 'absolute', data: { ...regression, scaleRange: 37 } }];
    const [[older], [newer]] = (await onBoth({ objective, runs: [{ method: 'auto' }] })).map(({ runs }) => runs);
    expect([older.status, newer.status]).toEqual(['optimal', 'optimal']);
    expect(Math.max(older.bound!, newer.bound!)).toBeLessThanOrEqual(Math.min(older.objective!, newer.objective!));
  });

  it("continue each other's results", async () => {
    const folder = tempFolder({ 'p.json': withPowers(10), 'longer.json': withPowers(20) });
    const unbroken = await resultOf(nodes[0], folder, 'solve', 'longer.json');
    for (const [first, second] of [nodes, nodes.toReversed()]) {
      await subgrad(first, folder, 'solve', 'p.json', '--out', 'r.json');
      const { runs } = await resultOf(second, folder, 'continue', 'r.json');
      expect(runs.map(({ cycles, last }) => [cycles, last.x])).toEqual(
        unbroken.runs.map(({ last }) => [20, last.x.map((value) => expect.closeTo(value, 12))]),
      );
    }
  });

  it("merge each other's shards", async () => {
    const problem = withPowers(2);
    const point = Array(30).fill(1);
    Object.assign(problem.objective[0].data, { solution: point });
    const folder = tempFolder({ 'p.json': { ...problem, optimum: { point } } });
    await Promise.all(
      nodes.map((node, i) => subgrad(node, folder, 'solve', 'p.json', '--shard', `${i + 1}/2`, '--out', `${i}.json`)),
    );
    const { runs } = await resultOf(nodes[0], folder, 'merge', '0.json', '1.json');
    expect(runs.map((run) => run.method)).toEqual(METHODS);
  });
});
