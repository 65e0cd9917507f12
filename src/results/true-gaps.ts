import type { Result, RunResult } from '../core/result';
import { finiteOrNull } from '../core/vectors';

const UNPROVEN =
  'This run was stored as optimal, with a gap that its gapFloor had shrunk. The gap shown is the true one, and the ' +
  'bound holds. Solve the problem again.';

/** The floor of release 0.1.0 could be far too high, so it is believed only of a value and a gap below this. */
const NEGLIGIBLE = 1e-6;

/** Release 0.1.0 also measured the gap against a floor where the value was not zero to rounding, and did not say so. */
export function withTrueGaps(result: Result): Result {
  return { ...result, runs: result.runs.map(withTrueGap) };
}

function withTrueGap(run: RunResult): RunResult {
  const { gapFloor = 0, ...rest } = run;
  const { objective, bound, status, settings, message } = run;
  if (objective === null || bound === null || gapFloor <= Math.abs(objective)) return run;
  if (message?.includes('zero to rounding')) return run;
  const wanted = settings.stop.gap ?? 1e-6;
  const [size, difference] = [Math.abs(objective), Math.abs(objective - bound)];
  const isZero = size <= gapFloor * Math.max(wanted, 1e-6) && Math.max(size, difference) <= NEGLIGIBLE;
  if (status === 'optimal' && isZero) return run;
  const gap = difference && difference / size;
  const isUnproven = status === 'optimal' && gap > wanted;
  return { ...rest, gap: finiteOrNull(gap), ...(isUnproven && { status: 'stalled', message: UNPROVEN }) };
}
