// A chart as plain data, which the panel draws with Chart.js and the report as SVG.
import type { Axis, Range, Values } from './axis';

export interface Mark {
  /** A `curve` is a line whose x never falls, so it can be thinned. An `area` is a filled polygon. */
  shape: 'curve' | 'line' | 'dots' | 'area';
  x: Values;
  y: Values;
  /** A place in the palette, or a neutral tone. */
  colour: number | 'ink' | 'faint';
  /** Of a line, or the radius of a dot. */
  width: number;
  dash?: number[];
  hollow?: boolean;
  opacity?: number;
  /** For tooltips; a mark without one has none. */
  label?: string;
  /** A number for each point, which follows the label. */
  numbers?: number[];
  /** The group of runs that it belongs to. */
  group?: string;
}

export interface LegendEntry {
  label: string;
  colour: Mark['colour'];
  dash?: number[];
  /** The group of runs that a click hides. */
  group?: string;
}

export interface Plot {
  title: string;
  x: Axis;
  y: Axis;
  marks: Mark[];
  legend: LegendEntry[];
  /** To be drawn as high as it is wide. */
  square?: boolean;
}

/** Plots on the same axes, and what a reader must know about them. */
export interface Figure {
  plots: Plot[];
  caption: string;
}

/** A place on the axes, and the index of the value there. A gap in a line has NaN for `y`. */
export interface Point {
  x: number;
  y: number;
  index: number;
}

/** The places that are in view. */
export interface Window {
  x: Range;
  y: Range;
}

/** The points to draw of a mark, in a view that is about `columns` pixels wide. */
export function pointsOf(mark: Mark, plot: Plot, view: Window, columns: number): Point[] {
  const [placeX, placeY] = [near(plot.x, view.x), near(plot.y, view.y)];
  const points: Point[] = [];
  mark.x.forEach((x, index) => {
    const y = mark.y[index];
    if (x !== null && y !== null) points.push({ x: placeX(x), y: placeY(y), index });
    else if (points.length > 0 && mark.shape !== 'dots') points.push({ x: points.at(-1)!.x, y: NaN, index });
  });
  return mark.shape === 'curve' && points.length > columns ? thin(points, view.x, columns) : points;
}

/** Keeps places within reach of the view: canvas and SVG drop lines with huge coordinates. */
function near(axis: Axis, [low, high]: Range): (value: number) => number {
  const reach = 1000 * (high - low);
  return (value) => Math.min(high + reach, Math.max(low - reach, axis.place(value)));
}

/** Keeps the lowest and the highest point of each pixel column, and the ends of the line and of the view. */
function thin(points: Point[], [low, high]: Range, columns: number): Point[] {
  const columnOf = ({ x }: Point): number =>
    Math.min(columns + 1, Math.max(-1, Math.floor(((x - low) / (high - low)) * columns)));
  const kept: Point[] = [];
  for (let first = 0, end = 1; first < points.length; first = end++) {
    const column = columnOf(points[first]);
    let [lowest, highest] = [first, first];
    for (; end < points.length && columnOf(points[end]) === column; end++) {
      if (points[end].y < points[lowest].y || Number.isNaN(points[lowest].y)) lowest = end;
      if (points[end].y > points[highest].y || Number.isNaN(points[highest].y)) highest = end;
    }
    const ends = first === 0 || column > columns ? [first] : [];
    if (end === points.length || column < 0) ends.push(end - 1);
    for (const index of new Set([...ends, lowest, highest].sort((a, b) => a - b))) kept.push(points[index]);
  }
  return kept;
}
