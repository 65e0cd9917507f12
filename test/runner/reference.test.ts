import { expect, it, vi } from 'vitest';
import { solveRun } from '../../src/core/solve';
import { loadProblem } from '../../src/problem/load';
import { solveProblem } from '../../src/runner/solver';
import { median } from './support';

vi.mock('../../src/core/solve');

/** The references that are announced when each run reports one bound on its way, and another at its end. */
async function referencesOf(...bounds: [number, number | null][]) {
  vi.mocked(solveRun).mockImplementation(async (_, { index }, { onProgress }) => {
    const trace = { cycle: [0], seconds: [0], objective: [20], best: [20], bound: [bounds[index][0]] };
    onProgress?.({ trace, fraction: 0 });
    return { objective: null, bound: bounds[index][1] } as never;
  });
  const value = { ...median, runs: bounds.map(() => ({ method: 'auto' })) };
  const seen: unknown[] = [];
  const result = await solveProblem(await loadProblem({ folder: '.', value }, { modules: 'run' }), {
    onEvent: (event) => event.kind === 'reference' && seen.push(event.reference?.value),
  });
  expect(result.reference?.value).toBe(seen.at(-1));
  return seen;
}

it('announces only bounds that are tighter than all before', async () => {
  expect(await referencesOf([1, 5], [2, 7], [3, 6])).toEqual([1, 5, 7]);
});

it('drops a bound that its run withdraws, for the next best if there is one', async () => {
  expect(await referencesOf([9, null])).toEqual([9, undefined]);
  expect(await referencesOf([1, 5], [9, null])).toEqual([1, 5, 9, 5]);
});
