import type { Iterate } from '../method';
import type { Convexity } from './evidence';

type End = NonNullable<Iterate['end']>;

export const NO_DOMAIN =
  'No point was found at which the objective has a finite value and a subgradient. Give a "start" inside its ' +
  'domain, where the argument of each log and root is positive, and check that the constraint allows one.';

const UNPROVEN: Record<Convexity, string> = {
  assumed:
    'Whether this is near the optimum is not proven: for a formula or a module, a proof needs a bounded ' +
    'constraint, such as a "box" around this point, or an "l2Squared" term.',
  unknown: 'A formula could not be shown convex, so no bound is claimed, and this may be only a local minimum.',
  refuted:
    'A subgradient contradicts a value: the function is not convex, or its subgradients are wrong. No bound is ' +
    'claimed. "subgrad check" looks for a counterexample.',
};

export function stalled(convexity: Convexity, hasBound: boolean): End {
  const reason = hasBound
    ? 'The bound holds, but it cannot be brought within stop.gap. A tighter constraint may help.'
    : UNPROVEN[convexity];
  return { status: 'stalled', message: `The objective has stopped improving. ${reason}` };
}

export const BLOCKED: End = {
  status: 'stalled',
  message:
    'Every step leads to where the objective is infinite, so this may be far from the optimum. State the domain as ' +
    'a "constraint", or as the "project" function of the module.',
};

export const UNBOUNDED: End = {
  status: 'unbounded',
  message:
    'The objective was still improving when the numbers passed 1e100, so it has no optimum within reach. Check its ' +
    'signs, or add a constraint. For a Lagrangian bound, this means that the original problem is infeasible.',
};

export const UNATTAINED: End = {
  status: 'stalled',
  message: 'The objective levels off while x grows past 1e100, so its least value is never reached. Add a constraint.',
};
