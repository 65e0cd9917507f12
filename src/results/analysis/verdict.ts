import type { Result } from '../../core/result';
import { formatCount, formatNumber, formatTolerance, plural } from './format';
import {
  describeGoal,
  describeReference,
  formatCycles,
  type Goal,
  isOptimumBeaten,
  mainGoal,
  raceTo,
  type Standing,
} from './goals';
import { bestRun, signOf } from './groups';

export interface Proof {
  kind: 'proven' | 'unbounded' | 'unproven';
  text: string;
}

/** One line: which method won, and whether the answer is proven. */
export function verdictOf(result: Result): string {
  return [raceOf(result), proofOf(result).text].filter(Boolean).join(' ');
}

/** Which method won; empty where there was no race. */
export function raceOf(result: Result): string {
  if (result.runs.some((run) => run.status === 'unbounded')) return '';
  const goal = mainGoal(result);
  const standings = raceTo(result, goal).slice(0, 3);
  if (standings.length === 0 || standings[0].run.objective === null) return '';
  const repeated = standings.some(({ group }) => group.runs.length > 1);
  const sentence = goal ? byCycles(standings, goal) : byObjective(result, standings);
  return `${sentence}${repeated ? ' (medians of the repeats)' : ''}.`;
}

function byCycles([winner, ...others]: Standing[], goal: Goal): string {
  const { cycles } = winner.cost!;
  if (cycles === 0) return `The start is already within ${describeGoal(goal)}`;
  const rest = others.map((other) => {
    if (other.cost) return `, ${other.group.name} in ${formatCycles(other.cost)}`;
    return `; ${other.group.name} ${mishap(other) ?? `did not in ${formatCount(other.run.cycles)}`}`;
  });
  const count = `${formatCycles(winner.cost!)} ${cycles === 1 ? 'cycle' : 'cycles'}`;
  return `${winner.group.name} reached ${describeGoal(goal)} in ${count}${rest.join('')}`;
}

function byObjective(result: Result, [winner, ...others]: Standing[]): string {
  const value = ({ run }: Standing): string => formatNumber(run.objective);
  if (mishap(winner)) return [winner, ...others].map(outcome).join('; ');
  const leads = others.length > 0 && others.every((other) => value(other) !== value(winner));
  const lead = leads ? `the ${signOf(result) > 0 ? 'lowest' : 'highest'} objective, ` : 'objective ';
  const first = `${winner.group.name} got ${lead}${value(winner)}${leads ? ',' : ''} in ${plural(winner.run.cycles, 'cycle')}`;
  return [first, ...others.map(outcome)].join('; ');
}

function outcome(standing: Standing): string {
  const { group, run } = standing;
  return `${group.name} ${mishap(standing) ?? `got ${formatNumber(run.objective)} in ${formatCount(run.cycles)}`}`;
}

function mishap({ run }: Standing): string | undefined {
  if (run.status === 'diverged' || run.status === 'failed') return run.status;
  return run.objective === null ? 'has no value' : undefined;
}

/** What is known of the optimum. */
export function proofOf(result: Result): Proof {
  const unbounded = result.runs.find((run) => run.status === 'unbounded');
  if (unbounded) return { kind: 'unbounded', text: unbounded.message ?? 'The objective has no finite optimum.' };
  const best = bestRun(result);
  if (!best) return { kind: 'unproven', text: 'No run found a point with a finite value.' };
  const value = formatNumber(best.objective);
  const doubt = isOptimumBeaten(result)
    ? ` ${value} is better than the stated optimum ${formatNumber(result.reference?.value)}: check "optimum".`
    : '';
  if (best.status === 'optimal') {
    const proof = `${best.name} proved ${value} optimal (gap ${formatTolerance(best.gap)})`;
    return { kind: 'proven', text: `${proof} in ${plural(best.cycles, 'cycle')}.${doubt}` };
  }
  if (result.reference?.kind === 'bound') {
    const ends = [result.reference.value, best.objective!].sort((a, b) => a - b).map((end) => formatNumber(end));
    return { kind: 'unproven', text: `The optimum lies between ${ends[0]} and ${ends[1]}.` };
  }
  if (!result.reference) return { kind: 'unproven', text: `The best value, ${value}, is not proven optimal.` };
  return {
    kind: 'unproven',
    text: doubt.trim() || `The best value is ${value}, against ${describeReference(result)}.`,
  };
}
