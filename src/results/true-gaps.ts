import type { Result, RunResult } from '../core/result';

const UNPROVEN =
  'This run was stored as optimal, with a gap that its gapFloor had shrunk. The gap shown is the true one, and the ' +
  'bound holds. Solve the problem again.';

/** Release 0.1.0 also let a floor decide where the value was not zero to rounding. Such a run has proven less. */
export function withTrueGaps(result: Result): Result {
  return { ...result, runs: result.runs.map(withTrueGap) };
}

function withTrueGap(run: RunResult): RunResult {
  const { gapFloor, ...rest } = run;
  const { objective, bound, status, settings } = run;
  if (gapFloor === undefined || objective === null || bound === null || status !== 'optimal') return run;
  const wanted = settings.stop.gap ?? 1e-6;
  const isZero = Math.abs(objective) <= gapFloor * Math.max(wanted, 1e-6);
  const gap = Math.abs((objective - bound) / objective);
  return isZero || gap <= wanted ? run : { ...rest, status: 'stalled', message: UNPROVEN, gap };
}
