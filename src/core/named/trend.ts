import type { State } from './state';

/**
 * How many cycles in a row f must have risen by more than in the one before, and by what share of its size in all. A
 * stable run that drifts from a good start towards its limit cycle also does so for a while, but only by a little.
 */
export const BLOW_UP = { slow: { cycles: 16, share: 1e-3 }, fast: { cycles: 8, share: 10 } };

/** Notices a step that is too long from the values of f alone: they grow, and by more in each cycle. */
export class Trend {
  /** f before the streak, its last rise, and its length. */
  private base = 0;
  private rise = 0;
  private cycles = 0;

  constructor(saved?: State['trend']) {
    if (saved) ({ base: this.base, rise: this.rise, cycles: this.cycles } = saved);
  }

  observe(before: number, after: number): void {
    const rise = after - before;
    if (!(rise > this.rise && rise < Infinity)) this.base = this.rise = this.cycles = 0;
    else {
      if (this.cycles++ === 0) this.base = before;
      this.rise = rise;
    }
  }

  /** `value` is the one that was observed last. */
  isBlowingUp(value: number): boolean {
    const { base } = this;
    return Object.values(BLOW_UP).some(
      ({ cycles, share }) => this.cycles >= cycles && value - base > share * Math.abs(base),
    );
  }

  state(): State['trend'] {
    return { base: this.base, rise: this.rise, cycles: this.cycles };
  }
}
