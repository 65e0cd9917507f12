import type { SubgradientBounds } from '../engine';
import { methodNamed } from '../methods';
import type { RunPlan } from '../plan';
import { countComponents, type Problem } from '../problem';
import type { Guarantee } from '../result';
import type { Settled } from '../steps/rule';
import type { BoundSource } from '../steps/subgradient-bound';
import type { Audit } from './audit';

/** What the theorems need to know of a run. */
export interface Facts {
  problem: Problem;
  plan: RunPlan;
  step: Settled;
  /** What the data say of the subgradients, where they bound them. */
  proven: SubgradientBounds | null;
  /** What the run itself shows of them, where the data leave a doubt. */
  audit?: Audit;
  isBlowingUp: boolean;
  /** The C of the step, or else of the theorem. Absent where there is neither a bound nor a use for an estimate. */
  bounds?: SubgradientBounds & { source: BoundSource };
  /** At least dist(x⁰, X*), or +∞. */
  startDistance: number;
  diverged: boolean;
  /** The run has beaten the f* of its polyak rule. */
  refutesOptimum: boolean;
}

export function isProximal({ method }: RunPlan): boolean {
  return methodNamed(method).published?.theory === 'proximal';
}

/** The size of a step that never changes. */
export function constantSize(step: Settled): number | undefined {
  if (step.rule === 'constant') return step.size;
  return step.rule === 'diminishing' && step.power === 0 ? step.scale : undefined;
}

export const show = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

/** For a run that meets the hypotheses. */
export function theoremFor(facts: Facts): Guarantee {
  const { plan, step } = facts;
  const size = constantSize(step);
  if (size !== undefined) return isProximal(plan) ? constantProximal(facts, size) : constantSubgradient(facts, size);
  switch (step.rule) {
    case 'polyak':
      return {
        theorem: 'Theorem 3.8',
        statement: 'The iterates converge to a solution, if there is one and f* is exact.',
      };
    case 'target':
      return {
        theorem: 'Theorem 3.9',
        statement: `The best value comes within δmin = ${show(step.deltaMin)} of the optimum.`,
        floor: step.deltaMin,
      };
    case 'path':
      return { theorem: 'Theorem 3.11', statement: 'The best value tends to the optimum.' };
    default:
      return vanishing(plan, 'power' in step && step.power > 0.5);
  }
}

function vanishing(plan: RunPlan, squareSummable: boolean): Guarantee {
  const own = squareSummable ? 'Theorem 3.7' : 'Theorem 3.5';
  const statement = squareSummable
    ? 'The steps have an infinite sum and their squares a finite one, so the iterates converge to a solution, if there is one.'
    : 'The steps tend to 0 and have an infinite sum, so the best value tends to the optimum.';
  return { theorem: isProximal(plan) ? 'Theorem 4.7' : own, statement };
}

function withFloor(theorem: string, formula: string, floor: number): Guarantee {
  const known = Number.isFinite(floor);
  const statement = `With a constant step the best value comes within ${formula}${known ? ` = ${show(floor)}` : ''} of the optimum, and perhaps no nearer.`;
  return known ? { theorem, statement, floor } : { theorem, statement };
}

function constantSubgradient({ bounds }: Facts, size: number): Guarantee {
  return withFloor('Theorem 3.4', 'αC²/2', (size * (bounds?.sum ?? NaN) ** 2) / 2);
}

/** Theorem 4.6 holds for every ε > 0. It is stated here for ε = αβm²c², which doubles the floor. */
function constantProximal({ problem, bounds, startDistance }: Facts, size: number): Guarantee {
  const m = countComponents(problem);
  const error = size * (4 + 1 / m) * (m * (bounds?.largest ?? NaN)) ** 2;
  const guarantee = withFloor('Theorem 4.5', 'αβm²c²/2', error / 2);
  const cycles = Math.ceil(startDistance ** 2 / (size * error));
  if (!Number.isFinite(error) || !Number.isFinite(cycles)) return guarantee;
  const statement = `${guarantee.statement} By Theorem 4.6 it is within twice that by cycle ${cycles}.`;
  return { ...guarantee, statement, cycleBound: { cycles, error } };
}
