import type { Figure, Plot, Window } from '../../src/results/analysis/plot';
import { post, storeView, view } from '../host';
import { Children, element, setText } from '../widgets/dom';
import { Legend } from './legend';
import { PlotView } from './plot-view';
import { figurePng } from './png';
import { afterKey, isDrawable, ZOOM_HELP } from './zoom';

interface Pane {
  element: HTMLElement;
  heading: HTMLElement;
  plot: PlotView;
  legend: Legend;
}

const axesOf = ({ x, y }: Plot): string => [x.title, x.log, y.title, y.log].join();

function link(label: string, action: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', { class: 'link', 'data-action': action }, label);
  made.addEventListener('click', onClick);
  return made;
}

/** Plots side by side that zoom together, with their legends and caption. */
export class FigureView {
  private readonly row = element('div', { class: 'panes' });
  private readonly caption = element('span', { 'data-role': 'caption' });
  private readonly reset = link('Reset zoom', 'resetZoom', () => this.zoomTo(undefined));
  private readonly all = link('Show all', 'showAll', () => this.showAll());
  private readonly save = link('Save PNG', 'savePng', () => this.savePng());
  readonly element = element(
    'figure',
    {},
    this.row,
    element('figcaption', {}, this.caption, this.all, this.reset, this.save),
  );
  private readonly panes = new Children(
    this.row,
    () => this.makePane(),
    ({ plot }) => plot.dispose(),
  );
  private figure!: Figure;
  private highlighted?: string;

  /** `name` is the key of its zoom in the view. */
  constructor(private readonly name: string) {
    this.element.dataset.figure = name;
  }

  get isZoomed(): boolean {
    return view.zooms[this.name]?.axes === axesOf(this.figure.plots[0]);
  }

  update(figure: Figure): void {
    this.figure = figure;
    const { plots } = figure;
    this.panes.resize(plots.length).forEach(({ element: pane, heading, legend }, index) => {
      const { title, legend: entries } = plots[index];
      // A lone entry that repeats the heading stands in for it.
      const isLone = plots.length > 1 && entries.length === 1 && entries[0].label === title;
      pane.classList.toggle('lone', isLone);
      setText(heading, title);
      heading.hidden = plots.length === 1 || isLone;
      legend.update(entries);
    });
    setText(this.caption, figure.caption);
    this.reset.hidden = !this.isZoomed;
    this.all.hidden = this.isZoomed || !plots[0].y.full;
    this.drawPlots();
  }

  savePng(figure = this.figure): void {
    this.figure = figure;
    post({ kind: 'export', format: 'png', png: figurePng(figure, this.window(), view.title ?? '', view.hidden) });
  }

  dispose(): void {
    this.panes.resize(0);
  }

  private window(): Window {
    const [{ x, y }] = this.figure.plots;
    return this.isZoomed ? view.zooms[this.name]! : { x: x.range, y: y.range };
  }

  private drawPlots(): void {
    const picked = view.hidden.includes(this.highlighted!) ? undefined : this.highlighted;
    this.panes.all.forEach(({ plot }, index) => plot.draw(this.figure.plots[index], this.window(), picked));
  }

  private showAll(): void {
    const [{ x, y }] = this.figure.plots;
    this.zoomTo({ x: x.range, y: y.full ?? y.range });
  }

  private zoomTo(window: Window | undefined): void {
    if (window && !isDrawable(window)) return this.drawPlots();
    // The link that was clicked is about to go.
    if ([this.reset, this.all].some((each) => each.matches(':focus'))) this.panes.all[0].plot.canvas.focus();
    const zoom = window && { ...window, axes: axesOf(this.figure.plots[0]) };
    storeView({ zooms: { ...view.zooms, [this.name]: zoom } });
    this.update(this.figure);
  }

  private makePane(): Pane {
    const canvas = element('canvas', { tabindex: '0', role: 'img', 'aria-description': ZOOM_HELP });
    canvas.addEventListener('dblclick', () => this.zoomTo(undefined));
    canvas.addEventListener('keydown', (event) => {
      const window = afterKey(this.window(), event.key);
      if (event.ctrlKey || event.metaKey || event.altKey || (!window && event.key !== '0')) return;
      event.preventDefault();
      this.zoomTo(window);
    });
    const heading = element('h3');
    const legend = new Legend((group) => {
      this.highlighted = group;
      this.drawPlots();
    });
    return {
      element: element('div', { class: 'pane' }, heading, element('div', { class: 'canvas' }, canvas), legend.element),
      heading,
      legend,
      plot: new PlotView(canvas, (window) => this.zoomTo(window)),
    };
  }
}
