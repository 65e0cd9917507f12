import { convergenceFigure } from '../../src/results/analysis/convergence';
import { MEASURES, type MeasureName, measuresOf } from '../../src/results/analysis/measures';
import { FigureView } from '../charts/figure-view';
import { ZOOM_HELP } from '../charts/zoom';
import { changeView, type View, view } from '../host';
import type { Part, Shown } from '../shown';
import { element } from '../widgets/dom';
import { checkbox, dropdown } from '../widgets/toolkit';

const AGAINST: [View['against'], string][] = [
  ['cycles', 'by cycles'],
  ['seconds', 'by seconds'],
];

export class Convergence implements Part {
  private readonly measure = dropdown<MeasureName>('What to draw', 'measure', (measure) => changeView({ measure }));
  private readonly against = dropdown<View['against']>('Horizontal axis', 'against', (against) =>
    changeView({ against }),
  );
  private readonly logX = checkbox('Log x', 'logX', (logX) => changeView({ logX }));
  private readonly logY = checkbox('Log y', 'logY', (logY) => changeView({ logY }));
  private readonly overlaid = checkbox('Overlay', 'overlaid', (overlaid) => changeView({ overlaid }));
  private readonly figure = new FigureView('convergence');
  private readonly controls = [this.measure, this.against, this.logX, this.logY, this.overlaid];
  readonly element = element(
    'div',
    {},
    element(
      'div',
      { class: 'toolbar' },
      ...this.controls.map((control) => control.element),
      element('span', { class: 'note hint', title: ZOOM_HELP }, 'Drag to zoom'),
    ),
    this.figure.element,
  );
  private drawn?: MeasureName;

  update({ result }: Shown): void {
    const measures = measuresOf(result);
    // When a bound arrives the default becomes the error, but not under a user who has zoomed in.
    const wanted = view.measure ?? (this.drawn && this.figure.isZoomed ? this.drawn : undefined);
    const measure = (this.drawn = wanted && measures.includes(wanted) ? wanted : measures[0]);
    this.figure.update(convergenceFigure(result, { ...view, measure }));
    this.measure.set(
      measures.map((name) => [name, MEASURES[name].name]),
      measure,
    );
    this.overlaid.element.hidden = result.runs.every(({ method }) => method === result.runs[0].method);
    this.against.set(AGAINST, view.against);
    for (const name of ['logX', 'logY', 'overlaid'] as const) this[name].set(view[name]);
  }

  /** Works while the section is folded too. */
  savePng({ result }: Shown): void {
    this.figure.savePng(convergenceFigure(result, { ...view, measure: this.drawn ?? measuresOf(result)[0] }));
  }
}
