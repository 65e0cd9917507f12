import type { Iterate, Workspace } from '../method';
import { Prover } from './bound';
import type { CuttingPlaneModel } from './model';

/** `assumed` covers both what composition rules show and what a module's author vouches for. */
export type Convexity = 'assumed' | 'unknown' | 'refuted';

/** A cut may lie above a value by this share of the numbers in it through rounding, and by this one through noise. */
const ROUNDING = 1e-13;
const NOISE = 1e-7;

/** The best bound so far, and whether the oracle has given a reason to doubt it. */
export class Evidence {
  bound = -Infinity;
  convexity: Convexity;
  /** The most by which a cut has contradicted a value. Cancellation inside an oracle shows in no other way. */
  noise = 0;
  private withdrawn = false;
  private readonly prover: Prover;
  private readonly refutable: boolean;

  constructor(workspace: Workspace) {
    const oracles = workspace.problem.terms.flatMap((term) =>
      term.kind === 'oracle' && term.weight > 0 ? [term.oracle] : [],
    );
    this.convexity = oracles.every(({ convex }) => convex) ? 'assumed' : 'unknown';
    this.refutable = oracles.some(({ usersCode }) => usersCode);
    this.prover = new Prover(workspace);
  }

  /** From the weights of the model's last solution. */
  prove(model: CuttingPlaneModel): void {
    if (this.convexity !== 'assumed') return;
    const bound = model.centreValue - this.prover.shortfall(model, 2 * this.noise);
    if (bound > this.bound) this.bound = bound;
  }

  /** Lowers each cut that passes above the centre, which also lets the method go on where f is not convex. */
  reconcile(model: CuttingPlaneModel, descent: number): void {
    const value = model.centreValue;
    for (const cut of model.cuts) {
      if (!cut.isPiece || cut.error >= 0) continue;
      if (-cut.error > ROUNDING * cut.magnitude) this.contradict(-cut.error, cut.magnitude + 1e-3 * descent, value);
      cut.value += 2 * cut.error;
      cut.error = -cut.error;
    }
    const crossing = this.bound - value;
    if (crossing > 0) this.contradict(crossing, Math.abs(value) + 1e-3 * descent, value);
  }

  /** What the driver has yet to hear. */
  news(): Pick<Iterate, 'bound' | 'withdrawsBound'> {
    const withdrawsBound = this.withdrawn;
    this.withdrawn = false;
    return { bound: this.bound > -Infinity ? this.bound : undefined, withdrawsBound };
  }

  private contradict(excess: number, scale: number, value: number): void {
    if (this.convexity !== 'assumed') return;
    if (this.refutable && excess > NOISE * scale) this.convexity = 'refuted';
    else if (excess <= this.noise && this.bound <= value) return;
    this.noise = Math.max(this.noise, excess);
    this.bound = -Infinity;
    this.withdrawn = true;
  }
}
