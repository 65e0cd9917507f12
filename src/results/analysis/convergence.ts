// The charts of a measure against cycles or seconds.
import { bisectRight, extent, greatest, group, quantileSorted } from 'd3-array';
import type { Result, RunResult } from '../../core/result';
import { type Axis, makeAxis, valueAt, widen } from './axis';
import { formatNumber } from './format';
import { describeReference } from './goals';
import { type Group, groupsOf, signOf } from './groups';
import { type Measure, MEASURES, type MeasureName } from './measures';
import { coloursOf, dashesFor, DOTTED } from './palette';
import type { Figure, Mark, Plot, Values } from './plot';

export interface ChartSettings {
  measure: MeasureName;
  against: 'cycles' | 'seconds';
  logX: boolean;
  logY: boolean;
  overlaid: boolean;
  /** Names of groups. */
  hidden: string[];
}

export const DEFAULT_CHART = { against: 'cycles', logX: true, logY: true, overlaid: false } as const;

const PANE_ORDER = ['classic', 'incremental', 'proximal', 'proximalSubgradient', 'auto'];
const LEVEL_DASH = [3, 2];

interface Series {
  x: number[];
  y: Values;
}

/** A group's line: the run itself, or the median of its repeats with their extremes. */
type Line = Series & { low?: Values; high?: Values };

export function convergenceFigure(result: Result, settings: ChartSettings): Figure {
  const measure = MEASURES[settings.measure];
  const groups = groupsOf(result.runs);
  const colours = coloursOf(groups);
  const lines = new Map<Group, Line>();
  for (const each of groups.filter(({ name }) => !settings.hidden.includes(name))) {
    const line = lineOf(each, settings, (run) => measure.values(result, run));
    if (line) lines.set(each, line);
  }
  const { x, y, notes } = axesFor(result, [...lines.values()], settings);
  const spanned = extent([...lines.values()].flatMap((line) => [line.x[0], line.x.at(-1)!])) as number[];

  const panes = panesOf(groups, settings.overlaid);
  const plots = panes.map(([title, members]): Plot => {
    const plot: Plot = { title, x, y, marks: [], legend: [] };
    const isAlone = panes.length === 1;
    const dashes = dashesFor(members.map(({ name }) => colours.get(name)!));
    members.forEach((member, index) => {
      const style = { colour: colours.get(member.name)!, dash: dashes[index], group: member.name };
      const label = member.name.startsWith(`${title} `) ? member.name.slice(title.length + 1) : member.name;
      plot.legend.push({ label: isAlone ? member.name : label, ...style });
      const line = lines.get(member);
      if (!line) return;
      plot.marks.push(...lineMarks(member, line, style));
      for (const guide of guidesOf(result, member, settings, spanned)) plot.marks.push({ ...style, ...guide });
    });
    plot.marks.push(...referenceMarks(result, measure, spanned));
    return plot;
  });

  const drawn = (dash: number[]): boolean =>
    plots.some(({ marks }) => marks.some((mark) => mark.group && mark.dash === dash));
  if ([...lines.values()].some(({ low }) => low)) notes.push('Repeats show their median, and their range as a band.');
  if (drawn(DOTTED)) notes.push('Dotted: the floor that a theorem promises.');
  if (drawn(LEVEL_DASH)) notes.push('Thin dashes: the level that the step aims at.');
  return { plots, caption: [measure.explain(result), ...notes].join(' ') };
}

function panesOf(groups: Group[], overlaid: boolean): [string, Group[]][] {
  if (overlaid || groups.length === 0) return [['all runs', groups]];
  return [...group(groups, ({ method }) => method)].sort(([a], [b]) => PANE_ORDER.indexOf(a) - PANE_ORDER.indexOf(b));
}

function lineOf(
  { runs }: Group,
  settings: ChartSettings,
  values: (run: RunResult) => Values | undefined,
): Line | undefined {
  const series = runs
    .map((run) => ({ x: settings.against === 'cycles' ? run.trace.cycle : run.trace.seconds, y: values(run) ?? [] }))
    .filter(({ y }) => y.some((value) => value !== null));
  return series.length > 1 ? summarise(series) : series[0];
}

/** At the points of the longest repeat. One that has ended keeps its last value, so the median makes no false jump. */
function summarise(series: Series[]): Line {
  const { x } = greatest(series, (each) => each.x.at(-1))!;
  const sorted = x.map((at) =>
    series.flatMap((each) => each.y[Math.max(0, bisectRight(each.x, at) - 1)] ?? []).sort((a, b) => a - b),
  );
  const quantile = (share: number): Values => sorted.map((values) => quantileSorted(values, share) ?? null);
  return { x, y: quantile(0.5), low: quantile(0), high: quantile(1) };
}

function lineMarks({ name, runs }: Group, line: Line, style: Pick<Mark, 'colour' | 'dash' | 'group'>): Mark[] {
  const { x, y, low, high } = line;
  const label = low ? `${name} (median of ${runs.length})` : name;
  const last = y.findLastIndex((value) => value !== null);
  const marks: Mark[] = [
    { shape: 'curve', x, y, width: 1.6, label, ...style },
    { shape: 'dots', x: [x[last]], y: [y[last]], width: 2.5, ...style },
  ];
  if (!low || !high) return marks;
  const kept = x.flatMap((_, index) => (low[index] === null ? [] : index));
  const around = (out: Values, back: Values): Values => [
    ...kept.map((index) => out[index]),
    ...kept.map((index) => back[index]).reverse(),
  ];
  return [{ shape: 'area', x: around(x, x), y: around(low, high), width: 0, ...style }, ...marks];
}

/** The moving level and the theorem's floor, where the run has them and the measure can show them. */
function guidesOf(result: Result, member: Group, settings: ChartSettings, across: number[]): Omit<Mark, 'colour'>[] {
  const { fromObjective } = MEASURES[settings.measure];
  if (!fromObjective) return [];
  const guides: Omit<Mark, 'colour'>[] = [];
  const level = lineOf(member, settings, ({ trace }) => trace.level && fromObjective(result, trace.level));
  if (level) {
    guides.push({ shape: 'curve', x: level.x, y: level.y, width: 1, dash: LEVEL_DASH, label: `${member.name}: level` });
  }
  const { floor, theorem } = member.runs[0].guarantee ?? {};
  if (floor && result.reference) {
    const [y = null] = fromObjective(result, [result.reference.value + signOf(result) * floor]) ?? [];
    const label = `${member.name}: floor of ${theorem ?? 'the theory'}`;
    if (y !== null) guides.push({ shape: 'line', x: across, y: [y, y], width: 1.4, dash: DOTTED, label });
  }
  return guides;
}

function referenceMarks(result: Result, measure: Measure, across: number[]): Mark[] {
  const { reference } = result;
  const [y = null] = (reference && measure.fromObjective?.(result, [reference.value])) ?? [];
  if (y === null || across[0] === undefined) return [];
  const label = reference?.kind === 'bound' ? 'proven bound' : 'known optimum';
  return [{ shape: 'line', x: across, y: [y, y], colour: 'ink', width: 0.75, label }];
}

function axesFor(result: Result, lines: Line[], settings: ChartSettings): { x: Axis; y: Axis; notes: string[] } {
  const measure = MEASURES[settings.measure];
  const x = makeAxis(
    settings.against,
    lines.map((line) => line.x),
    { log: settings.logX, whole: settings.against === 'cycles', margin: 0.02 },
  );
  const isObjective = settings.measure === 'objective' || settings.measure === 'best';
  const columns = lines.flatMap(({ y, low, high }) => (low && high ? [low, high] : [y]));
  if (isObjective && result.reference?.kind === 'optimum') columns.push([result.reference.value]);
  const y = makeAxis(measure.axisTitle(result), columns, { log: settings.logY, margin: 0 });
  const notes: string[] = [];
  if (lines.length === 0) notes.push('There is nothing to draw.');
  else if (settings.logY && !y.log) notes.push('The axis is linear, since the values are not positive.');
  if (isObjective && result.reference) notes.push(`The thin line is ${describeReference(result)}.`);

  const worse = isObjective && result.problem.sense === 'max' ? 0 : 1;
  const limit = settings.measure === 'step' ? undefined : blowUpLimit(y, lines, worse);
  if (limit !== undefined) {
    y.full = widen(y.range, 0.04);
    y.range[worse] = limit;
    notes.push(`Values beyond ${formatNumber(valueAt(y, limit), 1)} are off the chart.`);
  }
  y.range = widen(y.range, 0.04);
  return { x, y, notes };
}

/** Where to end the axis, if a run that blows up would flatten the others. `worse` is that end of the range. */
function blowUpLimit(axis: Axis, lines: Line[], worse: 0 | 1): number | undefined {
  const starts = extent(lines, ({ y }) => axis.place(y.find((value) => value !== null)!));
  const start = starts[worse];
  if (start === undefined) return undefined;
  const progress = Math.abs(start - axis.range[1 - worse]);
  if (progress <= 1e-9 * Math.abs(start)) return undefined;
  const room = axis.log ? Math.max(3, progress) : progress;
  return Math.abs(axis.range[worse] - start) > 1.5 * room ? start + (worse ? room : -room) : undefined;
}
