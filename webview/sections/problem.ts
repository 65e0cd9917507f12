import { problemFacts } from '../../src/results/analysis/facts';
import type { Part, Shown } from '../shown';
import { element, fillFacts, showText } from '../widgets/dom';

/** What was solved: the data as they were understood, and the problem's text at the time. */
export class ProblemDetails implements Part {
  private readonly facts = element('dl');
  private readonly text = element('pre', { class: 'scroller', tabindex: '0', 'aria-label': 'The problem file' });
  readonly element = element('div', {}, this.facts, this.text);

  update({ result }: Shown): void {
    fillFacts(this.facts, problemFacts(result));
    showText(this.text, result.provenance.text);
  }
}
