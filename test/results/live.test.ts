import { expect, it } from 'vitest';
import type { Result } from '../../src/core/result';
import { LiveResult } from '../../src/results/live';
import frozen from '../fixtures/version-1/fit.subgrad-result.json';

const { problem, runs } = frozen as unknown as Result;
const point = (cycle: number, best: number) => ({ cycle: [cycle], seconds: [cycle], objective: [best], best: [best] });

/** Runs 1 and 3 only, as in a shard. */
function started() {
  const live = new LiveResult();
  live.apply({ kind: 'started', problem, plans: [runs[1].settings, runs[3].settings], warnings: [] });
  return live;
}

it('adds up progress, and leaves earlier snapshots alone', () => {
  expect(new LiveResult().snapshot()).toBeUndefined();
  const live = started();
  live.apply({ kind: 'progress', run: 3, trace: point(0, 9), fraction: 0 });
  const early = live.snapshot()!;
  live.apply({ kind: 'progress', run: 3, trace: { ...point(1, 7), bound: [2] }, fraction: 0.5 });
  live.apply({ kind: 'finished', run: 1, result: runs[1] });
  const [finished, running] = live.snapshot()!.runs;
  expect(finished).toBe(runs[1]);
  expect(running).toMatchObject({
    status: 'cancelled',
    objective: 7,
    bound: 2,
    trace: { best: [9, 7], bound: [null, 2] },
  });
  expect([...live.running]).toEqual([3]);
  expect(early.runs[1].trace.cycle).toEqual([0]);
});

it('closes a run with a point and the value of that very point', () => {
  const live = started();
  live.apply({ kind: 'progress', run: 1, trace: point(0, 9), fraction: 0, x: [1, 2], objective: 8 });
  live.apply({ kind: 'progress', run: 1, trace: point(5, 4), fraction: 0 });
  expect(live.close('failed', 'Killed.')!.runs).toMatchObject([
    { status: 'failed', message: 'Killed.', x: [1, 2], objective: 8, cycles: 5 },
    { status: 'failed', x: [], objective: null },
  ]);
});
