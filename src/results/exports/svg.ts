import { ticksOf } from '../analysis/axis';
import { type LegendEntry, type Mark, type Plot, pointsOf } from '../analysis/plot';
import { type Markup, tag } from './markup';

const [TOP, RIGHT, BOTTOM] = [8, 14, 38];

const paint = (colour: Mark['colour']): string => `var(--${typeof colour === 'number' ? `run-${colour}` : colour})`;
const round = (pixels: number): number => Math.round(10 * pixels) / 10;

/** `width` and `height` are those of the area inside the axes. */
export function plotSvg(plot: Plot, width: number, height: number): Markup {
  const [[x0, x1], [y0, y1]] = [plot.x.range, plot.y.range];
  const across = (place: number): number => round(((place - x0) / (x1 - x0)) * width);
  const down = (place: number): number => round(((y1 - place) / (y1 - y0)) * height);
  const xTicks = ticksOf(plot.x, plot.x.range, Math.round(width / 70));
  const yTicks = ticksOf(plot.y, plot.y.range, Math.round(height / 40));
  const left = 28 + 6.5 * Math.max(0, ...yTicks.map(({ label }) => label.length));
  const grid = [
    ...xTicks.map(({ place }) => `M${across(place)} 0v${height}`),
    ...yTicks.map(({ place }) => `M0 ${down(place)}h${width}`),
  ];
  const marks = plot.marks.map((mark) => {
    const points = pointsOf(mark, plot, { x: plot.x.range, y: plot.y.range }, width);
    const drawn = markSvg(
      mark,
      points.map(({ x, y }) => [across(x), down(y)]),
    );
    return mark.opacity ? tag('g', { opacity: mark.opacity }, drawn) : drawn;
  });
  return tag(
    'svg',
    {
      viewBox: [-left, -TOP, left + width + RIGHT, TOP + height + BOTTOM].join(' '),
      width: left + width + RIGHT,
      role: 'img',
      'aria-label': `${plot.title}: ${plot.y.title} against ${plot.x.title}`,
    },
    tag('path', { class: 'grid', d: `${grid.join('')}M0 0H${width}V${height}H0Z` }),
    xTicks.map(({ place, label }) => tag('text', { x: across(place), y: height + 15 }, label)),
    yTicks.map(({ place, label }) => tag('text', { class: 'end', x: -6, y: down(place) + 4 }, label)),
    tag('text', { x: width / 2, y: height + 32 }, plot.x.title),
    tag('text', { transform: `translate(${12 - left} ${height / 2}) rotate(-90)` }, plot.y.title),
    // A nested svg clips what it holds.
    tag('svg', { width, height }, marks),
  );
}

function markSvg({ shape, colour, width, dash, hollow, label }: Mark, points: number[][]): Markup {
  const title = label !== undefined && tag('title', {}, label);
  if (shape === 'dots' && hollow) {
    const rings = points.map(([cx, cy]) => tag('circle', { cx, cy, r: width }));
    return tag('g', { fill: 'none', stroke: paint(colour), 'stroke-width': 1.5 }, title, rings);
  }
  if (shape === 'dots') {
    const d = points.map(([x, y]) => `M${x} ${y}h0`).join('');
    return tag('path', { d, stroke: paint(colour), 'stroke-width': 2 * width, 'stroke-linecap': 'round' }, title);
  }
  const startsAnew = (index: number): boolean => index === 0 || Number.isNaN(points[index - 1][1]);
  const d = points
    .map(([x, y], index) => (Number.isNaN(y) ? '' : `${startsAnew(index) ? 'M' : 'L'}${x} ${y}`))
    .join('');
  if (shape === 'area') return tag('path', { d, fill: paint(colour), opacity: 0.18 });
  return tag('path', { d, ...stroke({ colour, dash }, width), 'stroke-linejoin': 'round' }, title);
}

function stroke({ colour, dash }: Pick<Mark, 'colour' | 'dash'>, width: number): Record<string, string | number> {
  return { fill: 'none', stroke: paint(colour), 'stroke-width': width, 'stroke-dasharray': dash?.join(' ') || 'none' };
}

export function swatchSvg(entry: LegendEntry): Markup {
  return tag('svg', { width: 22, height: 8 }, tag('path', { d: 'M0 4h22', ...stroke(entry, 2.5) }));
}
