import type { Sorting } from '../host';
import { Children, element, setText } from './dom';

export interface Heading {
  key: string;
  title: string;
  align: 'left' | 'right';
}

/** A table's headings. Clicks sort by one: rising, then falling, then not at all. */
export class SortingHeadings {
  readonly element = element('tr');
  private sorting?: Sorting;
  private readonly cells = new Children(this.element, (key) => {
    const label = element('button', { 'data-sort': key });
    label.addEventListener('click', () => {
      const same = this.sorting?.key === key;
      this.onSort(same && this.sorting?.descending ? undefined : { key, descending: same });
    });
    return { element: element('th', { scope: 'col' }, label), label };
  });

  constructor(private readonly onSort: (sorting: Sorting | undefined) => void) {}

  update(headings: Heading[], sorting: Sorting | undefined): void {
    this.sorting = sorting;
    this.cells.sync(headings.map(({ key }) => key)).forEach(({ element: cell, label }, index) => {
      const { key, title, align } = headings[index];
      setText(label, title);
      label.title = title;
      cell.className = align;
      cell.ariaSort = key !== sorting?.key ? null : sorting.descending ? 'descending' : 'ascending';
    });
  }
}

const collator = new Intl.Collator('en', { numeric: true });

/** Sorts in place. An item without a value, given as Infinity, comes last both ways. */
export function sortBy<Item>(items: Item[], value: (item: Item) => number | string, descending: boolean): Item[] {
  const direction = descending ? -1 : 1;
  return items.sort((first, second) => {
    const [a, b] = [value(first), value(second)];
    if (a === Infinity || b === Infinity) return Number(a === Infinity) - Number(b === Infinity);
    return direction * (typeof a === 'string' ? collator.compare(a, String(b)) : a - Number(b));
  });
}
