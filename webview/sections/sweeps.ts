import { sweepFigure, sweepsOf, sweepTable } from '../../src/results/analysis/sweep';
import { headingsOver, type Table } from '../../src/results/analysis/table';
import { FigureView } from '../charts/figure-view';
import { view } from '../host';
import type { Part, Shown } from '../shown';
import { Children, element, fill } from '../widgets/dom';

function tableOf({ columns, rows, note = '' }: Table): HTMLElement[] {
  const startsSeries = (at: number): boolean => columns[at].over !== columns[at - 1]?.over;
  const row = (cell: 'th' | 'td', texts: string[]): HTMLElement =>
    element(
      'tr',
      {},
      ...texts.map((text, at) => element(cell, { class: startsSeries(at) ? 'right first' : 'right' }, text)),
    );
  const over = headingsOver(columns).map(({ title, span }) =>
    element('th', { colspan: String(span), scope: 'colgroup', class: title ? 'first' : '' }, title),
  );
  const titles = columns.map(({ title }) => title);
  const head = element('thead', {}, element('tr', {}, ...over), row('th', titles));
  const body = element('tbody', {}, ...rows.map((texts) => row('td', texts)));
  return [
    element('div', { class: 'scroller' }, element('table', {}, head, body)),
    element('p', { class: 'note' }, note),
  ];
}

export class Sweeps implements Part {
  readonly element = element('div');
  private readonly sweeps = new Children(
    this.element,
    (key) => {
      const [table, figure] = [element('div', { 'data-role': 'sweep' }), new FigureView(`sweep-${key}`)];
      return { element: element('div', { class: 'sweep' }, table, figure.element), table, figure };
    },
    ({ figure }) => figure.dispose(),
  );

  update({ result }: Shown): void {
    const sweeps = sweepsOf(result);
    this.sweeps.resize(sweeps.length).forEach(({ table, figure }, index) => {
      fill(table, sweepTable(sweeps[index]), tableOf);
      figure.update(sweepFigure(sweeps[index], view.against));
    });
  }
}
