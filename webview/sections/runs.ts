import { min } from 'd3-array';
import type { RunResult } from '../../src/core/result';
import { runFacts, troublesOf } from '../../src/results/analysis/facts';
import { plural } from '../../src/results/analysis/format';
import { tableGoals } from '../../src/results/analysis/goals';
import { groupsOf } from '../../src/results/analysis/groups';
import { coloursOf } from '../../src/results/analysis/palette';
import { goalsNote, type RunColumn, runColumns } from '../../src/results/analysis/table';
import { changeView, toggle, view } from '../host';
import { isRunning, type Part, type Shown } from '../shown';
import { paint } from '../theme';
import { Children, element, fill, fillFacts, setText } from '../widgets/dom';
import { rove } from '../widgets/roving';
import { sortBy, SortingHeadings } from '../widgets/sorting';

/** More rows than this would make each update slow. */
const MOST_ROWS = 300;

class RunRow {
  readonly element = element('tr', { tabindex: '-1' });
  private readonly swatch = element('button', { class: 'swatch', tabindex: '-1' });
  private readonly cells = new Children(this.element, (key) => {
    const [text, aside] = [element('span'), element('span', { class: 'aside' })];
    const content = key === 'run' ? [this.swatch, text] : [text, aside];
    return { element: element('td', { 'data-column': key }, ...content), text, aside };
  });
  private group = '';

  constructor(name: string) {
    const select = (): void => changeView({ selected: view.selected === name ? undefined : name });
    this.element.dataset.run = name;
    this.element.addEventListener('click', ({ target }) =>
      target === this.swatch ? toggle('hidden', this.group) : select(),
    );
    this.element.addEventListener('keydown', (event) => {
      if (event.key === 'Enter') select();
      else if (event.key === ' ') toggle('hidden', this.group);
      else return;
      event.preventDefault();
    });
  }

  /** `quickest` has, for each column that is a cost, its least value. */
  update(run: RunResult, running: boolean, colour: number, columns: RunColumn[], quickest: unknown[]): void {
    this.group = run.settings.group;
    const isShown = !view.hidden.includes(this.group);
    const activity = running ? (run.trace.cycle.length > 0 ? 'running' : 'waiting') : undefined;
    Object.assign(this.element.dataset, { status: activity ?? run.status, method: run.method, shown: isShown });
    this.element.ariaSelected = String(view.selected === run.name);
    this.swatch.style.color = paint(colour);
    this.swatch.title = this.swatch.ariaLabel = `${isShown ? 'Hide' : 'Show'} ${this.group}`;
    this.cells.sync(columns.map(({ key }) => key)).forEach(({ element: cell, text, aside }, index) => {
      const column = columns[index];
      setText(text, (column.key === 'status' && activity) || column.text(run));
      setText(aside, column.aside?.(run) ?? '');
      cell.className = column.align;
      cell.classList.toggle('cost', column.aside !== undefined);
      cell.classList.toggle('quickest', column.order(run, view.against) === quickest[index]);
      if (column.key === 'status') cell.title = run.message ?? '';
      if (column.key === 'run') cell.title = run.name;
    });
  }
}

export class Runs implements Part {
  private readonly headings = new SortingHeadings((sorting) => changeView({ sorting }));
  private readonly body = element('tbody');
  private readonly rows = new Children(this.body, (name) => new RunRow(name));
  private readonly note = element('p', { class: 'note' });
  private readonly troubles = element('ul', { class: 'warnings', 'data-role': 'troubles' });
  private readonly name = element('h3');
  private readonly facts = element('dl');
  private readonly details = element('div', { class: 'card', 'data-role': 'run-details' }, this.name, this.facts);
  private readonly table = element(
    'table',
    { role: 'grid', 'aria-label': 'Runs. Enter shows the details of a run, and Space hides it in the charts.' },
    element('thead', {}, this.headings.element),
    this.body,
  );
  readonly element = element(
    'div',
    {},
    element('div', { class: 'scroller runs' }, this.table),
    this.note,
    this.troubles,
    this.details,
  );

  constructor() {
    rove(this.body, (row) => view.selected !== undefined && changeView({ selected: row.dataset.run }));
  }

  update(shown: Shown): void {
    const { result } = shown;
    const goals = tableGoals(result);
    const columns = runColumns(result, goals);
    this.headings.update(columns, view.sorting);
    const runs = [...result.runs];
    const sorted = columns.find(({ key }) => key === view.sorting?.key);
    if (sorted) sortBy(runs, (run) => sorted.order(run, view.against), view.sorting!.descending);

    const colours = coloursOf(groupsOf(result.runs));
    const quickest = columns.map(({ aside, order }) => aside && min(runs, (run) => Number(order(run, view.against))));
    this.rows.sync(runs.slice(0, MOST_ROWS).map(({ name }) => name)).forEach((row, index) => {
      const run = runs[index];
      row.update(run, isRunning(shown, run), colours.get(run.settings.group)!, columns, quickest);
    });
    const hint = 'Select a run for its settings and guarantee.';
    const cut =
      runs.length > MOST_ROWS && `The first ${MOST_ROWS} of ${plural(runs.length, 'run')}: sort to see others.`;
    setText(this.note, [cut, goalsNote(result, goals), hint].filter(Boolean).join(' '));
    fill(this.troubles, troublesOf(result), (texts) => texts.map((text) => element('li', {}, text)));

    const selected = runs.find(({ name }) => name === view.selected);
    this.details.hidden = !selected;
    if (!selected) return;
    setText(this.name, selected.name);
    fillFacts(this.facts, runFacts(isRunning(shown, selected) ? { ...selected, message: undefined } : selected));
  }
}
