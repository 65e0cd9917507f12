import type { Figure, LegendEntry, Window } from '../../src/results/analysis/plot';
import { paint, theme } from '../theme';
import { element } from '../widgets/dom';
import { PlotView } from './plot-view';

const [MARGIN, LINE, SWATCH] = [16, 18, 26];
const SCALE = 2;

type Context = CanvasRenderingContext2D;

/** The figure with its title, legends and caption, as base64. It is drawn anew, so a narrow panel does not shrink it. */
export function figurePng({ plots, caption }: Figure, window: Window, title: string, hidden: string[]): string {
  const [width, height] = plots[0].square ? [600, 560] : [plots.length > 1 ? 460 : 760, 340];
  const legends = plots.map(({ legend }) => legend.filter(({ group }) => !hidden.includes(group!)));
  const canvas = element('canvas');
  const context = canvas.getContext('2d')!;
  const inner = plots.length * width;
  const setFont = (style: string): string => (context.font = `${style} ${theme().font}`);

  setFont('12px');
  const captionLines = wrap(context, caption.split(' '), inner, 4).map((words) => words.join(' '));
  const legendLines = legends.map((legend) => wrap(context, legend, width, SWATCH + 14));
  const plotTop = MARGIN + (plots.length > 1 ? 2.5 : 1.5) * LINE;
  const captionTop = plotTop + height + (Math.max(...legendLines.map(({ length }) => length)) + 1.5) * LINE;
  canvas.width = SCALE * (inner + 2 * MARGIN);
  canvas.height = SCALE * (captionTop + captionLines.length * LINE);

  context.scale(SCALE, SCALE);
  context.fillStyle = theme().background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.textBaseline = 'middle';
  context.fillStyle = theme().ink;
  setFont('600 14px');
  context.fillText(title, MARGIN, MARGIN + LINE / 2, inner);
  setFont('12px');
  plots.forEach((plot, index) => {
    const left = MARGIN + index * width;
    const drawing = new PlotView(Object.assign(element('canvas'), { width, height }));
    drawing.draw(plot, window);
    context.drawImage(drawing.canvas, left, plotTop, width, height);
    drawing.dispose();
    if (plots.length > 1) context.fillText(plot.title, left, plotTop - LINE / 2);
    legendLines[index].forEach((line, row) => drawLegend(context, line, left, plotTop + height + (row + 0.8) * LINE));
  });
  context.fillStyle = theme().muted;
  captionLines.forEach((line, row) => context.fillText(line, MARGIN, captionTop + row * LINE));
  return canvas.toDataURL('image/png').split(',')[1];
}

/** Breaks items into lines, each item taking the width of its text and `extra`. */
function wrap<Item extends string | LegendEntry>(
  context: Context,
  items: Item[],
  width: number,
  extra: number,
): Item[][] {
  const lines: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    const needed = context.measureText(typeof item === 'string' ? item : item.label).width + extra;
    if (used + needed > width) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)!.push(item);
    used += needed;
  }
  return lines;
}

function drawLegend(context: Context, entries: LegendEntry[], left: number, middle: number): void {
  for (const { label, colour, dash = [] } of entries) {
    context.strokeStyle = paint(colour);
    context.lineWidth = 2;
    context.setLineDash(dash);
    context.stroke(new Path2D(`M${left} ${middle}h${SWATCH - 6}`));
    context.fillText(label, left + SWATCH, middle);
    left += SWATCH + context.measureText(label).width + 14;
  }
}
