import { describe, expect, it } from 'vitest';
import { Orders } from '../../src/core/named/orders';
import { emptySample, TraceRecorder } from '../../src/core/trace';
import { Arena } from '../../src/kernels/arena';
import { Scratch } from '../../src/kernels/scratch';
import { randomRows, solveAll, solveOne } from './support';

function record(cycles, objectiveAt) {
  const recorder = new TraceRecorder([], 1);
  const sample = { ...emptySample(), best: Infinity };
  for (let cycle = 0; cycle <= cycles; cycle++) {
    sample.cycle = cycle;
    sample.objective = objectiveAt(cycle);
    sample.best = Math.min(sample.best, sample.objective);
    recorder.add(sample, sample.objective);
  }
  recorder.finish();
  return recorder.all();
}

describe('a thinned trace', () => {
  const spikes = new Map([
    [123_457, 9],
    [765_431, 1e-9],
  ]);
  const trace = record(1e6, (k) => spikes.get(k) ?? (2 + (-1) ** k) / (k + 1));

  it('has a few thousand points, the early cycles and the last among them', () => {
    expect(trace.cycle.length).toBeLessThan(3000);
    expect(trace.cycle.slice(0, 500)).toEqual([...Array(500).keys()]);
    expect(trace.cycle.at(-1)).toBe(1e6);
  });

  it('leaves no gap that shows on a linear or a log axis', () => {
    const ratios = trace.cycle.slice(501).map((cycle, i) => cycle / trace.cycle[500 + i]);
    expect(Math.min(...ratios)).toBeGreaterThan(1);
    expect(Math.max(...ratios)).toBeLessThan(1.02);
  });

  it('keeps spikes, and both sides of an oscillation', () => {
    for (const [cycle, value] of spikes) expect(trace.objective[trace.cycle.indexOf(cycle)]).toBe(value);
    const late = trace.cycle.filter((cycle) => cycle > 1e5);
    expect(late.filter((cycle) => cycle % 2).length / late.length).toBeCloseTo(0.5, 1);
  });

  it('holds the cycle at which the error first comes down to each power of ten', () => {
    const { cycle, objective } = record(2e5, (k) => 1 / (k + 1));
    const firsts = [1e-3, 1e-4, 1e-5].map((error) => cycle[objective.findIndex((value) => value <= error)]);
    expect(firsts).toEqual([999, 9999, 99_999]);
  });
});

it('progress starts at once, and adds up to the trace of the result', async () => {
  const events = [];
  const problem = { objective: [{ type: 'absolute', data: randomRows(20, 3) }], optimum: { point: [1, 0, 0] } };
  const run = await solveOne(
    problem,
    { method: 'incremental', step: { rule: 'target' }, stop: { cycles: 30_000 } },
    { onProgress: (event) => events.push(event) },
  );
  expect(events[0]).toMatchObject({ trace: { cycle: [0] }, x: [0, 0, 0], objective: run.trace.objective[0] });
  expect(events.at(-1).fraction).toBe(1);
  expect(Object.keys(run.trace)).toEqual(['cycle', 'seconds', 'objective', 'best', 'step', 'level', 'distance']);
  for (const column of Object.keys(run.trace)) {
    expect(events.flatMap(({ trace }) => trace[column])).toEqual(run.trace[column]);
  }
  expect(run.trace.distance[0]).toBe(1);
});

describe('the path in two variables', () => {
  const step = { rule: 'constant', size: 0.25 };

  it('holds each sub-step of incremental, and each iterate of classic', async () => {
    const objective = [
      {
        type: 'absolute',
        data: {
          A: [
            [1, 0],
            [0, 1],
          ],
          b: [5, 5],
        },
      },
    ];
    const runs = ['classic', 'incremental'].map((method) => ({ method, step }));
    const [classic, incremental] = await solveAll({ objective, runs, stop: { cycles: 2 } });
    expect(classic.path).toEqual({
      points: [
        [0, 0],
        [0.25, 0.25],
        [0.5, 0.5],
      ],
      cycleStarts: [0, 1, 2],
    });
    expect(incremental.path).toEqual({
      points: [
        [0, 0],
        [0.25, 0],
        [0.25, 0.25],
        [0.5, 0.25],
        [0.5, 0.5],
      ],
      cycleStarts: [0, 2, 4],
    });
  });

  it.each([300, 3000])('stays small with %d components', async (rows) => {
    const objective = [{ type: 'absolute', data: randomRows(rows, 2) }];
    const { path, last } = await solveOne({ objective }, { method: 'incremental', step, stop: { cycles: 200 } });
    expect(path.points.length).toBeLessThan(2500);
    expect(path.points[path.cycleStarts[200]]).toEqual(last.x);
  });
});

describe('orders', () => {
  const draw = (order, seed, components, cycles) => {
    const orders = new Orders(order, seed, components, new Scratch(new Arena()));
    return Array.from({ length: cycles }, (_, cycle) => orders.of(cycle).join(''));
  };

  it.each([
    ['shuffled', 4, 24, 49.7],
    ['random', 3, 27, 54.1],
  ])('%s gives each of its sequences equally often', (order, components, kinds, criticalValue) => {
    const counts = new Map();
    for (const sequence of draw(order, 1, components, 1000 * kinds))
      counts.set(sequence, (counts.get(sequence) ?? 0) + 1);
    expect(counts.size).toBe(kinds);
    // Pearson's χ², against its 99.9% point.
    expect([...counts.values()].reduce((total, count) => total + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(
      criticalValue,
    );
    if (order === 'shuffled') for (const sequence of counts.keys()) expect([...sequence].sort().join('')).toBe('0123');
  });

  it.each(['shuffled', 'random'])('%s repeats with its seed, and differs with another', async (order) => {
    const problem = { objective: [{ type: 'absolute', data: randomRows(20, 3) }], stop: { cycles: 5 } };
    const runs = [
      { method: 'incremental', order, seed: 7, repeats: 2 },
      { method: 'incremental', order, seed: 8 },
    ];
    const [seven, eight, again] = await solveAll({ ...problem, runs });
    expect(again.last.x).toEqual(eight.last.x);
    expect(seven.last.x).not.toEqual(eight.last.x);
  });
});
