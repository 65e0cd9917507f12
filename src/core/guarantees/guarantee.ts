import { isComponentwise } from '../methods';
import type { RunPlan } from '../plan';
import type { Problem } from '../problem';
import type { Guarantee } from '../result';
import type { Settled } from '../steps/rule';
import { isDynamic } from '../steps/rules';
import { isProximal, show, theoremFor, type Facts } from './theorems';

/** Two sums of the same norms may differ by this share. */
const ROUNDING = 1e-9;

/** Which theorem of the dissertation covers a run, or else which of its hypotheses the run fails. */
export function guaranteeOf(facts: Facts): Guarantee {
  const { problem, plan, step, bounds } = facts;
  const failures = [...failedHypotheses(problem, plan, step), ...refutedByRun(facts)];
  const subgradientBound = bounds && { subgradientBound: { value: bounds.sum, source: bounds.source } };
  if (failures.length > 0) {
    return { theorem: null, statement: `No theorem applies: ${failures.join('; ')}.`, ...subgradientBound };
  }
  const guarantee = theoremFor(facts);
  const statement = [guarantee.statement, proviso(facts), scope(facts)].filter(Boolean).join(' ');
  return { ...guarantee, statement, ...subgradientBound };
}

function failedHypotheses(problem: Problem, plan: RunPlan, step: Settled): string[] {
  const inCycles = isComponentwise(plan.method);
  const checks: [boolean, string][] = [
    [
      problem.terms.some((term) => term.kind === 'oracle' && !term.oracle.convex),
      'the objective is not known to be convex',
    ],
    [
      step.rule === 'diminishing' && step.power > 1,
      'with a power above 1 the steps have a finite sum, so the run may stop short of the optimum',
    ],
    [step.rule === 'diminishing' && step.power < 0, 'with a negative power the steps do not tend to 0'],
    ['gamma' in step && !(step.gamma > 0 && step.gamma < 2), 'γ is not between 0 and 2'],
    [step.rule === 'target' && !(step.beta < 1 && step.rho >= 1), 'the target rule needs β < 1 and ρ ≥ 1'],
    [
      inCycles && plan.order === 'random',
      'the proofs need each component once in a cycle, and the random order draws them with replacement',
    ],
    [(plan.epsilon ?? 0) > 0, 'the dissertation leaves ε-subgradients open, with no proof'],
    [
      inCycles && (plan.stepDecay ?? 0) > 0,
      'the dissertation leaves a step that varies inside the cycle open, with no proof',
    ],
    [
      isProximal(plan) && isDynamic(step),
      'the dissertation leaves dynamic steps for the proximal methods open, with no proof',
    ],
  ];
  return checks.filter(([fails]) => fails).map(([, reason]) => reason);
}

function refutedByRun(facts: Facts): string[] {
  if (facts.diverged && !facts.proven) return ['the iterates overflowed, so the subgradients are not bounded'];
  if (facts.isBlowingUp) return ['the iterates are blowing up, so nothing shows that the subgradients are bounded'];
  const optimum = facts.refutesOptimum && 'the run has beaten the f* that the polyak rule was given';
  return [facts.diverged && 'the iterates overflowed', optimum, refutedDivisor(facts)].filter(
    (reason) => typeof reason === 'string',
  );
}

/** A dynamic step is too long for its theorem if the C that it divides by is too small. */
function refutedDivisor({ step, bounds, proven, audit }: Facts): string | undefined {
  if (!isDynamic(step) || !bounds || bounds.source === 'data') return undefined;
  const own = `the ${bounds.source === 'user' ? 'given' : 'estimated'} C = ${show(bounds.sum, 7)}`;
  const needed = audit?.met.sum ?? proven?.sum;
  if (needed === undefined) {
    return bounds.source === 'estimate' ? `time ran out before ${own} could be checked at the sub-steps` : undefined;
  }
  if (needed <= bounds.sum * (1 + ROUNDING)) return undefined;
  if (needed === Infinity) return `the run meets subgradients that overflow, which ${own} does not bound`;
  const witness = audit
    ? `the ${show(needed, 7)} that the run's subgradients reach`
    : `the ${show(needed, 7)} that the data give`;
  return `${own} is below ${witness} (3-26). Give a larger step.subgradientBound`;
}

/** What the run must be trusted for, since the data do not show it. */
function proviso({ plan, bounds, proven }: Facts): string | undefined {
  if (proven && !(bounds && bounds.sum * (1 + ROUNDING) < proven.sum)) return undefined;
  const hypothesis = `Hypothesis ${isProximal(plan) ? (plan.variant === 'subgradientFirst' ? '4.3' : '4.2') : '3.2'}`;
  if (bounds?.source === 'user') return `This holds if the given C bounds the subgradients (${hypothesis}).`;
  const estimate = bounds ? ' C is an estimate from the iterates, and what rests on it is one too.' : '';
  return `The data do not bound the subgradients, so this holds only if the iterates stay bounded (${hypothesis}).${estimate}`;
}

/** How a theorem that is stated for the cyclic incremental method reaches this run. */
function scope({ plan, step }: Facts): string | undefined {
  if (isComponentwise(plan.method)) {
    return plan.order === 'shuffled'
      ? 'The proof, given for the cyclic order, holds for any order within a cycle.'
      : undefined;
  }
  const ownNorm = isDynamic(step) && !('subgradientBound' in step);
  return `The classic method is the case of one component${ownNorm ? ', here with ‖gᵏ‖ in place of C' : ''}.`;
}
