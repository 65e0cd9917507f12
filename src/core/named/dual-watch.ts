import { describePrimal } from '../duals/primal';
import { proveBound, proveUnbounded } from '../duals/prove';
import { Recovery } from '../duals/recovery';
import type { Iterate, RunOutcome, Workspace } from '../method';
import type { Problem } from '../problem';
import type { Primal } from '../result';
import { allFinite, stepAlong } from '../vectors';

/** Proofs are tried after this many cycles, and then each time the count has grown by a quarter. */
const FIRST_PROOF = 16;
const GROWTH = 1.25;

/**
 * Classic steps beside an incremental run. The best choices at classic iterates average to a feasible solution. Those
 * at the ends of incremental cycles do not: each block is always seen from the same side of its kink.
 */
class Companion {
  private readonly x: Float64Array;
  private readonly g: Float64Array;
  private best = Infinity;

  constructor(
    private readonly workspace: Workspace,
    start: Float64Array,
  ) {
    this.x = workspace.scratch.copy(start);
    this.g = workspace.scratch.f64(start.length);
  }

  step(size: number, recovery: Recovery): void {
    const { x, g } = this;
    const { engine } = this.workspace;
    if (!allFinite(x)) return;
    recovery.observe(x, size);
    this.best = Math.min(this.best, engine.subgradient(x, g));
    stepAlong(x, x, size, g);
    engine.project(x);
  }

  /** Jumps to the run's point if it has fallen behind. */
  catchUp({ x, value }: Iterate): void {
    if (!(this.best <= value)) this.x.set(x);
    this.best = Infinity;
  }
}

/** Looks on while a named method solves a Lagrangian dual, and proves what it can. It never moves the iterates. */
export class DualWatch {
  private readonly recovery: Recovery;
  private readonly companion: Companion | undefined;
  private proof: { bound: number; shares: Float64Array[] } | undefined;
  private observed = 0;
  private nextProof = FIRST_PROOF;
  /** x at the last proof. */
  private readonly anchor: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    start: Float64Array,
    isClassic: boolean,
  ) {
    this.recovery = new Recovery(workspace.problem);
    this.companion = isClassic ? undefined : new Companion(workspace, start);
    this.anchor = start.slice();
  }

  /** Gives the point its `bound`, and an `end` if the original is proven infeasible. */
  watch(point: Iterate, isLast: boolean): void {
    if (!Number.isFinite(point.value)) return;
    // The companion costs a pass of its own, so it moves in every other cycle.
    if (!this.companion) this.recovery.observe(point.x, point.step!);
    else if (this.observed % 2 === 0) this.companion.step(point.step!, this.recovery);
    if (++this.observed >= this.nextProof || isLast) {
      this.nextProof = Math.ceil(GROWTH * this.observed);
      this.prove(this.recovery.shares());
      // These alone are the proof where the subgradient is 0, as when no limit binds.
      this.prove(bestChoicesAt(this.workspace.problem, point.x));
      this.companion?.catchUp(point);
      const message = this.infeasibility(point.x);
      if (message) point.end = { status: 'unbounded', message };
    }
    point.bound = this.proof?.bound;
  }

  primal({ x, value }: RunOutcome['best']): Primal | undefined {
    const { problem, interrupted } = this.workspace;
    return describePrimal(problem, x, value, this.proof?.shares ?? this.recovery.shares(), interrupted);
  }

  private prove(shares: Float64Array[]): void {
    const proof = proveBound(this.workspace.problem, shares);
    if (proof && proof.bound > (this.proof?.bound ?? -Infinity)) this.proof = proof;
  }

  /** The multipliers of an infeasible problem drift along a ray, which is the proof. */
  private infeasibility(x: Float64Array): string | null {
    const { problem } = this.workspace;
    const drift = x.map((value, i) => value - this.anchor[i]);
    this.anchor.set(x);
    return this.proof ? null : (proveUnbounded(problem, drift) ?? proveUnbounded(problem, x));
  }
}

function bestChoicesAt(problem: Problem, x: Float64Array): Float64Array[] {
  const recovery = new Recovery(problem);
  recovery.observe(x, 1);
  return recovery.shares();
}
