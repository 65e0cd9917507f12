import { createEngine } from '../engine/create';
import type { Iterate, Workspace } from '../method';
import type { Bounds } from '../sets/set';
import { clamp } from '../sum';
import { crossover } from './crossover';
import { runFirstOrder } from './first-order';
import type { Frame } from './frames/frame';
import { Search, type Phase } from './search';
import { runInteriorPoint } from './second-order';
import { solveSketched } from './sketch';
import { proveStart } from './warm-start';

/** The first value sets the scale of a solve. One that is too high by more than this leaves too few digits for the proof. */
const RESTART = 1e-8;

/** The phases of `auto`, once, in one frame. What it yields is in the user's variables. */
export class Attempt {
  readonly search: Search;
  /** Whether the frame is the problem as it was given. */
  readonly isUsers: boolean;
  private readonly bounds: Bounds;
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
    this.bounds = outside.problem.set;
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

/** From the start, which was offered last, if it is better than 0. Should that fail, and otherwise, from 0. */
function* runPhases(search: Search): Phase {
  const { prover, scratch, workspace, latest } = search;
  const start = { x: scratch.copy(latest.x), value: latest.value };
  // The first proof is all zeros, which is what an exact fit needs.
  search.offer(scratch.f64(workspace.problem.variables));
  search.prove(prover.proof, 'check');
  const origin = scratch.copy(latest.x);
  let from = latest.value;
  if (start.value < latest.value) {
    proveStart(search, start.x);
    if (!search.proven) yield* solveFrom(search, start.x, true);
    if (search.proven) return yield search.iterate();
  }

  yield* solveFrom(search, origin, false);
  while (
    !search.proven &&
    !search.separated &&
    !search.isHeldByRounding &&
    Math.abs(search.best.value) < RESTART * from
  ) {
    from = search.best.value;
    origin.set(search.best.x);
    yield* solveFrom(search, origin, false);
  }
  if (!search.proven) {
    crossover(search);
    search.allowForNoise();
  }
  if (search.proven) yield search.iterate();
}

function* solveFrom(search: Search, origin: Float64Array, isWarm: boolean): Phase {
  yield* solveSketched(search, origin, isWarm);
  const guess = yield* runFirstOrder(search, origin, isWarm);
  if (!search.proven) yield* runInteriorPoint(search, guess, isWarm);
}
