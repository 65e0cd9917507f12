// The picture of a problem in two variables: level curves, the feasible set, the data and each run's path.
import { max, quantileSorted, range } from 'd3-array';
import { contours } from 'd3-contour';
import type { Path, Picture, Result } from '../../core/result';
import { makeAxis } from './axis';
import { formatCount, formatNumber } from './format';
import { bestRun, drawnGroups, groupsOf, signOf } from './groups';
import { coloursOf, dashesFor } from './palette';
import type { Figure, LegendEntry, Mark } from './plot';

const LEVELS = 13;
const backgrounds = new WeakMap<Picture, Mark[]>();

const columnsOf = (points: number[][]): Pick<Mark, 'x' | 'y'> => ({
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
});

/** How many cycles the longest path has, and the most sub-steps in any cycle. */
export function replayExtent({ runs }: Result): { cycles: number; subSteps: number } {
  const starts = runs.flatMap(({ path }) => (path ? [path.cycleStarts] : []));
  return {
    cycles: Math.max(0, max(starts, (each) => each.length - 1) ?? 0),
    subSteps: max(starts, (each) => max(each, (start, cycle) => start - (each[cycle - 1] ?? start))) || 1,
  };
}

/** With the paths as far as `time`, in cycles: 2.5 is halfway through the sub-steps of the third. */
export function pathsFigure(result: Result, picture: Picture, hidden: string[], time = Infinity): Figure {
  const marks = [...backgroundOf(picture, signOf(result))];
  const legend: LegendEntry[] = [];
  const all = groupsOf(result.runs);
  const colours = coloursOf(all);
  const groups = drawnGroups(all).filter(({ runs }) => runs[0].path?.points.length);
  const dashes = dashesFor(groups.map(({ name }) => colours.get(name)!));
  groups.forEach(({ name, runs: [run] }, index) => {
    const style = { colour: colours.get(name)!, dash: dashes[index], group: name };
    legend.push({ label: name, ...style });
    if (!hidden.includes(name)) marks.push(...pathMarks(run.path!, time, run.name, style));
  });
  const best = bestRun(result);
  if (best) {
    const label = best.status === 'optimal' ? 'proven optimum' : 'best point';
    marks.push({ shape: 'dots', ...columnsOf([best.x]), colour: 'ink', width: 6, hollow: true, label });
  }
  const [x, y] = [picture.xRange, picture.yRange].map((ends, index) =>
    makeAxis(result.problem.variableNames[index], [ends], { margin: 0 }),
  );
  const notes = [
    `Level curves of the objective${picture.sampled ? `, from a sample of ${formatCount(picture.sampled)} rows` : ''}.`,
    picture.feasible && 'The feasible set is shaded.',
    picture.points && 'Grey dots are the data.',
    groups.length > 0 && 'A path shows the first cycles: large dots end a cycle, and small ones a sub-step.',
    best && 'The ring is the best point.',
  ];
  return { plots: [{ title: 'paths', x, y, marks, legend, square: true }], caption: notes.filter(Boolean).join(' ') };
}

function pathMarks(path: Path, time: number, name: string, style: Pick<Mark, 'colour' | 'dash' | 'group'>): Mark[] {
  const { points, cycleStarts } = path;
  const cycle = Math.floor(time + 1e-9);
  const [from, to] = [cycleStarts[cycle], cycleStarts[cycle + 1]];
  const last = to === undefined ? points.length - 1 : from + Math.floor((time - cycle) * (to - from) + 1e-6);
  const walked = columnsOf(points.slice(0, last + 1));
  const latest = cycleStarts.findLast((start) => start < last) ?? 0;
  const ends = cycleStarts.filter((start) => start <= last).map((start) => points[start]);
  return [
    { shape: 'line', ...walked, width: 1, opacity: 0.6, ...style },
    { shape: 'dots', ...walked, width: 1.1, opacity: 0.6, ...style },
    { shape: 'line', ...columnsOf(points.slice(latest, last + 1)), width: 1.8, ...style },
    { shape: 'dots', ...columnsOf(ends), width: 2.4, label: `${name}, cycle`, numbers: range(ends.length), ...style },
    { shape: 'dots', ...columnsOf([points[last]]), width: 4.2, ...style },
  ];
}

function backgroundOf(picture: Picture, sign: number): Mark[] {
  let marks = backgrounds.get(picture);
  if (marks) return marks;
  marks = levelCurves(picture, sign);
  const { feasible, points } = picture;
  if (feasible) {
    const outline = columnsOf([...feasible, feasible[0]]);
    marks.push({ shape: 'area', ...outline, colour: 'faint', width: 0 });
    marks.push({ shape: 'line', ...outline, colour: 'ink', width: 1 });
  }
  if (points) {
    const width = points.length > 200 ? 1.2 : 2.4;
    marks.push({ shape: 'dots', ...columnsOf(points), colour: 'faint', width, label: 'data point' });
  }
  backgrounds.set(picture, marks);
  return marks;
}

/** Each encloses a share of the picture that grows as a square, so they are evenly spaced whatever the scale of f. */
function levelCurves({ values, size, xRange, yRange }: Picture, sign: number): Mark[] {
  const heights = values.map((value) => (value === null ? NaN : -sign * value));
  const sorted = heights.filter((height) => !Number.isNaN(height)).sort((a, b) => b - a);
  if (sorted[0] === sorted.at(-1)) return [];
  const levels = new Set(range(LEVELS).map((level) => quantileSorted(sorted, ((level + 0.7) / LEVELS) ** 2)!));
  const tracer = contours().size([size, size]);
  // Rings are closed half a cell outside the grid, where they are no level curves.
  const along = (cell: number, [low, high]: number[]): number | null =>
    cell < 0.5 || cell > size - 0.5 ? null : low + ((cell - 0.5) / (size - 1)) * (high - low);
  return Array.from(levels, (level): Mark => {
    const rings = tracer.contour(heights, level).coordinates.flat();
    const cells = rings.flatMap((ring) => [...ring, [-1, -1]]);
    const [x, y] = [xRange, yRange].map((ends, axis) => cells.map((cell) => along(cell[axis], ends)));
    return {
      shape: 'line',
      x,
      y,
      colour: 'faint',
      width: 0.7,
      opacity: 0.8,
      label: `f = ${formatNumber(-sign * level, 4)}`,
    };
  });
}
