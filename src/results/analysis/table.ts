import type { Result, RunResult } from '../../core/result';
import { formatCount, formatNumber, formatSeconds, formatStatus, formatTolerance, NONE } from './format';
import { costOf, describeGoal, describeReference, formatCycles, type Goal, tableGoals } from './goals';
import { shortfall } from './groups';

export interface Column {
  title: string;
  align: 'left' | 'right';
  /** A heading that neighbouring columns share. */
  over?: string;
}

export interface Table {
  columns: Column[];
  rows: string[][];
  note?: string;
}

export interface RunColumn extends Column {
  /** Stays the same while a solve goes on. */
  key: string;
  text(run: RunResult): string;
  /** A second figure, shown after the first. */
  aside?(run: RunResult): string;
  /** What the column sorts by. */
  order(run: RunResult, by: 'cycles' | 'seconds'): number | string;
}

export function runColumns(result: Result, goals: Goal[]): RunColumn[] {
  const column = (title: string, text: RunColumn['text'], order?: RunColumn['order']): RunColumn => ({
    key: title.toLowerCase(),
    title,
    align: order ? 'right' : 'left',
    text,
    order: order ?? text,
  });
  const gap = column(
    'Gap',
    (run) => formatTolerance(run.gap),
    (run) => run.gap ?? Infinity,
  );
  return [
    column('Run', (run) => run.name),
    column('Status', (run) => formatStatus(run.status)),
    column(
      'Objective',
      (run) => formatNumber(run.objective),
      (run) => shortfall(result, run),
    ),
    ...(result.runs.some((run) => run.gap !== null) ? [gap] : []),
    column(
      'Cycles',
      (run) => formatCount(run.cycles),
      (run) => run.cycles,
    ),
    column(
      'Time',
      (run) => formatSeconds(run.seconds),
      (run) => run.seconds,
    ),
    ...goals.map((goal) => goalColumn(result, goal)),
  ];
}

function goalColumn(result: Result, goal: Goal): RunColumn {
  return {
    key: describeGoal(goal),
    title: `To ${goal.kind === 'relative error' ? formatTolerance(goal.value) : describeGoal(goal)}`,
    align: 'right',
    text(run) {
      const cost = costOf(result, run, goal);
      return cost ? formatCycles(cost) : NONE;
    },
    aside(run) {
      const cost = costOf(result, run, goal);
      return cost ? formatSeconds(cost.seconds) : '';
    },
    order: (run, by) => costOf(result, run, goal)?.[by] ?? Infinity,
  };
}

export function goalsNote(result: Result, goals: Goal[]): string | undefined {
  if (goals.length === 0) return undefined;
  const error = goals.findLast(({ kind }) => kind !== 'distance');
  const against = error ? ` The ${error.kind} is against ${describeReference(result)}.` : '';
  return `"To" columns give the cycles and the time to an accuracy.${against}`;
}

export function runTable(result: Result): Table {
  const goals = tableGoals(result);
  const columns = runColumns(result, goals);
  const cell = (column: RunColumn, run: RunResult): string => {
    const aside = column.aside?.(run);
    return aside ? `${column.text(run)} (${aside})` : column.text(run);
  };
  return {
    columns: columns.map(({ title, align }) => ({ title, align })),
    rows: result.runs.map((run) => columns.map((column) => cell(column, run))),
    note: goalsNote(result, goals),
  };
}

/** The shared headings of a table, each with the number of its columns; none where no column has one. */
export function headingsOver(columns: Column[]): { title: string; span: number }[] {
  const headings: { title: string; span: number }[] = [];
  for (const { over = '' } of columns) {
    const last = headings.at(-1);
    if (last?.title === over) last.span++;
    else headings.push({ title: over, span: 1 });
  }
  return headings.some(({ title }) => title) ? headings : [];
}
