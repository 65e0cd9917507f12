import type { Workspace } from '../method';
import { isQuadratic } from '../methods/kinds';
import { distance, norm } from '../vectors';
import type { RunPlan } from '../plan';
import type { Problem } from '../problem';
import type { Settled } from '../steps/rule';
import { constantSize, type BoundSource, type Facts } from './theorems';

/** What a named method knows of itself when it has ended. */
export interface Course {
  plan: RunPlan;
  step: Settled;
  first: Float64Array;
  last: Float64Array;
  /** The C that a dynamic step divided by. */
  divisor?: { value: number; source: BoundSource };
  diverged: boolean;
}

export function gatherFacts(workspace: Workspace, course: Course): Facts {
  const { problem } = workspace;
  const { plan, step, diverged } = course;
  const bounds = boundsOf(workspace, course);
  const startDistance = distanceToSolutions(problem, course.first);
  return { problem, plan, step, diverged, startDistance, bounds: Number.isFinite(bounds?.sum) ? bounds : undefined };
}

function boundsOf({ problem, engine }: Workspace, { plan, step, first, last, divisor }: Course): Facts['bounds'] {
  if (divisor) return { sum: divisor.value, largest: divisor.value, source: divisor.source };
  // `projectLast` takes subgradients outside the set, where a bound on the set says nothing.
  const leavesSet = plan.variant === 'projectLast' && problem.terms.some(isQuadratic);
  const bounds = leavesSet ? null : engine.subgradientBounds();
  if (bounds) return { ...bounds, source: 'data' };
  if (constantSize(step) === undefined) return undefined;
  const { sum, largest } = engine.subgradientNorms(first);
  const atLast = engine.subgradientNorms(last);
  return { sum: Math.max(sum, atLast.sum), largest: Math.max(largest, atLast.largest), source: 'estimate' };
}

/** At least dist(x, X*): the distance to a known solution, or else a bound on that to any point of the set. */
function distanceToSolutions({ optimum, set }: Problem, x: Float64Array): number {
  if (optimum.point) return distance(x, optimum.point);
  switch (set.kind) {
    case 'box':
      return norm(x.map((value, i) => Math.max(value - set.lower[i], set.upper[i] - value)));
    case 'ball':
    case 'l1Ball':
      return distance(x, set.center) + set.radius;
    case 'simplex':
      return Math.SQRT2 * set.total;
    default:
      return Infinity;
  }
}
