import type { SubgradientBounds } from '../engine';
import { callsUsersCode, isCurved } from '../kinds';
import type { RunOutcome, Workspace } from '../method';
import { isComponentwise } from '../methods';
import type { RunPlan } from '../plan';
import type { Problem } from '../problem';
import { farthestFrom } from '../sets/enclosure';
import { distance } from '../vectors';
import { auditOf, type Audit, type Course } from './audit';
import { constantSize, type Facts } from './theorems';

/** How far past `stop.seconds` an audit may go. */
const OVERTIME_SECONDS = 0.25;

export function gatherFacts(workspace: Workspace, plan: RunPlan, course: Course, outcome: RunOutcome): Facts {
  const { problem } = workspace;
  const { stepper, divisor, first } = course;
  const step = stepper.settings;
  const proven = provenBounds(workspace, plan);
  // The classic form of a dynamic step has no C.
  const hasOwnNorm = divisor !== undefined && divisor.source === undefined;
  const divided = divisor?.source && { sum: stepper.norm, largest: stepper.norm, source: divisor.source };
  const usesC = divided !== undefined || constantSize(step) !== undefined;
  const isSettled = proven !== null && !(!isComponentwise(plan.method) && divided && divided.sum < proven.sum);
  const audit = isSettled ? undefined : auditIfNeeded(workspace, course, outcome, usesC);
  const isBlowingUp = audit?.isBlowingUp ?? (!proven && course.trend.isBlowingUp(course.last.value));

  const estimate = usesC && audit && !isBlowingUp ? ({ ...audit.met, source: 'estimate' } as const) : undefined;
  const bounds = divided ?? (proven && !hasOwnNorm ? ({ ...proven, source: 'data' } as const) : estimate);
  return {
    problem,
    plan,
    step,
    proven,
    audit,
    isBlowingUp,
    bounds: Number.isFinite(bounds?.sum) ? bounds : undefined,
    startDistance: distanceToSolutions(problem, first),
    diverged: outcome.status === 'diverged',
    refutesOptimum: stepper.refutesOptimum(outcome.best.value),
  };
}

function provenBounds({ problem, engine }: Workspace, { variant }: RunPlan): SubgradientBounds | null {
  // `projectLast` takes subgradients outside the set, where a bound on the set says nothing.
  return variant === 'projectLast' && problem.terms.some(isCurved) ? null : engine.subgradientBounds();
}

/** A run that has no C to check needs an audit only if it may be blowing up. */
function auditIfNeeded(
  workspace: Workspace,
  course: Course,
  { status, seconds, inTime }: RunOutcome,
  usesC: boolean,
): Audit | undefined {
  const { problem, engine } = workspace;
  if (status === 'diverged') return undefined;
  // A module that is still busy after the time limit is taken to be stuck, so its audit ends a cycle early.
  const overtime = callsUsersCode(problem) ? -seconds / Math.max(1, course.cycles) : OVERTIME_SECONDS;
  return inTime(overtime, () =>
    usesC || !(course.last.value <= engine.value(course.first)) ? auditOf(workspace, course) : undefined,
  );
}

/** At least dist(x, X*): the distance to a known solution, or else a bound on that to any point of the set. */
function distanceToSolutions({ optimum, set }: Problem, x: Float64Array): number {
  return optimum.point ? distance(x, optimum.point) : farthestFrom(set, x);
}
