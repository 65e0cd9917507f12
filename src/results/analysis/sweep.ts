// A sweep as the dissertation lays it out: the setting down, the methods across.
import { group } from 'd3-array';
import type { RunPlan } from '../../core/plan';
import type { Result } from '../../core/result';
import { makeAxis } from './axis';
import { formatCount, formatNumber, formatSeconds, formatStatus } from './format';
import { describeGoal, formatCycles, type Goal, mainGoal, type Standing, standingOf } from './goals';
import { type Group, groupsOf } from './groups';
import { coloursOf, dashesFor } from './palette';
import type { Figure, Mark } from './plot';
import type { Column, Table } from './table';

export interface Sweep {
  settings: string[];
  /** The settings' values in each row. */
  rows: number[][];
  /** One for each entry of `runs`, with a cell for each row that it has a run for. */
  series: { title: string; cells: (Standing | undefined)[] }[];
  goal?: Goal;
}

const planOf = ({ runs }: Group): RunPlan => runs[0].settings;

/** One for each set of settings that is swept. */
export function sweepsOf(result: Result): Sweep[] {
  const groups = groupsOf(result.runs);
  const swept = groups.filter((each) => planOf(each).sweep);
  if (swept.length === 0) return [];
  const goal = mainGoal(result);
  const alike = group(swept, (each) => Object.keys(planOf(each).sweep!).join());
  return Array.from(alike.values(), (members) => {
    const settings = Object.keys(planOf(members[0]).sweep!);
    const valuesOf = (each: Group): number[] => {
      const values = { ...planOf(each).step, ...planOf(each).sweep } as Record<string, number>;
      return settings.map((setting) => values[setting]);
    };
    const rowOf = (each: Group): string => valuesOf(each).join();
    const rows = new Map(members.map((each) => [rowOf(each), valuesOf(each)]));
    // A single run with one of the swept values belongs in the table too.
    const singles = groups.filter((each) => !planOf(each).sweep && rows.has(rowOf(each)));
    const entries = [...group([...members, ...singles], (each) => planOf(each).entry).values()];
    const titles = titlesOf(entries, settings);
    const series = entries.map((entry, index) => {
      const byRow = new Map(entry.map((each) => [rowOf(each), standingOf(result, each, goal)]));
      return { title: titles[index], cells: Array.from(rows.keys(), (row) => byRow.get(row)) };
    });
    return { settings, rows: [...rows.values()], series, goal };
  });
}

/** The methods where they differ; else what the names in each entry begin with; else numbered. */
function titlesOf(entries: Group[][], settings: string[]): string[] {
  const methods = entries.map(([first]) => first.method);
  const stems = entries.map(([{ name }]) => name.split(new RegExp(`[\\s,(]+(?:${settings.join('|')})\\b`))[0]);
  const distinct = [methods, stems].find((titles) => new Set(titles).size === titles.length);
  return distinct ?? stems.map((stem, index) => `${stem} (${index + 1})`);
}

export function sweepTable({ settings, rows, series, goal }: Sweep): Table {
  const columns: Column[] = [
    ...settings.map((title): Column => ({ title, align: 'right' })),
    ...series.flatMap(({ title: over }) =>
      ['Objective', 'Cycles', 'Time'].map((title): Column => ({ title, align: 'right', over })),
    ),
  ];
  const cellsOf = (standing: Standing | undefined): string[] => {
    if (!standing) return ['', '', ''];
    const { run, cost } = standing;
    const broke = run.status === 'diverged' || run.status === 'failed';
    const spent = broke ? formatStatus(run.status) : `${goal ? '> ' : ''}${formatCount(run.cycles)}`;
    return [formatNumber(run.objective, 6), cost ? formatCycles(cost) : spent, formatSeconds((cost ?? run).seconds)];
  };
  const repeated = series.some(({ cells }) => cells.some((cell) => cell && cell.group.runs.length > 1));
  const notes = [
    goal ? `Best objective, and cycles and time to ${describeGoal(goal)}.` : 'Best objective, cycles and time.',
    goal && series.some(({ cells }) => cells.some((cell) => cell && !cell.cost)) && '">" marks a run that ended first.',
    repeated && 'Of repeats, the median run is shown.',
  ];
  return {
    columns,
    rows: rows.map((values, row) => [...values.map(String), ...series.flatMap(({ cells }) => cellsOf(cells[row]))]),
    note: notes.filter(Boolean).join(' '),
  };
}

/** Cost against the first setting, with a line for each method and each value of the other settings. */
export function sweepFigure({ settings, rows, series, goal }: Sweep, against: 'cycles' | 'seconds'): Figure {
  const others = (row: number[]): string =>
    row.map((value, index) => (index > 0 ? `, ${settings[index]} ${formatNumber(value)}` : '')).join('');
  const lines = series.flatMap(({ title, cells }) => {
    const points = cells.flatMap((cell, row) => (cell ? { ...cell, row: rows[row] } : []));
    points.sort((a, b) => a.row[0] - b.row[0]);
    return [...group(points, ({ row }) => title + others(row))];
  });
  const ofMethod = coloursOf(lines.map(([name, [{ run }]]) => ({ name, method: run.method, runs: [] })));
  const colours = lines.map(([name]) => ofMethod.get(name)!);
  const dashes = dashesFor(colours);
  const marks = lines.flatMap(([label, points], index): Mark[] => {
    const x = points.map(({ row }) => row[0]);
    const y = points.map(({ run, cost }) => (goal ? (cost ?? run)[against] : run.objective));
    const where = (reached: boolean): (number | null)[] =>
      y.map((value, at) => ((!goal || points[at].cost !== undefined) === reached ? value : null));
    // A run that diverged at once has not been cheap.
    const joined = y.map((value, at) => (/diverged|failed/.test(points[at].run.status) ? null : value));
    const colour = colours[index];
    return [
      { shape: 'line', x, y: joined, colour, dash: dashes[index], width: 1.6 },
      { shape: 'dots', x, y: where(true), colour, width: 3.5, label },
      { shape: 'dots', x, y: where(false), colour, width: 3.5, hollow: true, label: `${label} (not reached)` },
    ];
  });
  const x = makeAxis(settings[0], [rows.map((row) => row[0])], { log: true, margin: 0.06 });
  const y = makeAxis(
    goal ? against : 'best f',
    marks.map((mark) => mark.y),
    { log: true, whole: goal && against === 'cycles', margin: 0.08 },
  );
  const legend = lines.map(([label], index) => ({ label, colour: colours[index], dash: dashes[index] }));
  const caption = goal
    ? `Cost of reaching ${describeGoal(goal)}. A hollow point is a run that ended first.`
    : 'Best objective for each setting.';
  return { plots: [{ title: 'sweep', x, y, marks, legend }], caption };
}
