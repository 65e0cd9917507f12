import { max, range } from 'd3-array';
import { formatCount, formatNumber, plural, USUAL_DIGITS } from '../../src/results/analysis/format';
import type { Listing } from '../../src/results/analysis/solution';
import type { Sorting } from '../host';
import { Children, element, setText, showText } from './dom';
import { type Heading, sortBy, SortingHeadings } from './sorting';

const ROW_HEIGHT = 22;
const ROWS_IN_VIEW = 12;
/** Enough for any number: one that was cut short would lose its exponent. */
const COLUMN_WIDTH = 122;
const DIGIT_WIDTH = 8;
const SCROLL_BAR = 10;
/** Browsers cap the height of an element. */
const TALLEST = 1e7;

/** A table of any length, with a filter. Only the rows in view exist; they stay put while a spacer scrolls. */
export class ListingView {
  private readonly heading = element('h3');
  private readonly count = element('span', { class: 'note', 'data-role': 'count' });
  private readonly filter = element('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter by name' });
  private readonly note = element('p', { class: 'note' });
  private readonly headings = new SortingHeadings((sorting) => {
    this.sorting = sorting;
    this.restart();
  });
  private readonly body = element('tbody');
  private readonly table = element('table', {}, element('thead', {}, this.headings.element), this.body);
  private readonly spacer = element('div', {}, this.table);
  private readonly scroller = element('div', { class: 'scroller', tabindex: '0', role: 'group' }, this.spacer);
  readonly element = element(
    'div',
    { class: 'listing' },
    element('div', { class: 'toolbar' }, this.heading, this.count, this.filter),
    this.note,
    this.scroller,
  );
  private readonly rows = new Children(this.body, () => {
    const row = element('tr');
    return { element: row, cells: new Children(row, () => ({ element: element('td') })) };
  });
  private columns: Listing['columns'] = [];
  private digits = USUAL_DIGITS;
  private sorting?: Sorting;
  /** The rows that pass the filter, in their order. */
  private order: number[] = [];
  /** The bars in the first column of numbers are relative to its largest size. */
  private bars = { column: -1, largest: 0 };

  constructor() {
    this.scroller.addEventListener('scroll', () => this.drawRows());
    this.filter.addEventListener('input', () => this.restart());
  }

  update({ title, note, digits = USUAL_DIGITS, columns }: Listing): void {
    setText(this.heading, title);
    this.element.dataset.listing = this.scroller.ariaLabel = title;
    showText(this.note, note);
    const isSame = (column: Listing['columns'][0], at: number): boolean =>
      column.values === columns[at].values && column.title === columns[at].title;
    if (this.columns.length === columns.length && this.columns.every(isSame)) return;
    this.columns = columns;
    this.digits = digits;
    const column = columns.findIndex(({ values }) => typeof values[0] === 'number');
    this.bars = { column, largest: max((columns[column]?.values ?? []) as number[], (each) => Math.abs(each)) ?? 0 };
    this.arrange();
  }

  private restart(): void {
    this.scroller.scrollTop = 0;
    this.arrange();
  }

  private arrange(): void {
    const { columns, sorting } = this;
    const total = columns[0].values.length;
    this.filter.hidden = total <= ROWS_IN_VIEW;
    const wanted = this.filter.hidden ? '' : this.filter.value.trim().toLowerCase();
    const texts = columns.map(({ values }) => values).filter((values) => typeof values[0] === 'string') as string[][];
    this.order = range(total).filter(
      (row) => !wanted || texts.some((each) => each[row].toLowerCase().includes(wanted)),
    );
    const sorted = sorting && columns[Number(sorting.key)];
    if (sorted) sortBy(this.order, (row) => sorted.values[row], sorting.descending);

    const headings = columns.map(({ title, values }, at): Heading => {
      return { key: String(at), title, align: typeof values[0] === 'number' ? 'right' : 'left' };
    });
    this.headings.update(headings, sorting);
    const { length } = this.order;
    setText(this.count, length < total ? `${formatCount(length)} of ${formatCount(total)}` : plural(total, 'row'));
    this.table.ariaRowCount = String(length + 1);
    this.scroller.style.maxHeight = `${(ROWS_IN_VIEW + 1) * ROW_HEIGHT + SCROLL_BAR}px`;
    const width = COLUMN_WIDTH + DIGIT_WIDTH * (this.digits - USUAL_DIGITS);
    this.spacer.style.minWidth = `${columns.length * width}px`;
    this.spacer.style.height = `${Math.min(TALLEST, (length + 1) * ROW_HEIGHT)}px`;
    this.drawRows();
  }

  private drawRows(): void {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const beyond = Math.max(0, this.order.length - ROWS_IN_VIEW);
    const first = Math.min(beyond, Math.round((scrollTop / (scrollHeight - clientHeight || 1)) * beyond));
    const inView = this.order.slice(first, first + ROWS_IN_VIEW);
    this.rows.resize(inView.length).forEach((row, index) => {
      row.element.ariaRowIndex = String(first + index + 2);
      row.cells.resize(this.columns.length).forEach(({ element: cell }, at) => {
        const value = this.columns[at].values[inView[index]];
        setText(cell, typeof value === 'string' ? value : formatNumber(value, this.digits));
        cell.title = String(value);
        cell.className = typeof value === 'string' ? 'left' : at === this.bars.column ? 'right bar' : 'right';
        if (at === this.bars.column)
          cell.style.setProperty('--size', String(Math.abs(+value) / this.bars.largest || 0));
      });
    });
  }
}
