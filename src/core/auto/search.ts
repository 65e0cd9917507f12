import type { Scratch } from '../../kernels/scratch';
import { absoluteDot, dot, rescale } from '../vectors';
import type { Iterate, Workspace } from '../method';
import type { ConvexSet, Problem } from '../problem';
import { Algebra } from './algebra/algebra';
import type { Slopes } from './atoms/atoms';
import { createModel, type Model } from './atoms/model';
import { fitsEveryRow, noiseOf } from './proof/noise';
import { Prover } from './proof/prover';
import type { Goal } from './proof/repair';
import { Variables } from './proof/variables';
import { Sum } from './sum';

/** The points that a phase of `auto` reports, one for each cycle. */
export type Phase<Outcome = void> = Generator<Iterate, Outcome, void>;

/** What the phases of `auto` share: the model, the best point and the best bound. */
export class Search {
  readonly algebra: Algebra;
  readonly scratch: Scratch;
  readonly model: Model;
  readonly variables: Variables;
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
    this.model = createModel(problem, this.algebra, scratch);
    this.variables = new Variables(problem);
    this.prover = new Prover(this.algebra, scratch, this.model, this.variables);
    this.latest = { x: scratch.f64(problem.variables), value: Infinity };
    this.best = { x: scratch.f64(problem.variables), value: Infinity };
  }

  /** The absolute gap that will do. */
  get slack(): number {
    const { gap } = this.workspace;
    const size = Math.abs(this.best.value);
    return size <= this.roundingError && gap > 0 ? 2 * this.roundingError : gap * size;
  }

  get proven(): boolean {
    return this.best.value - this.prover.bound <= this.slack * (1 - 1e-9) && this.best.value < Infinity;
  }

  /** Whether the gap is open, and the rounding of the objective is large enough to be the reason. */
  get isHeldByRounding(): boolean {
    return !this.proven && noiseOf(this) > this.slack / 100;
  }

  /** Whether a logistic loss has all but reached 0, which it never does. */
  get separated(): boolean {
    const logistic = this.workspace.problem.terms.find(
      (term) => term.kind === 'loss' && term.loss === 'logistic' && term.weight > 0,
    );
    return (
      logistic !== undefined &&
      this.best.value >= 0 &&
      this.best.value < 1e-14 * logistic.weight &&
      this.prover.bound <= 0
    );
  }

  /** Makes a point feasible, and keeps it if it is the best. Returns its value. */
  offer(x: ArrayLike<number>): number {
    const { latest, best, workspace } = this;
    if (latest.value < Infinity && latest.x.every((entry, j) => entry === x[j])) return latest.value;
    latest.x.set(x);
    if (!settle(workspace.problem.set, latest.x)) workspace.engine.project(latest.x);
    latest.value = workspace.engine.value(latest.x);
    if (latest.value < best.value) this.keepLatest();
    return latest.value;
  }

  keepLatest(): void {
    this.best.x.set(this.latest.x);
    this.best.value = this.latest.value;
  }

  /** From slopes that belong to the latest point. */
  prove(slopes: Slopes, effort: Goal['effort']): void {
    const { latest, best, prover } = this;
    if (Number.isFinite(latest.value))
      prover.prove(slopes, { x: latest.x, value: best.value, slack: this.slack, effort });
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
    const { x, value } = this.proven || end || best.value < Math.min(this.reported, latest.value) ? best : latest;
    if (value < this.reported) this.reported = value;
    return { x, value, bound: this.prover.bound, roundingError: this.roundingError, end };
  }
}

/**
 * Whether x meets a set's equations but for rounding, once rescaled for a simplex. A projection would then only spread
 * the rounding errors of large variables over small ones, and over exact zeros.
 */
function settle(set: ConvexSet, x: Float64Array): boolean {
  if (set.kind === 'simplex') {
    const sum = new Sum();
    x.forEach((entry) => sum.add(entry));
    if (x.some((entry) => !(entry >= 0)) || !(Math.abs(sum.value - set.total) < 1e-3 * set.total)) return false;
    rescale(x, set.total / sum.value);
    return true;
  }
  const isMet = (row: Float64Array, offset: number): boolean =>
    Math.abs(dot(row, x) - offset) <= 8 * Number.EPSILON * absoluteDot(row, x);
  if (set.kind === 'halfspace') return isMet(set.normal, set.offset);
  const n = x.length;
  return (
    set.kind === 'affine' &&
    set.offsets.every((offset, i) => isMet(set.basis.values.subarray(i * n, (i + 1) * n), offset))
  );
}
