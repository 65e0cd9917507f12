import { describePrimal } from '../duals/primal';
import { proveBound, proveUnbounded } from '../duals/prove';
import { Recovery } from '../duals/recovery';
import type { Iterate, Workspace } from '../method';
import type { Problem } from '../problem';
import type { Primal } from '../result';

/** Proofs are tried after this many cycles, and then each time the count has grown by a quarter. */
const FIRST_PROOF = 16;
const GROWTH = 1.25;

export function isDual(problem: Problem): boolean {
  return problem.terms.every((term) => term.kind === 'choices');
}

/** Looks on while a named method solves a Lagrangian dual, and proves what it can. It never moves the iterates. */
export class DualWatch {
  private readonly recovery: Recovery;
  private proof: { bound: number; shares: Float64Array[] } | undefined;
  private observed = 0;
  private nextProof = FIRST_PROOF;
  /** x at the last proof. */
  private readonly anchor: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    start: Float64Array,
  ) {
    this.recovery = new Recovery(workspace.problem);
    this.anchor = start.slice();
  }

  /** Sets the point's `bound`, and its `end` if the original is proven infeasible. */
  watch(point: Iterate, isLast: boolean): void {
    if (!Number.isFinite(point.value)) return;
    // A step of 0 means a subgradient of 0: the best choices at this point alone solve the original.
    if (point.step === 0) this.prove(sharesAt(this.workspace.problem, point.x));
    else this.recovery.observe(point.x, point.step!);
    if (++this.observed >= this.nextProof || isLast) {
      this.nextProof = Math.ceil(GROWTH * this.observed);
      this.prove(this.recovery.shares());
      this.prove(sharesAt(this.workspace.problem, point.x));
      const message = this.infeasibility(point.x);
      if (message) point.end = { status: 'unbounded', message };
    }
    point.bound = this.proof?.bound;
  }

  primal(best: Pick<Iterate, 'x' | 'value'>): Primal | undefined {
    const { problem, interrupted } = this.workspace;
    return describePrimal(problem, best.x, best.value, this.proof?.shares ?? this.recovery.shares(), interrupted);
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

function sharesAt(problem: Problem, x: Float64Array): Float64Array[] {
  const recovery = new Recovery(problem);
  recovery.observe(x, 1);
  return recovery.shares();
}
