import { group, least } from 'd3-array';
import type { MethodName } from '../../core/methods';
import type { Result, RunResult } from '../../core/result';

/** A run and its repeats with other seeds. */
export interface Group {
  name: string;
  method: MethodName;
  runs: RunResult[];
}

export function groupsOf(runs: RunResult[]): Group[] {
  return Array.from(
    group(runs, (run) => run.settings.group),
    ([name, repeats]) => ({ name, method: repeats[0].method, runs: repeats }),
  );
}

/** Times this, a smaller objective is a better one. */
export function signOf(result: Result): 1 | -1 {
  return result.problem.sense === 'max' ? -1 : 1;
}

/** Smaller is better, and a run with no finite value is the worst. */
export function shortfall(result: Result, run: RunResult): number {
  return run.objective === null ? Infinity : signOf(result) * run.objective;
}

/** The run whose answer to show: a proven one if there is any, and the best of those. */
export function bestRun(result: Result, runs = result.runs): RunResult | undefined {
  const answered = runs.filter((run) => run.objective !== null && run.x.length > 0);
  const proven = answered.filter((run) => run.status === 'optimal');
  return least(proven.length > 0 ? proven : answered, (run) => shortfall(result, run));
}

/** Of a dual. Its original problem has the opposite sense. */
export function bestIntegerRun(result: Result): RunResult | undefined {
  const recovered = result.runs.filter(({ primal }) => primal?.integer);
  return least(recovered, ({ primal }) => -signOf(result) * primal!.integer!.value);
}

/** A chart draws no more groups than this of one method. */
const MOST_DRAWN = 60;

/** All groups, or an even sample of a method's where it has too many to tell apart. */
export function drawnGroups(groups: Group[]): Group[] {
  const kept = new Set(
    [...group(groups, ({ method }) => method).values()].flatMap((members) =>
      members.filter((_, index) => index % Math.ceil(members.length / MOST_DRAWN) === 0),
    ),
  );
  return groups.filter((each) => kept.has(each));
}
