// What a group of runs draws in a convergence chart.
import { bisectRight, quantileSorted } from 'd3-array';
import type { MethodName } from '../../core/methods';
import type { Result, RunResult } from '../../core/result';
import type { Range, Values } from './axis';
import { signOf, type Group } from './groups';
import type { Measure } from './measures';
import { DOTTED, SHORT_DASHES } from './palette';
import type { Mark } from './plot';

export interface Series {
  x: number[];
  y: Values;
}

/** The run itself, or the median of its repeats with their extremes. */
export interface Line extends Series {
  method: MethodName;
  band?: { low: Values; high: Values };
  /** The moving level and the theorem's floor, where the run has them and the measure can show them. */
  level?: Series;
  floor?: number;
}

export type Against = 'cycles' | 'seconds';

const SUMMARY_POINTS = 2500;

/** Undefined where the group has no value of this measure. */
export function lineOf(result: Result, { runs, method }: Group, measure: Measure, against: Against): Line | undefined {
  const combined = (values: (run: RunResult) => Values | undefined): Omit<Line, 'method'> | undefined => {
    const series = runs
      .map((run) => ({ x: against === 'cycles' ? run.trace.cycle : run.trace.seconds, y: values(run) ?? [] }))
      .filter(({ y }) => y.some((value) => value !== null));
    return series.length > 1 ? summarise(series) : series[0];
  };
  const line = combined((run) => measure.values(result, run));
  const { fromObjective } = measure;
  if (!line || !fromObjective) return line && { ...line, method };
  const level = combined(({ trace }) => trace.level && fromObjective(result, trace.level));
  const { floor } = runs[0].guarantee ?? {};
  const height = floor && result.reference ? result.reference.value + signOf(result) * floor : null;
  return { ...line, method, level, floor: fromObjective(result, [height])?.[0] ?? undefined };
}

/** A repeat that has ended keeps its last value, so the median makes no false jump. */
function summarise(series: Series[]): Omit<Line, 'method'> {
  const all = Float64Array.from(new Set(series.flatMap((each) => each.x))).sort();
  const stride = Math.ceil(all.length / SUMMARY_POINTS);
  const x = Array.from(all).filter((_, index) => index % stride === 0 || index === all.length - 1);
  const sorted = x.map((at) =>
    series.flatMap((each) => each.y[Math.max(0, bisectRight(each.x, at) - 1)] ?? []).sort((a, b) => a - b),
  );
  const quantile = (share: number): Values => sorted.map((values) => quantileSorted(values, share) ?? null);
  return { x, y: quantile(0.5), band: { low: quantile(0), high: quantile(1) } };
}

/** `across` is the reach of a horizontal line. */
export function marksOf(
  { name, runs }: Group,
  line: Line,
  style: Pick<Mark, 'colour' | 'dash' | 'group'>,
  across: Range,
): Mark[] {
  const { x, y, band, level, floor } = line;
  const last = y.findLastIndex((value) => value !== null);
  const marks: Mark[] = [];
  if (band) {
    const kept = x.flatMap((_, index) => (y[index] === null ? [] : index));
    const around = (out: Values, back: Values): Values => [
      ...kept.map((index) => out[index]),
      ...kept.map((index) => back[index]).reverse(),
    ];
    marks.push({ ...style, shape: 'area', x: around(x, x), y: around(band.low, band.high), width: 0 });
  }
  marks.push({ ...style, shape: 'curve', x, y, width: 1.6, label: band ? `${name} (median of ${runs.length})` : name });
  marks.push({ ...style, shape: 'dots', x: [x[last]], y: [y[last]], width: 2.5 });
  if (level) {
    marks.push({
      ...style,
      shape: 'curve',
      x: level.x,
      y: level.y,
      width: 1,
      dash: SHORT_DASHES,
      label: `${name}: level`,
    });
  }
  if (floor !== undefined) {
    const label = `${name}: floor of ${runs[0].guarantee?.theorem ?? 'the theory'}`;
    marks.push({ ...style, shape: 'line', x: across, y: [floor, floor], width: 1.4, dash: DOTTED, label });
  }
  return marks;
}
