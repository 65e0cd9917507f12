import type { Result } from '../src/core/result';
import { bestRun } from '../src/results/analysis/groups';
import { toggle, view } from './host';
import { Convergence } from './sections/convergence';
import { Summary, TitleBar } from './sections/header';
import { Paths } from './sections/paths';
import { ProblemDetails } from './sections/problem';
import { Runs } from './sections/runs';
import { Solution } from './sections/solution';
import { Sweeps } from './sections/sweeps';
import type { Part, Shown } from './shown';
import { element, showText } from './widgets/dom';

/** A part under a heading that folds it. A folded part is not drawn. */
class Section implements Part {
  readonly element: HTMLElement;
  private readonly name: string;
  private readonly folder: HTMLElement;

  constructor(
    title: string,
    private readonly part: Part,
    private readonly applies: (result: Result) => unknown = () => true,
  ) {
    this.name = title.toLowerCase();
    this.folder = element('button', {}, title);
    this.folder.addEventListener('click', () => toggle('folded', this.name));
    const heading = element('h2', {}, this.folder);
    this.element = element('section', { 'data-section': this.name, hidden: '' }, heading, part.element);
  }

  update(shown: Shown): void {
    const isFolded = view.folded.includes(this.name);
    this.element.hidden = !this.applies(shown.result);
    this.folder.ariaExpanded = String(!isFolded);
    this.part.element.hidden = isFolded;
    if (!isFolded && !this.element.hidden) this.part.update(shown);
  }
}

export class Page {
  private readonly convergence = new Convergence();
  private readonly titleBar = new TitleBar(() => this.convergence.savePng(this.shown!));
  private readonly message = element('p', { class: 'message', 'data-role': 'message', hidden: '' });
  private readonly upper = [
    new Summary(),
    new Section('Convergence', this.convergence),
    new Section('Runs', new Runs()),
  ];
  private readonly lower = [
    new Section('Sweep', new Sweeps(), ({ runs }) => runs.some(({ settings }) => settings.sweep)),
    new Section('Paths', new Paths(), ({ picture }) => picture),
    new Section('Solution', new Solution(), (result) => bestRun(result)),
    new Section('Problem', new ProblemDetails()),
  ];
  private readonly main = element(
    'main',
    { hidden: '' },
    ...[...this.upper, ...this.lower].map((part) => part.element),
  );
  private shown?: Shown;
  private lowerFrame?: number;

  constructor(private readonly body: HTMLElement) {
    body.append(this.titleBar.element, this.message, this.main);
  }

  show(shown: Shown): void {
    this.shown = shown;
    this.titleBar.update(shown);
    this.message.hidden = true;
    this.main.hidden = false;
    for (const part of this.upper) part.update(shown);
    // The charts at the top do not wait for what lies below them.
    this.body.ariaBusy = 'true';
    this.lowerFrame ??= requestAnimationFrame(() => setTimeout(() => this.finish()));
  }

  /** With `progress`, a solve is under way and can be stopped. */
  showMessage({ title, text, progress }: { title: string; text: string; progress?: number }): void {
    this.shown = undefined;
    this.titleBar.update({ title, progress });
    showText(this.message, text);
    this.main.hidden = true;
    this.body.dataset.state = progress === undefined ? 'message' : 'loading';
  }

  private finish(): void {
    this.lowerFrame = undefined;
    this.body.ariaBusy = null;
    if (!this.shown) return;
    for (const part of this.lower) part.update(this.shown);
    this.body.dataset.state = this.shown.progress === undefined ? 'done' : 'running';
  }
}
