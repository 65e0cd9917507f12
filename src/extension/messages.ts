// Words for the user.
import { basename } from 'node:path';
import type { RunResult } from '../core/result';
import { formatNumber, formatStatus, plural } from '../results/analysis/format';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The name of a problem file or a result file, less its ending. */
export const titleOf = (file: string): string => basename(file).replace(/\.subgrad(-result)?\.json$/i, '');

/** Lenses and pick lists would draw `$(name)` in a user's text as an icon. */
export const withoutIcons = (text: string): string => text.replaceAll('$(', '\\$(');

/** Notifications would turn `[text](command:…)` in a user's text into a link. */
export const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

export type RunOutline = Pick<RunResult, 'name' | 'status' | 'objective' | 'cycles'>;

/** What settles the problem comes first, then the better objective. */
export function bestFirst<Run extends RunOutline>(runs: Run[], sense: 'min' | 'max'): Run[] {
  const settles = ({ status }: Run): number => Number(status === 'optimal' || status === 'unbounded');
  const cost = ({ objective }: Run): number =>
    objective === null ? Infinity : sense === 'min' ? objective : -objective;
  return runs.toSorted((a, b) => settles(b) - settles(a) || cost(a) - cost(b) || 0);
}

export function describeRun({ status, objective, cycles }: RunOutline): string {
  const words = status === 'optimal' ? 'proven optimal' : formatStatus(status);
  if (objective === null || status === 'unbounded' || status === 'failed') return words;
  return `${formatNumber(objective)}, ${words}, ${plural(cycles, 'cycle')}`;
}

/** One line on the best of the runs. */
export function describeRuns(runs: RunOutline[], sense: 'min' | 'max'): string {
  const [best] = bestFirst(runs, sense);
  return best ? `${best.name}: ${describeRun(best)}` : 'no runs';
}
