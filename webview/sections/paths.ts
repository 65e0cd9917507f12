import type { Result } from '../../src/core/result';
import { formatCount, plural } from '../../src/results/analysis/format';
import { pathsFigure, replayExtent } from '../../src/results/analysis/paths';
import { FigureView } from '../charts/figure-view';
import { view } from '../host';
import type { Part, Shown } from '../shown';
import { element, setText } from '../widgets/dom';
import { button } from '../widgets/toolkit';

const REPLAY_MILLISECONDS = 8000;

/** The picture of a problem in two variables. Its slider counts sub-steps. */
export class Paths implements Part {
  private readonly figure = new FigureView('paths');
  private readonly play = button('Replay', 'replay', () => (this.frame === undefined ? this.start() : this.pause()));
  private readonly slider = element('input', {
    type: 'range',
    min: '0',
    'aria-label': 'Replay',
    'data-control': 'replay',
  });
  private readonly position = element('span', { class: 'note', 'data-role': 'replay-position' });
  private readonly controls = element('div', { class: 'toolbar replay' }, this.play, this.slider, this.position);
  readonly element = element('div', { class: 'paths' }, this.controls, this.figure.element);
  private result!: Result;
  private subSteps = 1;
  private frame?: number;

  constructor() {
    this.slider.addEventListener('input', () => {
      this.pause();
      this.draw();
    });
  }

  update({ result }: Shown): void {
    const wasAtEnd = !this.slider.max || this.slider.value === this.slider.max;
    const { cycles, subSteps } = replayExtent(result);
    [this.result, this.subSteps] = [result, subSteps];
    this.controls.hidden = cycles === 0;
    this.slider.max = String(cycles * subSteps);
    if (wasAtEnd) this.slider.value = this.slider.max;
    this.draw();
  }

  private draw(): void {
    const { result, subSteps, slider } = this;
    if (!result.picture) return;
    const [cycles, within] = [Math.floor(slider.valueAsNumber / subSteps), slider.valueAsNumber % subSteps];
    const text =
      within > 0
        ? `cycle ${formatCount(cycles + 1)}, sub-step ${within} of ${subSteps}`
        : `after ${plural(cycles, 'cycle')}`;
    setText(this.position, (slider.ariaValueText = text));
    this.figure.update(pathsFigure(result, result.picture, view.hidden, slider.valueAsNumber / subSteps));
  }

  /** It starts slowly and speeds up, since the first cycles move the most. */
  private start(): void {
    const last = Number(this.slider.max);
    const from = this.slider.valueAsNumber < last ? this.slider.valueAsNumber : 0;
    const begun = performance.now() - REPLAY_MILLISECONDS * Math.cbrt(from / last);
    const advance = (): void => {
      const share = (performance.now() - begun) / REPLAY_MILLISECONDS;
      this.slider.valueAsNumber = Math.round(last * Math.min(1, share) ** 3);
      this.draw();
      if (share < 1) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    setText(this.play, 'Pause');
    advance();
  }

  private pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    setText(this.play, 'Replay');
  }
}
