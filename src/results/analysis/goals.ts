// What it cost each run to reach an accuracy.
import { bisector, greatest, group, least, sort } from 'd3-array';
import type { Result, RunResult } from '../../core/result';
import { formatCount, formatNumber, formatTolerance } from './format';
import { type Group, groupsOf, shortfall, signOf } from './groups';

export interface Goal {
  kind: 'relative error' | 'error' | 'distance';
  value: number;
}

export interface Cost {
  cycles: number;
  seconds: number;
  /** False where the trace was thinned just before: the goal may have been met a little earlier. */
  exact: boolean;
}

/** How a group did: `run` is its median repeat (the worse of a middle pair), and `cost` is absent where that did not reach the goal. */
export interface Standing {
  group: Group;
  run: RunResult;
  cost?: Cost;
}

const LADDER = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1];

export function describeGoal({ kind, value }: Goal): string {
  return `${kind} ${formatTolerance(value)}`;
}

export function describeReference({ reference }: Result): string {
  if (!reference) return '';
  return `the ${reference.kind === 'optimum' ? 'known optimum' : 'proven bound'} ${formatNumber(reference.value)}`;
}

export function formatCycles({ cycles, exact }: Cost): string {
  return `${exact ? '' : '≤ '}${formatCount(cycles)}`;
}

/** Relative to the reference, unless that is as good as 0. */
function accuracy({ reference }: Result, value: number): Goal {
  const relative = reference && Math.abs(reference.value) > (reference.gapFloor ?? 0);
  return { kind: relative ? 'relative error' : 'error', value };
}

/** Whether a run is better than the stated optimum, by more than the rounding of a published figure. */
export function isOptimumBeaten(result: Result): boolean {
  if (result.reference?.kind !== 'optimum') return false;
  const { value } = result.reference;
  const limit = signOf(result) * value - (value === 0 ? 1e-9 : 1e-5 * Math.abs(value));
  return result.runs.some((run) => shortfall(result, run) < limit);
}

export function costOf(result: Result, run: RunResult, goal: Goal): Cost | undefined {
  const { trace } = run;
  const index = firstWithin(result, run, goal);
  if (index < 0) return undefined;
  const cycles = trace.cycle[index];
  const stoppedThere = goal.kind !== 'relative error' && run.settings.stop[goal.kind] === goal.value;
  const exact = cycles - (trace.cycle[index - 1] ?? -1) <= 1 || (stoppedThere && cycles === run.cycles);
  return { cycles, seconds: trace.seconds[index], exact };
}

function firstWithin(result: Result, { trace }: RunResult, { kind, value }: Goal): number {
  if (kind === 'distance') return trace.distance?.findIndex((distance) => distance !== null && distance <= value) ?? -1;
  if (!result.reference) return -1;
  const [sign, target] = [signOf(result), result.reference.value];
  const tolerance = kind === 'error' ? value : value * Math.abs(target);
  // The best value never gets worse, so a bisection finds the first.
  const isWithin = (best: number | null): boolean => best !== null && sign * (best - target) <= tolerance;
  const index = bisector((best: number | null) => Number(isWithin(best))).left(trace.best, 1);
  return index < trace.best.length ? index : -1;
}

export function standingOf(result: Result, group: Group, goal: Goal | undefined): Standing {
  const all = group.runs.map((run) => ({ group, run, cost: goal && costOf(result, run, goal) }));
  return rank(result, all)[all.length >> 1];
}

/** Fewest cycles first, and then the best objective. */
function rank(result: Result, standings: Standing[]): Standing[] {
  return sort(
    standings,
    ({ cost }: Standing) => cost?.cycles ?? Infinity,
    ({ run }: Standing) => shortfall(result, run),
  );
}

/** The best group of each method, or the two best where all have one method. `auto` proves, and does not race. */
export function raceTo(result: Result, goal: Goal | undefined): Standing[] {
  const groups = groupsOf(result.runs.filter((run) => run.method !== 'auto'));
  const ranked = rank(
    result,
    groups.map((each) => standingOf(result, each, goal)),
  );
  const methods = group(ranked, ({ run }) => run.method);
  return methods.size > 1 ? Array.from(methods.values(), ([best]) => best) : ranked.slice(0, 2);
}

/** The accuracy by which runs are judged: the one that the user stops at, else the finest that tells them apart. */
export function mainGoal(result: Result): Goal | undefined {
  const reached = (goal: Goal): Standing[] => raceTo(result, goal).filter(({ cost }) => cost);
  const asked = askedGoals(result).find((goal) => reached(goal).length > 0);
  if (asked || isOptimumBeaten(result)) return asked;
  const races = LADDER.map((value) => accuracy(result, value))
    .map((goal) => ({ goal, finishers: reached(goal) }))
    .filter(({ finishers }) => finishers.length > 0);
  if (races.length === 0) return undefined;
  // A coarser goal that two reached says more, but only while it has the same winner.
  const shared = races.find(({ finishers }) => finishers.length > 1);
  const [winner, second] = shared?.finishers ?? [];
  const agrees = winner?.group.name === races[0].finishers[0].group.name && winner.cost!.cycles < second.cost!.cycles;
  return agrees ? shared!.goal : races[0].goal;
}

function askedGoals({ runs }: Result): Goal[] {
  return (['distance', 'error'] as const).flatMap((kind) => {
    const value = greatest(runs.flatMap(({ settings }) => settings.stop[kind] ?? []));
    return value === undefined ? [] : [{ kind, value }];
  });
}

/** The accuracies of the table of runs, the main one among them. Those that no run reached are left out. */
export function tableGoals(result: Result): Goal[] {
  const main = mainGoal(result);
  if (isOptimumBeaten(result)) return main ? [main] : [];
  const goals = [1e-2, 1e-4, 1e-6].map((value) => accuracy(result, value));
  if (main?.kind === goals[0].kind) {
    const nearest = least(goals, ({ value }) => Math.abs(Math.log(value / main.value))) ?? goals[2];
    nearest.value = main.value;
  } else if (main) goals.unshift(main);
  return goals.filter((goal) => result.runs.some((run) => costOf(result, run, goal)));
}
