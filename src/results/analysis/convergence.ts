// The charts of a measure against cycles or seconds.
import { extent, group, min } from 'd3-array';
import { METHOD_NAMES } from '../../core/methods';
import type { Result } from '../../core/result';
import { makeAxis, widen, type Axis, type Range, type Values } from './axis';
import { formatCount } from './format';
import { describeReference } from './goals';
import { drawnGroups, groupsOf, type Group } from './groups';
import { lineOf, marksOf, type Against, type Line } from './lines';
import { MEASURES, type MeasureName } from './measures';
import { coloursOf, dashesFor } from './palette';
import type { Figure, Plot } from './plot';

export interface ChartSettings {
  measure: MeasureName;
  against: Against;
  logX: boolean;
  logY: boolean;
  overlaid: boolean;
  /** Names of groups. */
  hidden: string[];
}

export const DEFAULT_CHART = { against: 'cycles', logX: true, logY: true, overlaid: false } as const;

const isObjective = (measure: MeasureName): boolean => measure === 'objective' || measure === 'best';

const columnsOf = ({ y, band }: Line): Values[] => (band ? [band.low, band.high] : [y]);

export function convergenceFigure(result: Result, settings: ChartSettings): Figure {
  const { measure, against, hidden } = settings;
  const all = groupsOf(result.runs);
  const [groups, colours] = [drawnGroups(all), coloursOf(all)];
  const shown = groups.filter(({ name }) => !hidden.includes(name));
  const lineFor = new Map(shown.map((each) => [each, lineOf(result, each, MEASURES[measure], against)]));
  const lines = [...lineFor.values()].filter((line) => line !== undefined);
  const across = extent(lines.flatMap((line) => [line.x[0], line.x.at(-1)!])) as Range;
  const x = makeAxis(
    against,
    lines.map((line) => line.x),
    { log: settings.logX, whole: against === 'cycles', margin: 0.02 },
  );
  const y = verticalAxis(result, lines, settings);

  const panes = panesOf(groups, settings.overlaid);
  const plots = panes.map(([title, members]): Plot => {
    const plot: Plot = { title, x, y, marks: [], legend: [] };
    const dashes = dashesFor(members.map(({ name }) => colours.get(name)!));
    members.forEach((member, index) => {
      const { name } = member;
      const style = { colour: colours.get(name)!, dash: dashes[index], group: name };
      const repeatsHeading = panes.length > 1 && name.startsWith(`${title} `);
      plot.legend.push({ label: repeatsHeading ? name.slice(title.length + 1) : name, ...style });
      const line = lineFor.get(member);
      if (line) plot.marks.push(...marksOf(member, line, style, across));
    });
    if (result.reference && isObjective(measure) && lines.length > 0) {
      const [{ value }, label] = [result.reference, describeReference(result)];
      plot.marks.push({ shape: 'line', x: across, y: [value, value], colour: 'ink', width: 0.75, label });
    }
    return plot;
  });
  const sample = groups.length < all.length ? ` ${groups.length} of ${formatCount(all.length)} runs are drawn.` : '';
  return { plots, caption: captionOf(result, lines, y, settings) + sample };
}

function panesOf(groups: Group[], overlaid: boolean): [string, Group[]][] {
  if (overlaid || groups.length === 0) return [['all runs', groups]];
  return [...group(groups, ({ method }) => method)].sort(
    ([a], [b]) => METHOD_NAMES.indexOf(a) - METHOD_NAMES.indexOf(b),
  );
}

function captionOf(result: Result, lines: Line[], y: Axis, { measure, logY }: ChartSettings): string {
  const explanation = MEASURES[measure].explain(result);
  if (lines.length === 0) return explanation;
  const notes = [
    logY && !y.log && 'The axis is linear, since the values are not positive.',
    result.reference && isObjective(measure) && `The thin line is ${describeReference(result)}.`,
    lines.some(({ band }) => band) && 'Repeats show their median, and their range as a band.',
    lines.some(({ floor }) => floor !== undefined) && 'Dotted: the floor that a theorem promises.',
    lines.some(({ level }) => level) && 'Thin dashes: the level that the step aims at.',
    y.full && 'Some values are off the chart.',
  ];
  return [explanation, ...notes].filter(Boolean).join(' ');
}

/** It holds the lines, and as much of a blow-up, a plunge, a floor or a level as does not flatten them. */
function verticalAxis(result: Result, lines: Line[], { measure, logY }: ChartSettings): Axis {
  const axis = makeAxis(MEASURES[measure].axisTitle(result), lines.flatMap(columnsOf), { log: logY, margin: 0 });
  const guides = lines.flatMap(({ floor, level }) => [floor, ...(level?.y ?? [])]);
  if (isObjective(measure)) guides.push(result.reference?.value);
  const places = guides.flatMap((value) => (value == null || (axis.log && value <= 0) ? [] : axis.place(value)));
  const full = extent([...axis.range, ...places]) as Range;

  const worse = isObjective(measure) && result.problem.sense === 'max' ? 0 : 1;
  const main: Range = [...axis.range];
  if (measure !== 'step') main[worse] = blowUpLimit(axis, lines, worse) ?? main[worse];
  if (axis.log && !isObjective(measure)) main[0] = Math.max(main[0], plungeLimit(axis, lines));
  const reach = (main[1] - main[0]) / 2;
  const near = places.filter((place) => place >= main[0] - reach && place <= main[1] + reach);
  const range = widen(extent([...main, ...near]) as Range, 0.04);
  return { ...axis, range, full: full[0] < range[0] || full[1] > range[1] ? widen(full, 0.04) : undefined };
}

/** Where to end the axis, if a run that blows up would flatten the others. `worse` is that end of the range. */
function blowUpLimit(axis: Axis, lines: Line[], worse: 0 | 1): number | undefined {
  const start = extent(lines, ({ y }) => axis.place(y.find((value) => value !== null)!))[worse];
  if (start === undefined) return undefined;
  const progress = Math.abs(start - axis.range[1 - worse]);
  if (progress <= 1e-9 * Math.abs(start)) return undefined;
  const room = axis.log ? Math.max(3, progress) : progress;
  return Math.abs(axis.range[worse] - start) > 1.5 * room ? start + (worse ? room : -room) : undefined;
}

/** `auto` often ends at rounding error, many decades below the methods that are being compared. */
function plungeLimit(axis: Axis, lines: Line[]): number {
  const compared = lines.filter(({ method }) => method !== 'auto').flatMap(columnsOf);
  const lowest = min(compared, (values) => min(values, (value) => value));
  return lowest === undefined ? -Infinity : axis.place(lowest) - 4;
}
