import type { Iterate } from '../method';
import type { State } from '../named/state';
import type { FixedRule, LevelRule, LevelState, RuleName, Settled } from './rule';
import { ruleOf } from './rules';

/** A step rule in the course of one run. */
export class Stepper {
  step = 0;
  /** The C of that step. */
  norm = 0;
  hasDecided = false;
  private memory: LevelState | undefined;
  private readonly fixed: FixedRule<RuleName> | undefined;
  private readonly dynamic: LevelRule<RuleName, LevelState> | undefined;

  constructor(
    readonly settings: Settled,
    private readonly optimum: number | undefined,
    state?: State['stepper'],
  ) {
    const rule = ruleOf(settings);
    if ('step' in rule) this.fixed = rule;
    else this.dynamic = rule;
    if (!state) return;
    this.hasDecided = true;
    this.step = state.step;
    this.norm = state.norm;
    this.memory = state.memory && ({ ...state.memory } as LevelState);
  }

  get level(): number | undefined {
    return this.memory?.level;
  }

  /** αₖ, where it does not depend on f(xᵏ). */
  inAdvance(k: number): number | undefined {
    return this.fixed?.step(this.settings, k);
  }

  /** Sets `step` to αₖ, given f(xᵏ) and C. */
  decide(k: number, value: number, norm: number): void {
    const { settings, dynamic } = this;
    this.hasDecided = true;
    if (!dynamic) {
      this.step = this.fixed!.step(settings, k);
      return;
    }
    if (this.memory) dynamic.advance(settings, this.memory, value, this.step * this.norm);
    else this.memory = dynamic.start(settings, value, this.optimum);
    const excess = Math.max(0, value - this.memory.level);
    this.norm = norm;
    this.step = norm > 0 ? ((settings as { gamma: number }).gamma * excess) / norm / norm : 0;
  }

  /** Why a dynamic step has become 0, after which nothing would ever change. */
  stall(value: number): Iterate['end'] {
    if (!this.dynamic || this.step > 0) return undefined;
    return { status: 'stalled', message: this.stallCause(value) };
  }

  state(): State['stepper'] {
    return { step: this.step, norm: this.norm, ...(this.memory && { memory: { ...this.memory } }) };
  }

  copy(): Stepper {
    return new Stepper(this.settings, this.optimum, this.state());
  }

  /** The same rule, as before its first step. */
  afresh(): Stepper {
    return new Stepper(this.settings, this.optimum);
  }

  /** Whether this value is better than the f* of the polyak rule, by more than rounding. */
  refutesOptimum(value: number): boolean {
    return this.settings.rule === 'polyak' && this.level! - value > 1e-9 * Math.abs(this.level!);
  }

  private stallCause(value: number): string {
    if (this.norm === 0) return 'The subgradient is 0 at this point, so the rule gives no step.';
    if (this.settings.rule !== 'polyak') return 'The level is within rounding of the objective, so the step is 0.';
    return this.refutesOptimum(value)
      ? 'The objective is better than the optimum that the polyak rule was given. Correct optimum.value.'
      : 'The objective equals the optimum that the polyak rule was given, so the step is 0.';
  }
}
