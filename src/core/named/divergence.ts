import { hasOracle } from '../kinds';
import type { Workspace } from '../method';
import { methodNamed, type MethodName } from '../methods';
import type { Problem } from '../problem';
import type { StepSettings } from '../settings';
import { blend } from '../vectors';

/** Ends a run whose iterates overflowed. The message is advice on the step. */
export class Diverged extends Error {}

const SMALLER: Record<StepSettings['rule'], string> = {
  constant: 'Make step.size smaller',
  diminishing: 'Make step.scale smaller',
  polyak: 'Check optimum.value, and make step.gamma smaller or step.subgradientBound larger',
  target: 'Make step.delta0 smaller or step.subgradientBound larger',
  path: 'Make step.delta0 smaller or step.subgradientBound larger',
};

/** For iterates that have overflowed, or that are on their way to it. */
export function divergenceAdvice(
  method: MethodName,
  rule: StepSettings['rule'],
  how: 'overflowed' | 'are blowing up' = 'overflowed',
): string {
  const stable = methodNamed(method).published?.proxOf === 'all' ? '' : ' The proximal method is stable at any step.';
  return (
    `The iterates ${how}: the step is too long. ${SMALLER[rule]}, by a factor of 10 or more, or leave "step" ` +
    `out to get one from the data.${stable}`
  );
}

export function infiniteStartMessage(problem: Problem): string {
  return hasOracle(problem)
    ? 'The objective is not finite at the start, which lies outside the domain of a formula or a module (as 0 does ' +
        'for log). Give a "start" inside it.'
    : 'The objective overflows at the start. Give a "start" nearer to the solution, or rescale the data.';
}

export function leftDomainMessage(cycle: number): string {
  return (
    `After cycle ${cycle} the point lies outside the domain of a formula or a module, where the objective is +∞ and ` +
    'has no subgradient. Add a "constraint" that keeps x inside the domain, take a shorter step, or use "auto".'
  );
}

const HUGE = 1e150;
const BISECTIONS = 300;

/**
 * f is finite at `inside` and not at `outside`. Tells the edge of its domain from an overflow: on the way to an
 * overflow, f passes through huge finite values.
 */
export function crossesDomain(workspace: Workspace, inside: Float64Array, outside: Float64Array): boolean {
  const { problem, engine, scratch } = workspace;
  if (!hasOracle(problem)) return false;
  const point = scratch.f64(inside.length);
  let [low, high] = [0, 1];
  for (let count = 0; count < BISECTIONS && high - low > 1e-9 * high; count++) {
    const middle = (low + high) / 2;
    blend(point, inside, middle, outside);
    const value = engine.value(point);
    if (!Number.isFinite(value)) high = middle;
    else if (Math.abs(value) > HUGE) return false;
    else low = middle;
  }
  return true;
}
