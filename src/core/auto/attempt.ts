import { createEngine } from '../engine/create';
import type { Iterate, Workspace } from '../method';
import { boundsOf } from './atoms/model';
import { solveCollapsed } from './collapse';
import { descend } from './descend';
import { finish } from './finish';
import type { Frame } from './frames/frame';
import { Search, type Phase } from './search';
import { clamp } from './sum';
import { tidy } from './tidy';

/** The phases of `auto`, once, in one frame. What it yields is in the user's variables. */
export class Attempt {
  readonly search: Search;
  /** Whether the frame is the problem as it was given. */
  readonly isUsers: boolean;
  private readonly bounds: ReturnType<typeof boundsOf>;
  private readonly point: Float64Array;

  constructor(
    outside: Workspace,
    readonly frame: Frame,
  ) {
    const { problem } = frame;
    const { scratch, team, interrupted } = outside;
    this.isUsers = problem === outside.problem;
    const engine = this.isUsers ? outside.engine : createEngine(problem, scratch.arena, { team, interrupted });
    this.search = new Search({ ...outside, problem, engine }, frame.unrefined ?? problem);
    this.bounds = boundsOf(outside.problem.set, problem.variables);
    this.point = scratch.f64(problem.variables);
  }

  /** Whether the best point breaks a bound that the frame has left out. */
  get isOutside(): boolean {
    const x = this.frame.toUser(this.search.best.x);
    return this.withinBounds(x).some((entry, j) => entry !== x[j]);
  }

  /** Yields `start`, which is feasible, and then the point of each cycle. */
  *from(start: Float64Array): Phase {
    this.search.offer(this.frame.fromUser(start));
    const first = this.search.iterate();
    // A continued run may bring a value that was computed in the user's variables, and rounded to below the optimum.
    yield this.isUsers ? first : { ...first, x: start, withdrawsValue: true };
    for (const point of runPhases(this.search)) yield this.forUser(point);
  }

  /** The value at a point of the user's, with this frame's accuracy. */
  valueAt(x: Float64Array): number {
    this.point.set(this.frame.fromUser(x));
    return this.search.workspace.engine.value(this.point);
  }

  forUser(point: Iterate): Iterate {
    if (this.isUsers) return point;
    const x = this.frame.toUser(point.x);
    const feasible = this.withinBounds(x);
    const isMoved = feasible.some((entry, j) => entry !== x[j]);
    return { ...point, x: feasible, value: isMoved ? this.valueAt(feasible) : point.value };
  }

  dispose(): void {
    this.search.algebra.dispose();
    if (!this.isUsers) this.search.workspace.engine.dispose();
  }

  private withinBounds(x: Float64Array): Float64Array {
    return x.map((entry, j) => clamp(entry, this.bounds.lower[j], this.bounds.upper[j]));
  }
}

/** Nothing here depends on the start. */
function* runPhases(search: Search): Phase {
  const { prover, scratch, workspace } = search;
  // The first proof is all zeros, which is what an exact fit needs.
  search.offer(scratch.f64(workspace.problem.variables));
  search.prove(prover.proof, 'check');
  const origin = scratch.copy(search.latest.x);
  yield* solveCollapsed(search, origin);
  const guess = yield* descend(search, origin);
  if (!search.proven) yield* finish(search, guess);
  if (!search.proven) {
    tidy(search);
    search.allowForNoise();
  }
  if (search.proven) yield search.iterate();
}
