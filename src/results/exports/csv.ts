import type { Result, RunResult } from '../../core/result';
import { MEASURES } from '../analysis/measures';

type Cell = string | number | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe first. Numbers keep every digit. */
function field(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^\s*[=+\-@]|^[\t\r\n]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const csv = (rows: Cell[][]): string => rows.map((row) => `${row.map(field).join(',')}\n`).join('');

/** A row for each traced cycle of each run. */
export function tracesCsv(result: Result): string {
  const rows = result.runs.flatMap((run) => {
    const { cycle, seconds, objective, best, bound, distance, step, level } = run.trace;
    const [error, gap] = [MEASURES.error, MEASURES.gap].map((measure) => measure.values(result, run));
    const columns = [cycle, seconds, objective, best, error, bound, gap, distance, step, level];
    return cycle.map((_, index) => [run.name, run.method, ...columns.map((column) => column?.[index])]);
  });
  return csv(['run method cycle seconds objective best error bound gap distance step level'.split(' '), ...rows]);
}

/** A row for each variable and a column for each run. A dual's choices follow its multipliers, told apart by `kind`. */
export function solutionCsv({ problem, runs }: Result): string {
  const header = ['variable', ...runs.map(({ name }) => name)];
  const count = runs.reduce((most, { x }) => Math.max(most, x.length), problem.variableNames.length);
  const rows = Array.from({ length: count }, (_, index) => [
    problem.variableNames[index] ?? `x${index + 1}`,
    ...runs.map(({ x }) => x[index]),
  ]);
  if (!runs.some(({ primal }) => primal)) return csv([header, ...rows]);
  return csv([
    [...header, 'kind'],
    ...rows.map((row) => [...row, 'multiplier']),
    ...choiceRows(runs, 'integer'),
    ...choiceRows(runs, 'fractional'),
  ]);
}

function choiceRows(runs: RunResult[], kind: 'integer' | 'fractional'): Cell[][] {
  const shares = new Map<string, Cell[]>();
  runs.forEach((run, index) => {
    for (const taken of run.primal?.[kind]?.choices ?? []) {
      const name = `${taken.block}: ${taken.choice}`;
      if (!shares.has(name))
        shares.set(
          name,
          runs.map(({ primal }) => (primal?.[kind] ? 0 : null)),
        );
      shares.get(name)![index] = 'share' in taken ? (taken.share as number) : 1;
    }
  });
  return Array.from(shares, ([name, cells]) => [name, ...cells, kind]);
}
