import type { Primal, Result } from '../core/result';
import { describeSize } from '../results/analysis/facts';
import { formatNumber, plural } from '../results/analysis/format';
import { digitsOf, featuredRun } from '../results/analysis/solution';
import { runTable } from '../results/analysis/table';
import { verdictOf } from '../results/analysis/verdict';

const VARIABLES_SHOWN = 30;

/** A result for people: the problem, the runs side by side, and the best solution. */
export function describeResult(result: Result): string {
  const { problem, runs, provenance } = result;
  const { shard } = provenance;
  const share = shard ? ` · shard ${shard.index}/${shard.count}, ${runs.length} of ${plural(shard.runs, 'run')}` : '';
  const head = `${problem.formula.text}\n${describeSize(problem)}${share}`;
  if (runs.length === 0) return head;
  const sections = [head, describeRuns(result), describeMessages(result), verdictOf(result), describeSolution(result)];
  return sections.filter(Boolean).join('\n\n');
}

function describeRuns(result: Result): string {
  const { columns, rows, note } = runTable(result);
  const titles = columns.map(({ title }) => title);
  const table = layOut([titles, ...rows], (column) => columns[column].align === 'right');
  return note ? `${table}\n${note}` : table;
}

/** A sweep often has one message for many runs. */
function describeMessages({ runs }: Result): string {
  const names = new Map<string, string[]>();
  for (const { name, message } of runs) if (message) names.set(message, [...(names.get(message) ?? []), name]);
  const subject = (all: string[]): string => (all.length > 3 ? `${all[0]} and ${all.length - 1} more` : all.join(', '));
  return [...names].map(([message, all]) => `${subject(all)}: ${message}`).join('\n');
}

function describeSolution(result: Result): string {
  const run = featuredRun(result);
  if (!run) return '';
  const all = run.x.map((value, index) => ({ value, index }));
  const shown = all
    .toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, VARIABLES_SHOWN)
    .sort((a, b) => a.index - b.index);
  const digits = digitsOf(result, run);
  const rows = shown.map(({ value, index }) => ['', result.problem.variableNames[index], formatNumber(value, digits)]);
  const hidden = all.length - shown.length;
  return [
    `${run.status === 'optimal' ? 'Solution' : 'Best point'}, from ${run.name}:`,
    layOut(rows, (column) => column === 2),
    ...(hidden > 0 ? [`  … and ${hidden} more, none larger in size. --json or "subgrad export" gives all.`] : []),
    ...(run.primal ? ['', ...describePrimal(run.primal)] : []),
  ].join('\n');
}

function describePrimal({ fractional, integer }: Primal): string[] {
  const value = fractional.value === null ? 'none that is feasible' : formatNumber(fractional.value);
  const lines = [`Fractional solution of the original problem: ${value}`];
  if (integer) {
    lines.push(`Integer solution: ${formatNumber(integer.value)}, ${(100 * integer.gap).toFixed(2)}% from the bound`);
  }
  return lines;
}

function layOut(rows: string[][], onRight: (column: number) => boolean): string {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    onRight(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
