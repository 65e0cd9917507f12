import type { Scratch } from '../../../kernels/scratch';
import type { Algebra } from '../algebra/algebra';
import { ColumnForm } from '../algebra/column-form';
import type { Curvature } from '../algebra/curvature';
import type { Slopes } from '../atoms/atoms';
import type { Model } from '../atoms/model';
import type { Rows } from '../atoms/rows';
import { clamp, Sum } from '../sum';
import { columnSizes, isCoupling } from './sizes';
import type { Variables } from './variables';

/** How far a sum of products may be from exact, relative to the sum of their absolute values. */
const ROUNDING = 4 * Number.EPSILON;
/** Rounding is priced at x, but matters at the solution. A share of the gap pays for the way between them. */
const CAUTION = 1e-4;
const REPAIRS = 6;

/** `check` takes slopes as they are. `light` also mends those sums that no scaling can. `full` mends all. */
export type Effort = 'check' | 'light' | 'full';

/**
 * Turns slopes from any source into a lower bound: −Σφ*(y) + Σⱼ min (gⱼ(xⱼ) + rⱼxⱼ), with r = Aᵀy. A sum rⱼ may be taken
 * as any number within its rounding error, at a price. Nothing else is trusted, least of all the repair.
 */
export class Prover {
  bound = -Infinity;
  /** Behind the bound. Those of separable atoms are not used. */
  readonly proof: Slopes;
  private readonly slopes: Slopes;
  /** Of the atoms that a repair can change. */
  private readonly slopeCount: number;
  /** The best value that is known. */
  private value = Infinity;
  private readonly sums: Float64Array;
  /** Aᵀy, and what it is taken as. */
  private readonly exact: Float64Array;
  private readonly taken: Float64Array;
  /** Σ|yᵢaᵢⱼ| */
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
    this.slopeCount = model.atoms.reduce((count, group, g) => count + (group.loosen ? this.slopes[g].length : 0), 0);
    this.sums = scratch.f64(3 * n);
    this.mass = this.sums.subarray(2 * n);
    [this.exact, this.taken] = [scratch.f64(n), scratch.f64(n)];
  }

  /** Raises the bound if it can. x is a feasible point near the slopes' own; `slack` is the gap that will do. */
  prove(given: Slopes, x: Float64Array, value: number, slack: number, effort: Effort): void {
    this.model.atoms.forEach(({ separable }, g) => separable || this.slopes[g].set(given[g]));
    this.value = value;
    const tight = new Uint8Array(x.length);
    for (let round = 0; ; round++) {
      this.addUp(x, round > 1 ? given : undefined);
      this.evaluate(x);
      if (effort === 'check' || round === REPAIRS || value - this.bound <= slack) return;
      if (!this.repair(x, tight, slack, effort === 'full' ? slack / (4 * Math.abs(value)) : 1)) return;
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
  private evaluate(x: Float64Array): void {
    const { model, variables, taken } = this;
    const fitted = taken.map((r, j) => clamp(r, variables.least[j], variables.most[j]));
    const scale = fitted.reduce((least, r, j) => (r === taken[j] ? least : Math.min(least, r / taken[j])), 1);
    if (scale > 0) this.consider(this.slopes, taken, scale, x, 0);
    if (scale === 1) return;
    const excess = taken.map((r, j) => r - fitted[j]);
    model.atoms.forEach((group, g) => {
      if (!group.absorb) return;
      const own = this.slopes[g].slice();
      const before = new Sum();
      group.addDualValue(own, 1, before);
      const shrink = group.absorb(own, excess);
      this.consider(this.slopes.with(g, own), fitted, shrink, x, ROUNDING * before.size);
    });
  }

  private consider(slopes: Slopes, sums: Float64Array, scale: number, x: Float64Array, allowance: number): void {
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
    if (mass.some((sum) => sum > 0)) bound -= CAUTION * Math.max(0, this.value - bound);
    if (!(bound > this.bound && bound < Infinity)) return;
    this.bound = bound;
    this.proof.forEach((kept, g) => {
      for (let i = 0; i < kept.length; i++) kept[i] = scale * slopes[g][i];
    });
  }

  /** The least change of the slopes that brings the tight sums to their ideal values. False if there is none to make. */
  private repair(x: Float64Array, tight: Uint8Array, slack: number, spare: number): boolean {
    const { algebra, model, slopes } = this;
    return algebra.withScratch((scratch) => {
      const [errors, dx] = [scratch.f64(x.length), scratch.f64(x.length)];
      if (!this.findErrors(x, tight, slack, spare, errors)) return false;
      const curvature: Curvature = { diagonal: scratch.f64(x.length), pieces: [], fixed: tight.map((is) => 1 - is) };
      const price = Math.max(slack, 1e-15 * Math.abs(this.value)) / (1 + this.slopeCount);
      const changes = model.atoms.map((group, g) =>
        group.separable ? undefined : group.loosen?.(slopes[g], price, curvature, scratch),
      );
      const system = new ColumnForm(algebra, scratch, curvature);
      system.factor();
      system.solve(errors, dx);
      system.dispose();
      for (const change of changes) change?.(dx);
      return true;
    });
  }

  /**
   * Marks the sums that must be exact: those out of range, and those so near their ideal value that they are meant to
   * have it. Sums that shrinking all slopes by the share `spare` would mend are left to that.
   */
  private findErrors(x: Float64Array, tight: Uint8Array, slack: number, spare: number, errors: Float64Array): boolean {
    const { variables, exact, taken, mass } = this;
    const scalable = this.model.atoms.every((group) => group.scalable);
    let level = 1e-9;
    let leftToScaling = scalable;
    const fitted = taken.map((r, j) => clamp(r, variables.least[j], variables.most[j]));
    for (let j = 0; j < x.length; j++) {
      if (fitted[j] === taken[j]) continue;
      level = Math.max(level, Math.min(1e-4, (10 * Math.abs(taken[j] - fitted[j])) / mass[j]));
      if (fitted[j] !== 0 && fitted[j] / taken[j] < 1 - spare) leftToScaling = false;
    }
    let found = false;
    for (let j = 0; j < x.length; j++) {
      const ideal = variables.idealSlope(j, x[j], exact[j]);
      const outside = fitted[j] !== taken[j];
      const best = variables.minimiser(j, fitted[j], x[j]);
      const cost = variables.value(j, x[j]) - variables.value(j, best) + fitted[j] * (x[j] - best);
      const near = Math.abs(exact[j] - ideal) <= level * mass[j] && ideal !== exact[j];
      const spared = variables.isCurved(j) || (leftToScaling && variables.least[j] < 0 && variables.most[j] > 0);
      const costly = near && spare < 1 && cost > slack / (4 * x.length);
      if (variables.least[j] === variables.most[j] || costly || (!spared && (outside || near))) tight[j] = 1;
      if (!tight[j]) continue;
      errors[j] = exact[j] - (near || !outside ? ideal : fitted[j]);
      found ||= outside || (costly && taken[j] !== ideal);
    }
    // More sums than slopes cannot all be meant to be exact, unless their variables are free.
    const absorbed = this.model.atoms.some((group) => group.absorb);
    const bounded = tight.filter((is, j) => is && (absorbed || variables.least[j] < variables.most[j])).length;
    return found && bounded <= Math.max(100, this.slopeCount);
  }
}
