import { describeSize } from '../../src/results/analysis/facts';
import { proofOf, raceOf } from '../../src/results/analysis/verdict';
import { post } from '../host';
import type { ExportFormat } from '../protocol';
import type { Part, Shown } from '../shown';
import { element, fill, setText, showText } from '../widgets/dom';
import { menu } from '../widgets/menu';
import { button } from '../widgets/toolkit';
import { typeset } from './formula';

const EXPORTS: Record<ExportFormat, string> = {
  png: 'Chart as PNG',
  traces: 'Traces as CSV',
  solution: 'Solution as CSV',
  latex: 'Table as LaTeX',
  markdown: 'Table as Markdown',
  html: 'Report as HTML',
};

const BADGES = { proven: 'Proven optimal', unproven: 'Not proven', unbounded: 'Unbounded', running: 'Running' };
const CAN_GO_ON = ['cycleLimit', 'timeLimit', 'cancelled'];

/** The title, the commands and the progress of a solve. */
export class TitleBar {
  private readonly title = element('h1', { 'data-role': 'title' });
  private readonly stop = button('Stop', 'stop', () => post({ kind: 'stop' }), true);
  private readonly runAgain = button('Run again', 'runAgain', () => post({ kind: 'runAgain' }), true);
  private readonly goOn = button('Continue', 'continue', () => post({ kind: 'continue' }));
  private readonly open = button('Open problem', 'openProblem', () => post({ kind: 'openProblem' }));
  private readonly exports: HTMLElement;
  private readonly progress = element('progress', { 'aria-label': 'Progress of the solve' });
  readonly element: HTMLElement;

  constructor(savePng: () => void) {
    this.exports = menu('Export', 'export', EXPORTS, (format) =>
      format === 'png' ? savePng() : post({ kind: 'export', format }),
    );
    this.goOn.title = 'Go on from where the runs ended';
    const actions = element('div', { class: 'actions' }, this.stop, this.runAgain, this.goOn, this.open, this.exports);
    this.element = element('header', { hidden: '' }, this.title, actions, this.progress);
  }

  update({ title, progress, result, canRun }: Partial<Shown>): void {
    const isLive = progress !== undefined;
    const hadFocus = [this.stop, this.runAgain, this.goOn].some((each) => each.matches(':focus-within'));
    this.element.hidden = false;
    setText(this.title, title ?? '');
    this.stop.hidden = this.progress.hidden = !isLive;
    this.progress.value = progress ?? 0;
    this.runAgain.hidden = this.open.hidden = !canRun;
    this.goOn.hidden = !canRun || !result?.runs.some(({ status }) => CAN_GO_ON.includes(status));
    this.exports.hidden = !result || isLive;
    // Stop and Run again take each other's place, for the keyboard too.
    if (hadFocus && !this.element.querySelector(':focus-within:not([hidden], .actions)') && document.hasFocus()) {
      (isLive ? this.stop : this.runAgain).focus({ preventScroll: true });
    }
  }
}

/** The problem and the verdict. */
export class Summary implements Part {
  private readonly notice = element('p', { class: 'notice', role: 'alert', 'data-role': 'notice' });
  private readonly formula = element('div', { class: 'formula', 'data-role': 'formula' });
  private readonly size = element('p', { class: 'note', 'data-role': 'size' });
  private readonly badge = element('span', { class: 'badge', 'data-role': 'proof' });
  private readonly race = element('strong');
  private readonly proof = element('span');
  private readonly verdict = element(
    'div',
    { class: 'verdict', role: 'status' },
    element('p', { 'data-role': 'verdict' }, this.race, ' ', this.proof),
    this.badge,
  );
  private readonly warnings = element('ul', { class: 'warnings', 'data-role': 'warnings' });
  readonly element = element(
    'div',
    { class: 'summary' },
    this.notice,
    element('div', { class: 'problem' }, this.formula, this.size),
    this.verdict,
    this.warnings,
  );

  update({ result, notice, progress }: Shown): void {
    const { problem } = result;
    showText(this.notice, notice);
    fill(this.formula, problem.formula, (formula) => [typeset(formula)]);
    setText(this.size, describeSize(problem));
    fill(this.warnings, problem.warnings, (texts) => texts.map((text) => element('li', {}, text)));

    const [race, proof] = [raceOf(result), proofOf(result)];
    const isLive = progress !== undefined;
    const kind = isLive && proof.kind === 'unproven' ? 'running' : proof.kind;
    this.verdict.dataset.proof = kind;
    this.verdict.ariaBusy = String(isLive);
    setText(this.badge, BADGES[kind]);
    setText(this.race, isLive && race ? `So far: ${race}` : race);
    setText(this.proof, kind === 'running' ? '' : proof.text);
  }
}
