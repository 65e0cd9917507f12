import { formatNumber } from '../../src/results/analysis/format';
import { featuredRun, primalListings, residualsFigure, variablesListing } from '../../src/results/analysis/solution';
import { FigureView } from '../charts/figure-view';
import { changeView, view } from '../host';
import type { Part, Shown } from '../shown';
import { Children, element, setText } from '../widgets/dom';
import { ListingView } from '../widgets/listing';
import { dropdown } from '../widgets/toolkit';

/** Any other run can be selected in the table of runs. */
const MOST_OPTIONS = 100;

export class Solution implements Part {
  private readonly run = dropdown('Run whose solution is shown', 'solution', (selected) => changeView({ selected }));
  private readonly value = element('span', { class: 'note' });
  private readonly grid = element('div', { class: 'solution' });
  private readonly listingsHolder = this.grid.appendChild(element('div'));
  private readonly residualsHolder = this.grid.appendChild(element('div'));
  readonly element = element('div', {}, element('div', { class: 'toolbar' }, this.run.element, this.value), this.grid);
  private readonly listings = new Children(this.listingsHolder, () => new ListingView());
  private readonly residuals = new Children(
    this.residualsHolder,
    (key) => {
      const figure = new FigureView(`residuals-${key}`);
      const heading = element('div', { class: 'toolbar' }, element('h3', {}, 'Residuals'));
      return { element: element('div', {}, heading, figure.element), figure };
    },
    ({ figure }) => figure.dispose(),
  );

  update({ result }: Shown): void {
    const answered = result.runs.filter(({ objective, x }) => objective !== null && x.length > 0);
    const run = answered.find(({ name }) => name === view.selected) ?? featuredRun(result)!;
    const offered = answered.filter((each, index) => index < MOST_OPTIONS || each === run);
    this.run.set(
      offered.map(({ name }) => [name, name]),
      run.name,
    );
    const standing = run.status === 'optimal' ? 'proven optimal' : 'the best point of this run';
    setText(this.value, `Objective ${formatNumber(run.objective, 10)}, ${standing}.`);
    const listings = [variablesListing(result, run), ...(run.primal ? primalListings(run.primal) : [])];
    this.listings.resize(listings.length).forEach((listing, index) => listing.update(listings[index]));
    const { residuals = [] } = run;
    this.residuals.resize(residuals.length).forEach(({ figure }, index) => {
      figure.update(residualsFigure(result, run, residuals[index]));
    });
  }
}
