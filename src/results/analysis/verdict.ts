import type { Result, RunResult } from '../../core/result';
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
import { bestIntegerRun, bestRun } from './groups';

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
  const sentence = goal ? byCycles(standings, goal) : byObjective(standings);
  return `${sentence}${repeated ? ' (medians of the repeats)' : ''}.`;
}

function byCycles([winner, ...others]: Standing[], goal: Goal): string {
  const { cycles } = winner.cost!;
  if (cycles === 0) return `The start is already within ${describeGoal(goal)}`;
  const rest = others.map((other) => {
    if (other.cost?.cycles === cycles) return `, and so did ${other.group.name}`;
    if (other.cost) return `, ${other.group.name} in ${formatCycles(other.cost)}`;
    return `; ${other.group.name} ${mishap(other) ?? `did not in ${formatCount(other.run.cycles)}`}`;
  });
  const count = `${formatCycles(winner.cost!)} ${cycles === 1 ? 'cycle' : 'cycles'}`;
  return `${winner.group.name} reached ${describeGoal(goal)} in ${count}${rest.join('')}`;
}

function byObjective(standings: Standing[]): string {
  const finishers = standings.filter((standing) => !mishap(standing));
  const mishaps = standings.filter(mishap).map((standing) => `${standing.group.name} ${mishap(standing)}`);
  if (finishers.length === 0) return mishaps.join('; ');
  const [first, ...others] = finishers.map(({ group, run }) => ({
    ...run,
    name: group.name,
    value: formatNumber(run.objective),
  }));
  const leads = others.length > 0 && others[0].value !== first.value;
  const figures = `objective ${first.value} in ${plural(first.cycles, 'cycle')}`;
  const rest = others.map(({ name, value, cycles }) => `, ${name} ${value} in ${formatCount(cycles)}`);
  const lead = leads ? `did better than ${others.length > 1 ? 'the other two' : others[0].name}: it got` : 'got';
  return [`${first.name} ${lead} ${figures}${rest.join('')}`, ...mishaps].join('; ');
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
  const rounded = bestIntegerRun(result);
  const found = rounded
    ? ` ${rounded.name} found an integer solution of value ${formatNumber(rounded.primal?.integer?.value)}.`
    : '';
  return { kind: best.status === 'optimal' ? 'proven' : 'unproven', text: describeOptimum(result, best) + found };
}

function describeOptimum(result: Result, best: RunResult): string {
  const { reference, runs } = result;
  const value = formatNumber(best.objective);
  // A dual's optimum is only a bound on that of its original problem.
  const isDual = runs.some(({ primal }) => primal);
  const doubt = isOptimumBeaten(result)
    ? `${value} is better than the stated optimum ${formatNumber(reference?.value)}: check "optimum".`
    : '';
  if (best.status === 'optimal') {
    const gap =
      (best.gapFloor ?? 0) > Math.abs(best.objective ?? 0) ? 'zero to rounding' : `gap ${formatTolerance(best.gap)}`;
    const claim = `${value} optimal${isDual ? ' for the dual' : ''} (${gap})`;
    return `${best.name} proved ${claim} in ${plural(best.cycles, 'cycle')}. ${doubt}`.trim();
  }
  if (!reference) return `The best value, ${value} by ${best.name}, is not proven optimal.`;
  if (reference.kind === 'optimum') {
    const error = Math.abs(best.objective! - reference.value);
    const nearness = error === 0 ? 'found' : `came within ${formatTolerance(error)} of`;
    return doubt || `${best.name} ${nearness} ${describeReference(result)}.`;
  }
  const [low, high] = [reference.value, best.objective!].sort((a, b) => a - b).map((end) => formatNumber(end));
  return `The ${isDual ? 'dual ' : ''}optimum lies between ${low} and ${high}.`;
}
