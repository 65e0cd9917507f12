import { describe, expect, it, vi } from 'vitest';
import type { LossTerm } from '../../src/core/problem';
import type { Result } from '../../src/core/result';
import { loadProblem } from '../../src/problem/load';
import { mergeShards } from '../../src/results/combine';
import type { SolveEvent } from '../../src/results/events';
import { parseResult } from '../../src/results/file';
import { LiveResult } from '../../src/results/live';
import { solveProblem, type SolveOptions } from '../../src/runner/solver';
import { StopFlag } from '../../src/runner/stop';
import { dist, ENDLESS, median, regression, timeless } from './support';

async function solve(value: object, options: SolveOptions = {}) {
  return solveProblem(await loadProblem({ folder: '.', value }, { modules: 'run' }), options);
}

const threaded = (threads: number) => ({ threads, threadScript: dist('thread.js') });
const saved = (result: Result) => parseResult(JSON.stringify(result), 'saved');

describe('solveProblem', () => {
  it("keeps the file's order, but starts with auto and shares its bound", async () => {
    const events: SolveEvent[] = [];
    const result = await solve(median, { onEvent: (event) => events.push(event) });
    expect(result.runs.map((run) => run.method)).toEqual(['classic', 'incremental', 'auto']);
    expect(events.find((event) => event.kind === 'progress')?.run).toBe(2);
    expect(result.reference).toMatchObject({ kind: 'bound', value: result.runs[2].bound });
    expect(result.reference?.value).toBeCloseTo(16, 4);
    expect(result.runs[2].residuals?.[0].rows).toBe(5);

    const live = new LiveResult();
    events.forEach((event) => live.apply(event));
    expect(live.snapshot()).toEqual(result);
  });

  it('prefers a known optimum to a bound, and draws a problem in two variables', async () => {
    const result = await solve({ objective: [{ type: 'l1', center: [1, 2] }], optimum: { value: 0 } });
    expect(result.reference).toEqual({ kind: 'optimum', value: 0 });
    expect(result.picture?.values.length).toBeGreaterThan(0);
    expect(saved(result)).toEqual(result);
  });

  it.each([
    ['a listed auto', [{ method: 'auto' }]],
    ['an unlisted auto', []],
    ['an unlisted auto, when the listed one stops short', [{ method: 'auto', stop: { cycles: 0 } }]],
  ])('gives polyak the optimum from %s', async (_, others) => {
    const runs = [{ method: 'classic', step: { rule: 'polyak' } }, ...others];
    const result = await solve({ ...median, runs, stop: { cycles: 200 } });
    expect(result.runs).toHaveLength(runs.length);
    expect(result.runs[0].status).not.toBe('failed');
    expect(result.runs[0].objective).toBeCloseTo(16, 3);
  });

  it('gives polyak the optimum of a dual in the right sign', async () => {
    // Both jobs are cheapest on agent 1, who has room for one and a half: 1 + 0.5 · 1 + 0.5 · 3 = 3.
    const data = {
      costs: [
        [1, 1],
        [3, 3],
      ],
      uses: [
        [2, 2],
        [2, 2],
      ],
      capacities: [3, 4],
    };
    const runs = [{ method: 'classic', step: { rule: 'polyak' } }];
    const result = await solve({ objective: [{ type: 'assignmentDual', data }], runs, stop: { cycles: 300 } });
    expect(result.reference?.value).toBeCloseTo(3, 4);
    expect(result.runs[0].objective).toBeCloseTo(3, 3);
  });

  it('gives shards that merge to the whole, when only one of them has the auto that polyak needs', async () => {
    const runs = [{ method: 'incremental', step: { rule: 'polyak', gamma: [0.5, 1, 1.5] } }, { method: 'auto' }];
    const problem = { ...regression(60, 3), runs, stop: { cycles: 500 } };
    const shards = [];
    for (const index of [5, 3, 1, 2, 4]) {
      shards.push({ label: `${index}`, result: saved(await solve(problem, { shard: { index, count: 5 } })) });
    }
    expect(shards.map(({ result }) => result.runs.length)).toEqual([0, 1, 1, 1, 1]);
    expect(timeless(mergeShards(shards))).toEqual(timeless(await solve(problem)));
  });

  it('starts from a given point, and refuses one of another length', async () => {
    const problem = { ...median, runs: [{ method: 'classic' }], stop: { cycles: 0 } };
    expect((await solve(problem, { start: [7] })).runs[0]).toMatchObject({ x: [7], objective: 21 });
    await expect(solve(problem, { start: [1, 2] })).rejects.toThrow('has 2 variables, but the problem has 1');
  });

  it('stops the runs and rejects when a listener throws', async () => {
    const onEvent = (event: SolveEvent) => {
      if (event.kind === 'progress') throw new Error('from the listener');
    };
    await expect(solve({ ...median, stop: ENDLESS }, { onEvent })).rejects.toThrow('from the listener');
  });

  it('lists the runs that Stop kept from beginning', async () => {
    const controller = new AbortController();
    const runs = [{ method: 'classic', step: { rule: 'constant', size: [1, 2, 3, 4, 5] } }];
    const onEvent = (event: SolveEvent) => event.kind === 'progress' && controller.abort();
    const result = await solve({ ...median, runs, stop: ENDLESS }, { onEvent, signal: controller.signal });
    expect(result.runs.map((run) => run.status)).toEqual(Array(5).fill('cancelled'));
    expect(result.runs.map((run) => run.objective)).toEqual([20, null, null, null, null]);
    expect(saved(result)).toEqual(result);
  });
});

describe('threads', () => {
  it.each([1, 2])('has three endless runs all under way together on %i', async (threads) => {
    const controller = new AbortController();
    const seen = new Set<number>();
    const onEvent = (event: SolveEvent) => {
      if (event.kind === 'progress' && seen.add(event.run).size === 3) controller.abort();
    };
    const runs = ['classic', 'incremental', 'proximal'].map((method) => ({ method }));
    const options = { ...threaded(threads), onEvent, signal: controller.signal };
    const result = await solve({ ...regression(50, 3), runs, stop: ENDLESS }, options);
    expect(result.runs.map((run) => [run.status, run.x.length])).toEqual(Array(3).fill(['cancelled', 3]));
  });

  it('makes the runs of a sweep in parallel, as many at a time as there are threads', async () => {
    const controller = new AbortController();
    const seen = new Set<number>();
    const onEvent = (event: SolveEvent) => {
      if (event.kind === 'progress' && seen.add(event.run).size === 3) controller.abort();
    };
    const runs = [{ method: 'incremental', step: { rule: 'constant', size: [1, 2, 3, 4, 5] } }];
    const options = { ...threaded(3), onEvent, signal: controller.signal };
    const result = await solve({ ...regression(50, 3), runs, stop: ENDLESS }, options);
    expect(result.runs.map((run) => run.objective !== null)).toEqual([true, true, true, false, false]);
  });

  it('gives the same sweep on one thread as on three, for a large problem and for a formula', async () => {
    const runs = [{ method: 'classic' }, { method: 'incremental', order: 'shuffled', repeats: 11 }];
    const formula = { objective: [{ type: 'formula', f: 'max(x1^2, abs(x2 - 1)) + abs(x3)' }], start: 3 };
    for (const [problem, cycles] of [
      [regression(50_000, 40), 1],
      [formula, 8000],
    ] as const) {
      const sweep = { ...problem, runs, stop: { cycles } };
      const [alone, together] = [await solve(sweep), await solve(sweep, threaded(3))];
      expect(together.runs.map((run) => [run.status, run.threads])).toEqual(Array(12).fill(['cycleLimit', 1]));
      expect(timeless(together)).toEqual(timeless(alone));
    }
  });

  it.each(['classic', 'incremental', 'auto'])('gives a lone %s a team, and the same iterates', async (method) => {
    const problem = { ...regression(50_000, 40), runs: [{ method }], stop: { cycles: 150 } };
    const [alone, team] = [await solve(problem, threaded(1)), await solve(problem, threaded(2))];
    expect([alone.runs[0].threads, team.runs[0].threads]).toEqual([1, 2]);
    expect(timeless(team)).toEqual(timeless(alone));
  });

  it('shares a matrix that lies beyond 2 GB, where signed offsets fail', async () => {
    const value = { ...regression(50_000, 40), runs: [{ method: 'classic' }], stop: { cycles: 20 } };
    const loaded = await loadProblem({ folder: '.', value }, { modules: 'run' });
    const low = await solveProblem(loaded);
    const { matrix } = loaded.problem.terms[0] as LossTerm;
    loaded.arena.f64(2 ** 28);
    const values = matrix.values;
    matrix.values = loaded.arena.copy(values);
    values.fill(NaN);
    expect(matrix.values.byteOffset).toBeGreaterThan(2 ** 31);
    const high = await solveProblem(loaded, threaded(2));
    expect(high.runs[0].threads).toBe(2);
    expect(timeless(high)).toEqual(timeless(low));
  });

  describe('in one very long cycle', () => {
    // Each of the sub-steps projects all the variables, so a cycle would outlast the test.
    const data = { generate: 'classification', rows: 400_000, variables: 400_000, nonzeros: 1 };
    const runs = [{ method: 'incremental', step: { rule: 'constant', size: 1e-3 } }];
    const problem = { objective: [{ type: 'hinge', data }], constraint: { type: 'simplex' }, runs };

    it('stops from another thread', async () => {
      const controller = new AbortController();
      const onEvent = (event: SolveEvent) => event.kind === 'progress' && controller.abort();
      const result = await solve(problem, { ...threaded(1), onEvent, signal: controller.signal });
      expect(result.runs[0]).toMatchObject({ status: 'cancelled', cycles: 0 });
    });

    it('keeps looking for Stop', async () => {
      // Only a few looks fall between the report of the start and the cycle, so the twentieth is inside it.
      let looksLeft = Infinity;
      const stop = new StopFlag();
      vi.spyOn(stop, 'raised', 'get').mockImplementation(() => --looksLeft <= 0);
      const onEvent = (event: SolveEvent) => event.kind === 'progress' && (looksLeft = Math.min(looksLeft, 20));
      const result = await solve(problem, { onEvent, stop });
      expect(result.runs[0]).toMatchObject({ status: 'cancelled', cycles: 0 });
    });
  });

  it('does the work itself when no thread ever starts', async () => {
    const problem = { ...regression(50_000, 40), runs: [{ method: 'classic' }], stop: { cycles: 3 } };
    const result = await solve(problem, { threads: 2, threadScript: dist('absent.js') });
    expect(timeless(result)).toEqual(timeless(await solve(problem)));
  });
});

describe('continuing', () => {
  const runs = [
    { method: 'classic', step: { rule: 'polyak' } },
    { method: 'incremental', order: 'shuffled', step: { rule: 'path' } },
    { method: 'proximal', order: 'random', averaging: true },
    { method: 'auto', stop: { cycles: 10_000 } },
  ];
  const upTo = (cycles: number) => ({ ...regression(40, 3), runs, stop: { cycles } });
  const iterates = ({ runs }: Result) => runs.map(({ x, last, cycles, status }) => ({ x, last, cycles, status }));

  it('gives the iterates of an unbroken run, and leaves a proven run as it is', async () => {
    const result = saved(await solve(upTo(30)));
    const continued = await solve(upTo(30), { resume: { result, cycles: 45 } });
    expect(iterates(continued)).toEqual(iterates(await solve(upTo(75))));
    expect(continued.runs[0].trace.cycle).toEqual([...Array(76).keys()]);
    expect(continued.runs[3]).toEqual(result.runs[3]);
  });

  it('goes as far again by default, and only with the runs that are named', async () => {
    const continued = await solve(upTo(30), { resume: { result: await solve(upTo(30)), runs: [1] } });
    expect(continued.runs.slice(0, 3).map((run) => run.cycles)).toEqual([30, 60, 30]);
  });

  it('takes stopped runs, begun or not, to their limit, from the start that they were given', async () => {
    const controller = new AbortController();
    const onEvent = (event: SolveEvent) => event.kind === 'progress' && event.run === 1 && controller.abort();
    const start = [1, 2, 3];
    const result = saved(await solve(upTo(50), { start, onEvent, signal: controller.signal }));
    expect(result.runs.slice(1, 3).map((run) => run.status)).toEqual(['cancelled', 'cancelled']);
    expect(iterates(await solve(upTo(50), { resume: { result } }))).toEqual(iterates(await solve(upTo(50), { start })));
  });

  it('refuses another problem, and a result with nothing left to do', async () => {
    const problem = { ...median, runs: [{ method: 'auto' }] };
    const resume = { result: await solve(problem) };
    await expect(solve({ ...problem, start: 1 }, { resume })).rejects.toThrow('The problem has changed');
    await expect(solve(problem, { resume })).rejects.toThrow('nothing to continue');
  });
});
