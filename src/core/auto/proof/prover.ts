import type { Scratch } from '../../../kernels/scratch';
import type { Algebra } from '../algebra/algebra';
import type { Slopes } from '../atoms/atoms';
import type { Model } from '../atoms/model';
import type { Rows } from '../atoms/rows';
import { clamp, Sum } from '../sum';
import { Repair, type Goal, type Sums } from './repair';
import { columnSizes, isCoupling } from './sizes';
import type { Variables } from './variables';

/** How far a sum of products may be from exact, relative to the sum of their absolute values. */
const ROUNDING = 4 * Number.EPSILON;
/** Rounding is priced at x, but matters at the solution. A share of the gap pays for the way between them. */
const CAUTION = 1e-4;
const REPAIRS = 6;

/**
 * Turns slopes from any source into a lower bound: −Σφ*(y) + Σⱼ min (gⱼ(xⱼ) + rⱼxⱼ), with r = Aᵀy. A sum rⱼ may be taken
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
  readonly mass: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly model: Model,
    private readonly variables: Variables,
  ) {
    const n = model.fixed.length;
    const create = (): Slopes => model.atoms.map(({ size, separable }) => scratch.f64(separable ? 0 : size));
    [this.slopes, this.proof] = [create(), create()];
    this.sums = scratch.f64(3 * n);
    this.mass = this.sums.subarray(2 * n);
    [this.exact, this.taken] = [scratch.f64(n), scratch.f64(n)];
  }

  /** Raises the bound if it can. */
  prove(given: Slopes, goal: Goal): void {
    this.model.atoms.forEach(({ separable }, g) => separable || this.slopes[g].set(given[g]));
    const repair = new Repair(this.algebra, this.model, this.variables, goal);
    for (let round = 0; ; round++) {
      this.addUp(goal.x, round > 1 ? given : undefined);
      this.evaluate(goal);
      if (goal.effort === 'check' || round === REPAIRS || goal.value - this.bound <= goal.slack) return;
      if (!repair.improve(this.slopes, this)) return;
    }
  }

  /** With the slopes from before the repair, their size counts towards the rounding error of every sum. */
  private addUp(x: Float64Array, unrepaired: Slopes | undefined): void {
    const { model, slopes, sums, exact, taken, mass } = this;
    sums.fill(0);
    model.atoms.forEach((group, g) => {
      if (group.separable) return;
      group.clip(slopes[g]);
      group.addGradient(slopes[g], sums);
      if (unrepaired && isCoupling(group)) this.forgive(group, unrepaired[g]);
    });
    for (let j = 0; j < x.length; j++) {
      const r = (exact[j] = sums[j] + sums[x.length + j]);
      taken[j] = clamp(this.variables.idealSlope(j, x[j], r), r - ROUNDING * mass[j], r + ROUNDING * mass[j]);
    }
  }

  /** A column whose slopes must all be 0 gets the rounding errors of the others, and has no mass to measure them by. */
  private forgive(rows: Rows, unrepaired: Float64Array): void {
    const { mass } = this;
    const sizes = columnSizes(this.algebra, rows);
    let slope = unrepaired.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    if (rows.data.role === 'equation') {
      // Multipliers that are all 0 are known no better than the sums that they balance.
      const balanced = sizes
        .map((size, j) => mass[j] / size)
        .filter((ratio) => ratio > 1e3 * slope && ratio < Infinity);
      if (balanced.length > 0) slope = balanced.reduce((a, b) => Math.min(a, b));
    }
    sizes.forEach((size, j) => (mass[j] += slope * size));
  }

  /** Sums outside their range are passed to atoms that can absorb them, or else all slopes shrink until they fit. */
  private evaluate(goal: Goal): void {
    const { model, variables, taken } = this;
    const fitted = variables.fit(taken);
    const scale = fitted.reduce((least, r, j) => (r === taken[j] ? least : Math.min(least, r / taken[j])), 1);
    if (scale > 0) this.consider(this.slopes, taken, scale, goal, 0);
    if (scale === 1) return;
    const excess = taken.map((r, j) => r - fitted[j]);
    model.atoms.forEach((group, g) => {
      if (!group.absorb) return;
      const own = this.slopes[g].slice();
      const before = new Sum();
      group.addDualValue(own, 1, before);
      const shrink = group.absorb(own, excess);
      this.consider(this.slopes.with(g, own), fitted, shrink, goal, ROUNDING * before.size);
    });
  }

  private consider(slopes: Slopes, sums: Float64Array, scale: number, { x, value }: Goal, allowance: number): void {
    const { model, variables, exact, taken, mass } = this;
    if (scale < 1 && !model.atoms.every((group) => group.scalable)) return;
    const total = new Sum();
    model.atoms.forEach((group, g) => group.separable || group.addDualValue(slopes[g], scale, total));
    for (let j = 0; j < x.length; j++) {
      const r = clamp(scale * sums[j], variables.least[j], variables.most[j]);
      const best = variables.minimiser(j, r, x[j]);
      total.add(variables.value(j, best));
      total.add(r * best);
      allowance += variables.roundingCost(j, best, x[j]);
      allowance +=
        (Math.abs(taken[j] - exact[j]) + Number.EPSILON * mass[j]) * Math.max(Math.abs(x[j]), Math.abs(best));
    }
    let bound = total.value - allowance - ROUNDING * total.size;
    if (mass.some((sum) => sum > 0)) bound -= CAUTION * Math.max(0, value - bound);
    if (!(bound > this.bound && bound < Infinity)) return;
    this.bound = bound;
    this.proof.forEach((kept, g) => {
      for (let i = 0; i < kept.length; i++) kept[i] = scale * slopes[g][i];
    });
  }
}
