import type { Scratch } from '../../kernels/scratch';
import { Unprojectable } from '../engine';
import type { Iterate, Workspace } from '../method';
import type { Problem } from '../problem';
import type { ConvexSet } from '../sets/set';
import { Sum } from '../sum';
import { absoluteDot, dot, rescale } from '../vectors';
import { Algebra } from './algebra/algebra';
import type { Atoms, Composite, Slopes } from './atoms/atoms';
import { createComposite } from './atoms/composite';
import { Rows } from './atoms/rows';
import { fitsEveryRow, noiseOf } from './proof/noise';
import { Prover } from './proof/prover';
import type { Goal } from './proof/repair';
import { Separable } from './proof/separable';

/** Scaling a point onto a simplex keeps its zeros. Further off than this, it would move the point more than need be. */
const NEARLY_MET = 1e-3;
/** A logistic loss this small, for a weight of 1, has margins above 32 in every row. */
const VANISHED = 1e-14;
/** Keeps the test of the gap on the safe side of the driver's, which divides where this multiplies. */
const SAFETY = 1 - 1e-9;
/** Rounding is the likely obstacle once its estimate is this share of the tolerance. */
const NOTICEABLE = 1 / 100;

/** The points that a phase of `auto` reports, one for each cycle. */
export type Phase<Outcome = void> = Generator<Iterate, Outcome, void>;

/** What the phases of `auto` share: the atoms, the best point and the best bound. */
export class Search {
  readonly algebra: Algebra;
  readonly scratch: Scratch;
  readonly composite: Composite;
  readonly separable: Separable;
  readonly prover: Prover;
  /** The point that was offered last, made feasible. */
  readonly latest: { x: Float64Array; value: number };
  readonly best: { x: Float64Array; value: number };
  /** The best value that the driver has seen. */
  reported = Infinity;
  /** That of the best value, once this is zero to rounding. */
  roundingError = 0;

  constructor(
    readonly workspace: Workspace,
    readonly unrefined: Problem,
  ) {
    const { problem, scratch } = workspace;
    this.scratch = scratch;
    this.algebra = new Algebra(workspace);
    this.composite = createComposite(problem, this.algebra, scratch);
    this.separable = new Separable(problem);
    this.prover = new Prover(this.algebra, scratch, this.composite, this.separable);
    this.latest = { x: scratch.f64(problem.variables), value: Infinity };
    this.best = { x: scratch.f64(problem.variables), value: Infinity };
  }

  /** The absolute gap that will do. */
  get tolerance(): number {
    const { gap } = this.workspace;
    const size = Math.abs(this.best.value);
    return size <= this.roundingError && gap > 0 ? 2 * this.roundingError : gap * size;
  }

  get proven(): boolean {
    return this.best.value - this.prover.bound <= this.tolerance * SAFETY && this.best.value < Infinity;
  }

  /** Whether the gap is open, and the rounding of the objective is large enough to be the reason. */
  get isHeldByRounding(): boolean {
    return !this.proven && noiseOf(this) > NOTICEABLE * this.tolerance;
  }

  /** Whether a loss that only approaches 0 in every row, as `logistic` does, has all but reached it. */
  get separated(): boolean {
    const { best, prover, composite } = this;
    const hasVanished = (group: Atoms): boolean =>
      group instanceof Rows &&
      group.steep &&
      best.value < VANISHED * (group.data.weight ?? 1) &&
      group.lower.every((end, i) => end === 0 || group.upper[i] === 0);
    return best.value >= 0 && prover.bound <= 0 && composite.atoms.some(hasVanished);
  }

  /** Makes a point feasible, and keeps it if it is the best. Returns its value. */
  offer(x: ArrayLike<number>): number {
    const { latest, best, workspace } = this;
    if (latest.value < Infinity && latest.x.every((entry, j) => entry === x[j])) return latest.value;
    latest.x.set(x);
    latest.value = this.makeFeasible(latest.x) ? workspace.engine.value(latest.x) : Infinity;
    if (latest.value < best.value) this.keepLatest();
    return latest.value;
  }

  /** A point that is far outside may defeat the projection onto an intersection. Later ones come nearer. */
  private makeFeasible(x: Float64Array): boolean {
    const { problem, engine } = this.workspace;
    try {
      if (!settle(problem.set, x)) engine.project(x);
      return true;
    } catch (error) {
      if (error instanceof Unprojectable && this.best.value < Infinity) return false;
      throw error;
    }
  }

  keepLatest(): void {
    this.best.x.set(this.latest.x);
    this.best.value = this.latest.value;
  }

  /** From slopes that belong to the latest point. */
  prove(slopes: Slopes, effort: Goal['effort']): void {
    const { latest, best, prover } = this;
    if (Number.isFinite(latest.value))
      prover.prove(slopes, { x: latest.x, value: best.value, tolerance: this.tolerance, effort });
  }

  /** Where the best value is zero to rounding, lets a gap that is all rounding error count as closed. */
  allowForNoise(): void {
    const noise = noiseOf(this);
    if (Math.abs(this.best.value) <= noise && noise > this.roundingError && fitsEveryRow(this))
      this.roundingError = noise;
  }

  /** Once the gap is closed, the best point; until then the latest, unless that hides a better one. */
  iterate(end?: Iterate['end']): Iterate {
    const { best, latest } = this;
    if (this.prover.bound > best.value) this.allowForNoise();
    const { x, value } =
      this.proven || end || latest.value === Infinity || best.value < Math.min(this.reported, latest.value)
        ? best
        : latest;
    // Of equal values the driver keeps the first, but the last is the one that crossover has put on its kinks.
    const withdrawsValue = this.proven && value === this.reported;
    if (value < this.reported) this.reported = value;
    return { x, value, withdrawsValue, bound: this.prover.bound, roundingError: this.roundingError, end };
  }
}

/**
 * Whether x meets a set's equations but for rounding, once rescaled for a simplex. A projection would then only spread
 * the rounding errors of large variables over small ones, and over exact zeros.
 */
function settle(set: ConvexSet, x: Float64Array): boolean {
  if (set.kind === 'simplex') {
    const [total] = set.limits[0].targets;
    const sum = new Sum();
    x.forEach((entry) => sum.add(entry));
    if (x.some((entry) => !(entry >= 0)) || !(Math.abs(sum.value - total) < NEARLY_MET * total)) return false;
    rescale(x, total / sum.value);
    return true;
  }
  if (set.kind !== 'halfspace' && set.kind !== 'affine') return false;
  const [{ matrix, targets }] = set.limits;
  return targets.every((target, i) => {
    const row = matrix.values.subarray(i * x.length, (i + 1) * x.length);
    return Math.abs(dot(row, x) - target) <= 8 * Number.EPSILON * absoluteDot(row, x);
  });
}
