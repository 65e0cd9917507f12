// Draws a plot with Chart.js.
import {
  Chart,
  type ChartDataset,
  type ChartOptions,
  Filler,
  Interaction,
  type InteractionItem,
  type InteractionMode,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  type Scale,
  Tooltip,
  type TooltipItem,
} from 'chart.js';
import { getRelativePosition } from 'chart.js/helpers';
import zoomPlugin from 'chartjs-plugin-zoom';
import { ticksOf } from '../../src/results/analysis/axis';
import { formatCount, formatNumber } from '../../src/results/analysis/format';
import { type Mark, type Plot, type Point, pointsOf, type Window } from '../../src/results/analysis/plot';
import { paint, theme, type Theme } from '../theme';

type Dataset = ChartDataset<'line', Point[]> & { mark: Mark };

Chart.register(LineController, LineElement, PointElement, LinearScale, Filler, Tooltip, zoomPlugin);

/** The nearest point that has a label. The background gives way to the runs. */
Object.assign(Interaction.modes, {
  labelled(chart: Chart, event: Event): InteractionItem[] {
    const pointer = getRelativePosition(event, chart as never);
    let [nearest, found] = [40, [] as InteractionItem[]];
    (chart.data.datasets as Dataset[]).forEach(({ mark }, datasetIndex) => {
      if (mark.label === undefined) return;
      chart.getDatasetMeta(datasetIndex).data.forEach((element, index) => {
        const distance = Math.hypot(element.x - pointer.x, element.y - pointer.y) + (mark.colour === 'faint' ? 12 : 0);
        if (!(distance < nearest) || (element as PointElement).skip || !chart.isPointInArea(element)) return;
        [nearest, found] = [distance, [{ element, datasetIndex, index }]];
      });
    });
    return found;
  },
});

export class PlotView {
  private chart?: Chart<'line', Point[]>;
  private drawnIn?: Theme;
  private plot!: Plot;

  /** With `onZoom` it follows its container's size and the mouse. Without, it is a picture of the canvas's size. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly onZoom?: (window: Window) => void,
  ) {}

  /** Dims every group but `highlighted`, if there is one. */
  draw(plot: Plot, window: Window, highlighted?: string): void {
    this.plot = plot;
    if (this.drawnIn !== theme()) this.dispose();
    this.drawnIn = theme();
    const columns = Math.max(400, Math.round(this.chart?.width ?? 0));
    const datasets = plot.marks.map((mark, index) => {
      const dimmed = highlighted !== undefined && mark.group !== undefined && mark.group !== highlighted;
      const dataset = {
        ...styleOf(mark, (mark.opacity ?? 1) * (dimmed ? 0.15 : 1)),
        data: pointsOf(mark, plot, window, columns),
        order: -index,
      };
      // Chart.js knows a dataset by its identity, and builds a new one from nothing.
      return Object.assign(this.chart?.data.datasets[index] ?? {}, dataset);
    });
    if (!this.chart) {
      this.chart = new Chart(this.canvas, { type: 'line', data: { datasets }, options: this.options(window) });
    } else {
      // A redrawing in the middle of a pan must not pull the view back.
      if (!this.chart.isZoomingOrPanning()) this.chart.options.scales = this.scales(window);
      this.chart.data.datasets = datasets;
      this.chart.update('none');
    }
    const labelled = datasets.filter(({ mark }) => mark.label !== undefined && typeof mark.colour === 'number');
    const points = labelled.reduce((sum, { data }) => sum + data.filter(({ y }) => !Number.isNaN(y)).length, 0);
    Object.assign(this.canvas.dataset, { chart: plot.title, points, x: window.x, y: window.y });
    this.canvas.ariaLabel = `${plot.title}: ${plot.y.title} against ${plot.x.title}`;
  }

  dispose(): void {
    this.chart?.destroy();
    this.chart = undefined;
  }

  private options(window: Window): ChartOptions<'line'> {
    const { ink, tooltip, border, font } = theme();
    const report = ({ chart: { scales } }: { chart: Chart }): void =>
      this.onZoom?.({ x: [scales.x.min, scales.x.max], y: [scales.y.min, scales.y.max] });
    const modifierKey = navigator.platform.startsWith('Mac') ? 'meta' : 'ctrl';
    return {
      ...(this.onZoom ? { maintainAspectRatio: false } : { responsive: false, devicePixelRatio: 2, events: [] }),
      animation: false,
      layout: { autoPadding: false, padding: { top: 6, right: 10 } },
      interaction: { mode: 'labelled' as InteractionMode },
      scales: this.scales(window),
      plugins: {
        tooltip: {
          backgroundColor: tooltip,
          borderColor: border,
          borderWidth: 1,
          cornerRadius: 3,
          titleColor: ink,
          bodyColor: ink,
          titleFont: { family: font, weight: 600 },
          bodyFont: { family: font },
          displayColors: false,
          callbacks: { title: ([item]) => item && tooltipTitle(item), label: (item) => this.tooltipLines(item) },
        },
        zoom: {
          pan: { enabled: true, modifierKey: 'shift', onPanComplete: report },
          zoom: {
            wheel: { enabled: true, modifierKey },
            drag: { enabled: true, threshold: 12, backgroundColor: paint('ink', 0.12) },
            onZoom: report,
          },
        },
      },
    };
  }

  private scales(window: Window): ChartOptions<'line'>['scales'] {
    const { muted, font, highContrast } = theme();
    const scale = (name: 'x' | 'y'): NonNullable<ChartOptions<'line'>['scales']>[string] => {
      let labels = new Map<number, string>();
      return {
        type: 'linear',
        min: window[name][0],
        max: window[name][1],
        title: {
          display: true,
          text: this.plot[name].title,
          color: muted,
          font: { family: font, size: 11 },
          padding: 1,
        },
        grid: { color: paint('ink', highContrast ? 0.25 : 0.09), tickLength: 4 },
        border: { color: paint('ink', highContrast ? 1 : 0.35) },
        afterBuildTicks: (built: Scale) => {
          const count = Math.max(3, Math.floor(name === 'x' ? built.chart.width / 75 : built.chart.height / 44));
          const ticks = ticksOf(this.plot[name], [built.min, built.max], count);
          labels = new Map(ticks.map(({ place, label }) => [place, label]));
          built.ticks = ticks.map(({ place }) => ({ value: place }));
        },
        ticks: {
          color: muted,
          font: { family: font, size: 11 },
          maxRotation: 0,
          autoSkip: name === 'x',
          callback: (place) => labels.get(Number(place)),
        },
      };
    };
    return { x: scale('x'), y: scale('y') };
  }

  private tooltipLines({ dataset, raw }: TooltipItem<'line'>): string[] {
    return (['x', 'y'] as const).map((name) => {
      const { title, whole } = this.plot[name];
      const value = (dataset as Dataset).mark[name][(raw as Point).index]!;
      return `${title}: ${whole ? formatCount(value) : formatNumber(value)}`;
    });
  }
}

function tooltipTitle({ dataset, raw }: TooltipItem<'line'>): string {
  const { label, numbers } = (dataset as Dataset).mark;
  return numbers ? `${label} ${formatCount(numbers[(raw as Point).index])}` : label!;
}

function styleOf(mark: Mark, opacity: number): Omit<Dataset, 'data'> {
  const { shape, width, hollow } = mark;
  const colour = paint(mark.colour, opacity);
  const isDots = shape === 'dots';
  return {
    mark,
    clip: 0,
    showLine: !isDots,
    fill: shape === 'area' && 'shape',
    backgroundColor: paint(mark.colour, 0.18 * opacity),
    borderColor: colour,
    borderWidth: isDots ? 0 : width,
    // Chart.js merges the points of a solid line that share a pixel column, which spoils a path. One long dash is spared.
    borderDash: mark.dash?.length ? mark.dash : shape === 'curve' ? [] : [1e7],
    borderJoinStyle: 'round',
    pointRadius: isDots ? width : 0,
    pointHoverRadius: Math.max(4, width + 1),
    pointBorderWidth: hollow ? 1.5 : 0,
    pointBorderColor: colour,
    pointBackgroundColor: hollow ? 'transparent' : colour,
  };
}
