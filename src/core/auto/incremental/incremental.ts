import type { Scratch } from '../../../kernels/scratch';
import { forEachEntry } from '../../matrix';
import { Shuffler } from '../../random';
import { clamp } from '../../sum';
import { dot } from '../../vectors';
import type { Slopes } from '../atoms/atoms';
import { Norms } from '../atoms/norms';
import { Rows } from '../atoms/rows';
import type { Search } from '../search';
import { chooseMetric, whitens } from './metric';
import { Mover } from './mover';
import { createSweep, type Sweep } from './sweeps';

/**
 * With a full metric a step of about 1 is Newton's. It grows by a factor in each cycle, until a row's own step is the
 * share `full` of a typical residual. With a diagonal metric that share starts at `first`. Found by trial on regressions.
 */
const STEPS = { newton: 1.5, growth: 6, full: 0.02, first: 0.4 };
/** The step aims a little above the balance of `adaptStep`, and changes by at most the root of `most` in a cycle. */
const ADAPTATION = { bias: 1.2, most: 4 };
/** The centre moves this often in a pass, if the work between two moves, `perVariable` for each group, is the lesser half. */
const CHUNKS = { most: 32, perVariable: 8 };
/** Rows within this share of a typical residual from their kink are visited again within a cycle. */
const MARGIN = 0.05;
/**
 * Short passes are the shrinking of Hsieh et al. (2008). They wait for some cycles, since at first the few rows that are
 * unsettled cannot hold x against the drift, and they pay only if they skip most of the work.
 */
const SHORT_PASSES = { most: 8, after: 2, largestShare: 1 / 3 };
/** What a visit costs besides its entries. */
const VISIT_COST = 4;
/** Matrices beyond the cache are shuffled in runs of rows, which memory serves much faster, if many runs are left. */
const RUN = { rows: 16, entries: 1e6, leastCount: 1000 };

interface Visits {
  sweep: Sweep;
  all: Uint32Array;
  unsettled: Uint32Array;
  /** How many of them. */
  count: number;
}

/**
 * Dual coordinate ascent (Hsieh et al., 2008; Shalev-Shwartz and Zhang, 2013) inside a proximal-point method
 * (Rockafellar, 1976). Every atom keeps its last slope. A step gives one atom the slope that its proximal step would, and
 * moves x against the change. Between steps x also drifts against the sum of all slopes, by one whole step in a pass,
 * which moves the proximal centre a little at a time.
 */
export class Incremental {
  readonly slopes: Slopes;
  private readonly scratch: Scratch;
  private readonly mover: Mover;
  private readonly leverage: number;
  /** The data, visited once in a pass, and the regularisers and constraints, visited after each chunk of them. */
  private readonly data: Visits[];
  private readonly frequent: Visits[];
  private readonly shuffler: Shuffler;
  private cycles = 0;

  constructor(
    private readonly search: Search,
    start: Float64Array,
    warm: boolean,
  ) {
    const { algebra, composite } = search;
    const scratch = (this.scratch = algebra.scratch());
    const mover = (this.mover = new Mover(algebra, scratch, start, whitens(composite)));
    this.shuffler = new Shuffler(1, scratch);
    this.slopes = composite.atoms.map(({ size }) => scratch.f64(size));
    const sweeps = composite.atoms.flatMap(
      (group, g) => createSweep(algebra, scratch, mover, group, this.slopes[g], warm) ?? [],
    );
    this.leverage = chooseMetric(algebra, mover, composite, sweeps);
    mover.step = mover.full ? STEPS.newton : STEPS.first / this.leverage;

    const visits = sweeps.map((sweep) => {
      const all = scratch.u32(sweep.count);
      for (let i = 0; i < all.length; i++) all[i] = i;
      return { sweep, all, unsettled: scratch.u32(sweep.count), count: 0 };
    });
    this.data = visits.filter(({ sweep }) => sweep.group.term !== undefined);
    this.frequent = visits.filter(({ sweep }) => sweep.group.term === undefined);
    this.startDrift();
  }

  dispose(): void {
    this.search.algebra.release(this.scratch);
  }

  /** A pass over all atoms, and then about as much work again on those that are not settled. */
  cycle(): void {
    const before = this.mover.x.slice();
    const whole = this.pass(true);
    this.adaptStep(before);
    if (++this.cycles <= SHORT_PASSES.after) return;
    for (let [passes, work] = [0, 0]; passes < SHORT_PASSES.most; passes++) {
      const next = this.workOf(false);
      if (next === 0 || next > SHORT_PASSES.largestShare * whole || work > whole) break;
      work += this.pass(false);
    }
  }

  /** x, with each variable exactly on the kink or the bound that its slope says it is on. */
  point(): Float64Array {
    const point = this.mover.x.slice();
    this.search.composite.atoms.forEach((group, g) => {
      const y = this.slopes[g];
      if (group instanceof Norms && group.absorbing) group.centre(point, (i) => group.isInside(y, i));
      if (!(group instanceof Rows && group.separable && group.kinked)) return;
      const { centres, lower, upper } = group;
      forEachEntry(group.data.matrix, (i, j) => {
        if (y[i] > lower[i] && y[i] < upper[i]) point[j] = centres[i];
      });
    });
    return point;
  }

  private startDrift(): void {
    const { algebra, composite } = this.search;
    const { drift, metric, full } = this.mover;
    const n = drift.length;
    algebra.withScratch((own) => {
      const sums = own.f64(3 * n);
      composite.atoms.forEach((group, g) => group.addGradient(this.slopes[g], sums));
      for (let j = 0; j < n; j++)
        drift[j] = full ? dot(metric.subarray(j * n, (j + 1) * n), sums) : metric[j] * sums[j];
    });
  }

  /** A longer step where x moved further than the slopes' changes alone would take it, and else a shorter one. */
  private adaptStep(before: Float64Array): void {
    const { mover } = this;
    const { x, metric } = mover;
    if (mover.full) {
      mover.step = Math.max(STEPS.newton, Math.min(STEPS.growth * mover.step, STEPS.full / this.leverage));
      return;
    }
    let moved = 0;
    for (let j = 0; j < x.length; j++) if (metric[j] > 0) moved += (x[j] - before[j]) ** 2 / metric[j];
    const ratio = (ADAPTATION.bias * Math.sqrt(moved / mover.travel)) / mover.step;
    if (ratio > 0) mover.step *= Math.sqrt(clamp(ratio, 1 / ADAPTATION.most, ADAPTATION.most));
  }

  private workOf(whole: boolean): number {
    return this.data.reduce(
      (sum, { sweep, count }) => sum + (whole ? sweep.count : count) * (sweep.entries + VISIT_COST),
      0,
    );
  }

  private pass(whole: boolean): number {
    const { mover } = this;
    const { algebra } = this.search;
    const work = this.workOf(whole);
    const between = mover.metric.length * (1 + CHUNKS.perVariable * this.frequent.length);
    const chunks = clamp(Math.floor(work / (2 * between)), 1, CHUNKS.most);
    const orders = this.data.map((visits) => this.shuffled(visits, whole));
    mover.travel = 0;
    for (let chunk = 0; chunk < chunks; chunk++) {
      algebra.poll();
      algebra.addScaled(mover.x, -mover.step / chunks, mover.drift);
      this.data.forEach((visits, d) => {
        const [from, to] = [chunk, chunk + 1].map((edge) => Math.floor((edge * orders[d].length) / chunks));
        visits.count += visits.sweep.visit(
          orders[d].subarray(from, to),
          visits.unsettled.subarray(visits.count),
          MARGIN,
        );
      });
      for (const { sweep, all, unsettled } of this.frequent) sweep.visit(all, unsettled, 0);
    }
    return work;
  }

  private shuffled(visits: Visits, whole: boolean): Uint32Array {
    const order = whole ? visits.all : visits.unsettled.subarray(0, visits.count);
    const isLarge = order.length * visits.sweep.entries > RUN.entries && order.length > RUN.leastCount * RUN.rows;
    this.shuffler.shuffle(order, whole && isLarge ? RUN.rows : 1);
    visits.count = 0;
    return order;
  }
}
