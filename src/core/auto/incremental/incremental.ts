import type { Scratch } from '../../../kernels/scratch';
import { forEachEntry } from '../algebra/matrices';
import type { Slopes } from '../atoms/atoms';
import { Ball } from '../atoms/ball';
import { Rows } from '../atoms/rows';
import type { Search } from '../search';
import { clamp } from '../sum';
import { Metric } from './metric';
import { createSweep, type Sweep } from './sweeps';

/** The places of the kernel's `Mover`. */
const [STEP, TRAVEL] = [4, 5];
/**
 * With a full metric a step of about 1 is Newton's, and grows until a row's own step is the share `full` of a typical
 * residual. With a diagonal one that share starts at `first`.
 */
const STEPS = { newton: 1.5, growth: 6, full: 0.02, first: 0.4 };
const MOST_CHUNKS = 32;
/** Rows within this share of a typical residual from their kink are visited again within a cycle. */
const MARGIN = 0.05;
const MOST_SHORT_PASSES = 8;
/** Large matrices are shuffled in runs of rows, which memory serves much faster than single ones. */
const RUN = { rows: 16, from: 1e6 };

interface Visits {
  sweep: Sweep;
  all: Uint32Array;
  unsettled: Uint32Array;
  /** How many of them. */
  count: number;
}

/**
 * Incremental proximal steps with a memory. Every atom keeps its last slope. A step gives one atom the slope that its
 * proximal step would, and moves x against the change. Between steps x also drifts against the sum of all slopes, by
 * one whole step in a pass: this is the proximal-point method, with its centre moving a little at a time.
 */
export class Incremental {
  readonly slopes: Slopes;
  private readonly x: Float64Array;
  private readonly scratch: Scratch;
  private readonly drift: Float64Array;
  private readonly mover: Float64Array;
  private readonly metric: Metric;
  /** The data, visited once in a pass, and the regularisers and constraints, visited after each chunk of them. */
  private readonly data: Visits[];
  private readonly frequent: Visits[];
  private readonly trial: Float64Array;
  private cycles = 0;
  private seed = 2463534242;

  constructor(
    private readonly search: Search,
    start: Float64Array,
    warm: boolean,
  ) {
    const { algebra, model } = search;
    const scratch = (this.scratch = algebra.scratch());
    const n = start.length;
    this.x = scratch.copy(start);
    this.slopes = model.atoms.map(({ size }) => scratch.f64(size));
    [this.drift, this.trial, this.mover] = [scratch.f64(n), scratch.f64(n), scratch.f64(6)];
    const sweeps = model.atoms.flatMap(
      (group, g) => createSweep(search, scratch, group, this.slopes[g], this.x, this.mover.byteOffset, warm) ?? [],
    );
    const metric = (this.metric = new Metric(algebra, scratch, model, sweeps));
    const visits = sweeps.map((sweep) => {
      const all = scratch.u32(sweep.count);
      for (let i = 0; i < all.length; i++) all[i] = i;
      return { sweep, all, unsettled: scratch.u32(sweep.count), count: 0 };
    });
    this.data = visits.filter(({ sweep }) => sweep.group.term !== undefined);
    this.frequent = visits.filter(({ sweep }) => sweep.group.term === undefined);
    const addresses = [this.x, this.drift, metric.values].map((array) => array.byteOffset);
    this.mover.set([
      ...addresses,
      metric.full ? scratch.f64(n + 7).byteOffset : 0,
      metric.full ? STEPS.newton : STEPS.first / metric.leverage,
    ]);
    algebra.withScratch((own) => {
      const sums = own.f64(3 * n);
      model.atoms.forEach((group, g) => group.addGradient(this.slopes[g], sums));
      metric.apply(sums.subarray(0, n), this.drift);
    });
  }

  dispose(): void {
    this.search.algebra.release(this.scratch);
  }

  /** A pass over all atoms, and then about as much work again on those that are not settled. */
  cycle(): void {
    const before = this.x.slice();
    const whole = this.pass(true);
    this.adaptStep(before);
    // At first, the few rows that are unsettled cannot yet hold x against the drift.
    if (++this.cycles <= 2) return;
    for (let [passes, work] = [0, 0]; passes < MOST_SHORT_PASSES; passes++) {
      const next = this.workOf(false);
      if (next === 0 || next > whole / 3 || work > whole) break;
      work += this.pass(false);
    }
  }

  /** x, with each variable exactly on the kink or the bound that its slope says it is on. */
  point(): Float64Array {
    const point = this.x.slice();
    this.search.model.atoms.forEach((group, g) => {
      if (!(group instanceof Rows && group.separable && group.data.kinked)) return;
      const { matrix, centres, lower, upper } = group.data;
      const y = this.slopes[g];
      forEachEntry(matrix, (i, j) => {
        if (y[i] > lower[i] && y[i] < upper[i]) point[j] = centres[i];
      });
    });
    return point;
  }

  /** A longer step where x moved further than the slopes' changes alone would take it, and else a shorter one. */
  private adaptStep(before: Float64Array): void {
    const { x, mover, metric } = this;
    if (metric.full) {
      mover[STEP] = Math.max(STEPS.newton, Math.min(STEPS.growth * mover[STEP], STEPS.full / metric.leverage));
      return;
    }
    let moved = 0;
    for (let j = 0; j < x.length; j++) if (metric.values[j] > 0) moved += (x[j] - before[j]) ** 2 / metric.values[j];
    const ratio = (1.2 * Math.sqrt(moved / mover[TRAVEL])) / mover[STEP];
    if (ratio > 0) mover[STEP] *= Math.sqrt(clamp(ratio, 0.25, 4));
  }

  private workOf(whole: boolean): number {
    return this.data.reduce((sum, { sweep, count }) => sum + (whole ? sweep.count : count) * (sweep.entries + 4), 0);
  }

  private pass(whole: boolean): number {
    const { search, mover, x, drift, metric } = this;
    const { algebra } = search;
    const work = this.workOf(whole);
    const between = metric.values.length * (1 + 8 * this.frequent.length);
    const chunks = clamp(Math.floor(work / (2 * between)), 1, MOST_CHUNKS);
    const orders = this.data.map((visits) => this.shuffled(visits, whole));
    mover[TRAVEL] = 0;
    for (let chunk = 0; chunk < chunks; chunk++) {
      algebra.poll();
      algebra.addScaled(x, -mover[STEP] / chunks, drift);
      this.data.forEach((visits, d) => {
        const [from, to] = [chunk, chunk + 1].map((edge) => Math.floor((edge * orders[d].length) / chunks));
        visits.count += visits.sweep.visit(
          orders[d].subarray(from, to),
          visits.unsettled.subarray(visits.count),
          MARGIN,
        );
      });
      for (const { sweep, all, unsettled } of this.frequent) sweep.visit(all, unsettled, 0);
      this.stepOnBall();
    }
    return work;
  }

  private shuffled(visits: Visits, whole: boolean): Uint32Array {
    const order = whole ? visits.all : visits.unsettled.subarray(0, visits.count);
    const run =
      whole && order.length * visits.sweep.entries > RUN.from && order.length > 1000 * RUN.rows ? RUN.rows : 1;
    this.seed = this.search.algebra.kernel.shuffle(order.byteOffset, order.length, run, this.seed);
    visits.count = 0;
    return order;
  }

  /** A ball's proximal step is the projection. The metric is then a multiple of the identity. */
  private stepOnBall(): void {
    const { search, x, drift, trial, mover } = this;
    const y = this.slopes[search.model.atoms.findIndex((group) => group instanceof Ball)];
    if (!y) return;
    const [size] = this.metric.values;
    search.algebra.addScaled(x, mover[STEP] * size, y);
    trial.set(x);
    search.workspace.engine.project(x);
    for (let j = 0; j < x.length; j++) {
      const change = (trial[j] - x[j]) / (mover[STEP] * size) - y[j];
      y[j] += change;
      drift[j] += size * change;
    }
  }
}
