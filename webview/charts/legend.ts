import type { LegendEntry } from '../../src/results/analysis/plot';
import { toggle, view } from '../host';
import { paint } from '../theme';
import { Children, element, setText } from '../widgets/dom';
import { rove } from '../widgets/roving';

const SVG = 'http://www.w3.org/2000/svg';

/** A click on an entry hides its runs everywhere, and pointing at it picks them out. */
export class Legend {
  readonly element = element('div', { class: 'legend', role: 'toolbar', 'aria-label': 'Runs shown' });
  private readonly entries = new Children(this.element, () => {
    const line = document.createElementNS(SVG, 'path');
    line.setAttribute('d', 'M0 4h18');
    const swatch = document.createElementNS(SVG, 'svg');
    swatch.append(line);
    const text = element('span');
    const entry = element('button', { tabindex: '-1' }, swatch, text);
    entry.addEventListener('click', () => toggle('hidden', entry.dataset.legend!));
    entry.addEventListener('pointerenter', () => this.onHighlight(entry.dataset.legend));
    entry.addEventListener('pointerleave', () => this.onHighlight(undefined));
    return { element: entry, line, text };
  });

  constructor(private readonly onHighlight: (group: string | undefined) => void) {
    rove(this.element);
  }

  update(legend: LegendEntry[]): void {
    this.element.hidden = legend.length === 0;
    this.entries.resize(legend.length).forEach(({ element: entry, line, text }, index) => {
      const { label, colour, dash = [], group } = legend[index];
      setText(text, label);
      line.setAttribute('stroke', paint(colour));
      line.setAttribute('stroke-dasharray', dash.map((length) => 0.7 * length).join(' ') || 'none');
      entry.disabled = group === undefined;
      if (group === undefined) return;
      const isShown = !view.hidden.includes(group);
      entry.dataset.legend = group;
      entry.ariaPressed = String(isShown);
      entry.title = `${isShown ? 'Hide' : 'Show'} ${group}`;
    });
  }
}
