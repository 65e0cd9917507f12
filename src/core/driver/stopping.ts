import { Interrupted } from '../engine';
import type { Iterate } from '../method';
import { Diverged, divergenceAdvice } from '../named/divergence';
import type { RunPlan, StopLimits, StopSettings } from '../plan';
import type { Problem } from '../problem';
import type { Clock, Ending } from './clock';
import type { Tally } from './tally';

const DEFAULT_GAP = 1e-6;
const DEFAULT_CYCLES = 1000;
/** For a run that is expected to end by a test of its own: `auto`, or one with an accuracy to reach. */
const GENEROUS_CYCLES = 100_000;

/** The words "zero to rounding" tell a stored run from one of release 0.1.0: see results/true-gaps.ts. */
const ZERO_TO_ROUNDING =
  'The value and the bound are both zero to rounding, as for an exact fit. No relative gap can close there, so the ' +
  'gap is measured against gapFloor, not against the value.';

/** The plan's `stop` with its defaults, for a run that has already made `done` cycles. */
export function limitsOf({ method, stop }: RunPlan, done: number): StopLimits {
  const limits = { ...stop, gap: stop.gap ?? DEFAULT_GAP };
  if (stop.cycles !== undefined || stop.seconds !== undefined) return limits;
  const endsByItself = method === 'auto' || stop.error !== undefined || stop.distance !== undefined;
  return { ...limits, cycles: done + (endsByItself ? GENEROUS_CYCLES : DEFAULT_CYCLES) };
}

export function requireOptimum({ optimum }: Problem, stop: StopSettings, provenOptimum: number | undefined): void {
  if (stop.error !== undefined && (optimum.value ?? provenOptimum) === undefined) {
    throw new Error(
      'stop.error measures against the optimal value, which is not known. Give "optimum": { "value": … }.',
    );
  }
  if (stop.distance !== undefined && !optimum.point) {
    throw new Error('stop.distance measures against a solution, which is not known. Give "optimum": { "point": […] }.');
  }
}

/** The tests on the point that was observed last. */
export function endingOf(tally: Tally, point: Iterate): Ending | undefined {
  const { stop } = tally.plan;
  if (tally.boundIsRefuted()) {
    return {
      status: 'failed',
      message:
        'A bound crossed the value of a feasible point, so it is withdrawn. If the problem has a module, its ' +
        'functions are not convex or their subgradients are wrong: "subgrad check" looks for a counterexample.',
    };
  }
  if (tally.gap() <= stop.gap) return { status: 'optimal', ...(tally.gapFloor() > 0 && { message: ZERO_TO_ROUNDING }) };
  if (tally.error <= (stop.error ?? -1) || tally.distance <= (stop.distance ?? -1)) return { status: 'reached' };
  if (point.end) return point.end;
  if (tally.cycle < (stop.cycles ?? Infinity)) return undefined;
  // A diminishing step may recover from an overflow of f alone, but this one had no time left to.
  if (!Number.isFinite(point.value) && tally.plan.method !== 'auto') {
    return { status: 'diverged', message: divergenceAdvice(tally.plan.method, 'diminishing') };
  }
  return { status: 'cycleLimit' };
}

export function endingOfError(error: unknown, cancelled: boolean): Ending {
  if (error instanceof Interrupted) return { status: cancelled ? 'cancelled' : 'timeLimit' };
  const message = error instanceof Error ? error.message : String(error);
  return { status: error instanceof Diverged ? 'diverged' : 'failed', message };
}

/** By the limit that is nearest, or by the digits of the gap that are proven. */
export function fractionDone(tally: Tally, clock: Clock): number {
  const { cycles = Infinity, gap } = tally.plan.stop;
  const digits = gap > 0 && gap < 1 ? Math.log(tally.gap()) / Math.log(gap) : 0;
  return Math.min(1, Math.max(0, tally.cycle / cycles, clock.fraction(), digits));
}
