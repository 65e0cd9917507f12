import temml from 'temml';
import type { ProblemSummary } from '../../src/core/result';
import { element } from '../widgets/dom';

/** As MathML, which the browser lays out; as plain text where the LaTeX cannot be read. */
export function typeset({ latex, text }: ProblemSummary['formula']): HTMLElement {
  const holder = element('span', { title: text });
  try {
    temml.render(latex, holder, { throwOnError: true });
  } catch {
    holder.replaceChildren(element('code', {}, text));
  }
  return holder;
}
