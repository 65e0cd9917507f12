import type { Scratch } from '../../../kernels/scratch';
import { clamp, Sum } from '../../sum';
import type { Algebra } from '../algebra/algebra';
import type { Composite, Slopes } from '../atoms/atoms';
import type { Rows } from '../atoms/rows';
import { Repair, type Goal, type Sums } from './repair';
import type { Separable } from './separable';
import { columnSizes, isCoupling } from './sizes';

/** How far a sum of products may be from exact, relative to the sum of their absolute values. */
const ROUNDING = 4 * Number.EPSILON;
/** Rounding is priced at x, but matters at the solution. A share of the gap pays for the way between them. */
const CAUTION = 1e-4;
/** A repair gains many digits unless it meets the end of a range, so a few either suffice or never will. */
const REPAIRS = 6;
/** Multipliers this many times smaller than the sums that they balance are 0 but for rounding. */
const NEGLIGIBLE_MULTIPLIERS = 1e3;
/** Each try costs as much as the bound itself, and the norms of the objective come before those of the set. */
const FIRST_ABSORBERS = 3;

/**
 * Turns slopes from any source into a lower bound, by Fenchel's weak duality: −Σφ*(y) + Σⱼ min (gⱼ(xⱼ) + rⱼxⱼ), with r = Aᵀy. A sum rⱼ may be taken
 * as any number within its rounding error, at a price. Nothing else is trusted, least of all the repair.
 */
export class Prover implements Sums {
  bound = -Infinity;
  /** Behind the bound. Those of separable atoms are not used. */
  readonly proof: Slopes;
  private readonly slopes: Slopes;
  private readonly sums: Float64Array;
  readonly exact: Float64Array;
  readonly taken: Float64Array;
  readonly absoluteSums: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly composite: Composite,
    private readonly separable: Separable,
  ) {
    const n = composite.fixed.length;
    const create = (): Slopes => composite.atoms.map(({ size, separable }) => scratch.f64(separable ? 0 : size));
    [this.slopes, this.proof] = [create(), create()];
    this.sums = scratch.f64(3 * n);
    this.absoluteSums = this.sums.subarray(2 * n);
    [this.exact, this.taken] = [scratch.f64(n), scratch.f64(n)];
  }

  /** Raises the bound if it can. */
  prove(given: Slopes, goal: Goal): void {
    this.composite.atoms.forEach(({ separable }, g) => separable || this.slopes[g].set(given[g]));
    const repair = new Repair(this.algebra, this.composite, this.separable, goal);
    for (let round = 0; ; round++) {
      this.addUp(goal.x, round > 1 ? given : undefined);
      this.evaluate(goal);
      if (goal.effort === 'check' || round === REPAIRS || goal.value - this.bound <= goal.tolerance) return;
      if (!repair.improve(this.slopes, this)) return;
    }
  }

  /** With the slopes from before the repair, their size counts towards the rounding error of every sum. */
  private addUp(x: Float64Array, unrepaired: Slopes | undefined): void {
    const { composite, slopes, sums, exact, taken, absoluteSums } = this;
    sums.fill(0);
    composite.atoms.forEach((group, g) => {
      if (group.separable) return;
      group.clip(slopes[g]);
      group.addGradient(slopes[g], sums);
      if (unrepaired && isCoupling(group)) this.addNoiseFloor(group, unrepaired[g]);
    });
    for (let j = 0; j < x.length; j++) {
      const r = (exact[j] = sums[j] + sums[x.length + j]);
      taken[j] = clamp(
        this.separable.idealSlope(j, x[j], r),
        r - ROUNDING * absoluteSums[j],
        r + ROUNDING * absoluteSums[j],
      );
    }
  }

  /** A column whose slopes must all be 0 gets the rounding errors of the others, and has no size of its own to measure them by. */
  private addNoiseFloor(rows: Rows, unrepaired: Float64Array): void {
    const { absoluteSums } = this;
    const sizes = columnSizes(this.algebra, rows);
    let slope = unrepaired.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    if (rows.role === 'equation') {
      // Multipliers that are all 0 are known no better than the sums that they balance.
      const balanced = sizes
        .map((size, j) => absoluteSums[j] / size)
        .filter((ratio) => ratio > NEGLIGIBLE_MULTIPLIERS * slope && ratio < Infinity);
      if (balanced.length > 0) slope = balanced.reduce((a, b) => Math.min(a, b));
    }
    sizes.forEach((size, j) => (absoluteSums[j] += slope * size));
  }

  /** Sums outside their range are passed to atoms that can absorb them, or all slopes shrink until they fit: dual scaling. */
  private evaluate(goal: Goal): void {
    const { composite, separable, taken } = this;
    const fitted = separable.fit(taken);
    const scale = fitted.reduce((least, r, j) => (r === taken[j] ? least : Math.min(least, r / taken[j])), 1);
    if (scale > 0) this.consider(this.slopes, taken, scale, goal, 0);
    if (scale === 1) return;
    const excess = taken.map((r, j) => r - fitted[j]);
    const absorbers = [...composite.atoms.keys()].filter((g) => composite.atoms[g].absorb);
    for (const first of absorbers.slice(0, FIRST_ABSORBERS)) {
      this.absorb(new Set([first, ...absorbers]), excess.slice(), fitted, goal);
    }
  }

  /** The atoms take the excess in turn, each in its own variables. */
  private absorb(turns: Set<number>, excess: Float64Array, fitted: Float64Array, goal: Goal): void {
    this.algebra.withScratch((scratch) => {
      const slopes = [...this.slopes];
      const before = new Sum();
      let shrink = 1;
      for (const g of turns) {
        const group = this.composite.atoms[g];
        slopes[g] = scratch.copy(slopes[g]);
        group.addDualValue(slopes[g], 1, before);
        shrink = Math.min(shrink, group.absorb!(slopes[g], excess));
        if (excess.every((entry) => entry === 0))
          return this.consider(slopes, fitted, shrink, goal, ROUNDING * before.size);
      }
    });
  }

  private consider(slopes: Slopes, sums: Float64Array, scale: number, { x, value }: Goal, allowance: number): void {
    const { composite, separable, exact, taken, absoluteSums } = this;
    if (scale < 1 && !composite.atoms.every((group) => group.scalable)) return;
    const total = new Sum();
    composite.atoms.forEach((group, g) => group.separable || group.addDualValue(slopes[g], scale, total));
    for (let j = 0; j < x.length; j++) {
      const r = clamp(scale * sums[j], separable.least[j], separable.most[j]);
      const best = separable.minimiser(j, r, x[j]);
      total.add(separable.value(j, best));
      total.add(r * best);
      allowance += separable.roundingCost(j, best, x[j]);
      allowance +=
        (Math.abs(taken[j] - exact[j]) + Number.EPSILON * absoluteSums[j]) * Math.max(Math.abs(x[j]), Math.abs(best));
    }
    let bound = total.value - allowance - ROUNDING * total.size;
    if (absoluteSums.some((sum) => sum > 0)) bound -= CAUTION * Math.max(0, value - bound);
    if (!(bound > this.bound && bound < Infinity)) return;
    this.bound = bound;
    this.proof.forEach((kept, g) => {
      for (let i = 0; i < kept.length; i++) kept[i] = scale * slopes[g][i];
    });
  }
}
