import type { Algebra } from '../algebra/algebra';
import { ColumnForm } from '../algebra/column-form';
import type { Curvature } from '../algebra/curvature';
import type { Composite, Slopes } from '../atoms/atoms';
import type { Separable } from './separable';

/** The sums r = Aᵀy of some slopes. */
export interface Sums {
  exact: Float64Array;
  /** Within rounding of `exact`, and as near to ideal as that allows. */
  taken: Float64Array;
  /** Σᵢ|yᵢaᵢⱼ| */
  absoluteSums: Float64Array;
}

/** What a proof is after. */
export interface Goal {
  /** A feasible point near the slopes' own. */
  x: Float64Array;
  /** The best value that is known, and the gap that will do. */
  value: number;
  tolerance: number;
  /** `check` takes slopes as they are. `light` also mends those sums that no scaling can. `full` mends all. */
  effort: 'check' | 'light' | 'full';
}

/** A bound this many times further away than x is large is as good as none. */
const FAR = 1e4;
/** A sum is meant to be ideal if it is off by no more than some times the worst that is out of range, within limits. */
const NEAR = { factor: 10, least: 1e-9, most: 1e-4 };
/** The share of the tolerance that inexact sums may cost, and so may scaling. The rest is left for the point. */
const AFFORDABLE = 1 / 4;
/** So few cost nothing to try. */
const FEW_SUMS = 100;

/** The least changes of some slopes that bring their tight sums to where they belong. */
export class Repair {
  /** The sums that must be exact. They stay so from one round to the next. */
  private readonly tight: Uint8Array;
  private readonly movable: number;
  /** The sums that a norm will take over, whatever they are. */
  private readonly absorbed: Uint8Array;

  constructor(
    private readonly algebra: Algebra,
    private readonly composite: Composite,
    private readonly separable: Separable,
    private readonly goal: Goal,
  ) {
    this.tight = new Uint8Array(goal.x.length);
    this.absorbed = this.tight.slice();
    for (const { absorbing = [] } of composite.atoms) for (const j of Array.from(absorbing)) this.absorbed[j] = 1;
    this.movable = composite.atoms.reduce(
      (count, group) => count + (group.addSensitivity && !group.separable ? group.size : 0),
      0,
    );
  }

  /** Returns false if there is no change worth making. */
  improve(slopes: Slopes, sums: Sums): boolean {
    const { algebra, composite, goal, tight } = this;
    return algebra.withScratch((scratch) => {
      const [errors, dx, diagonal] = Array.from({ length: 3 }, () => scratch.f64(tight.length));
      if (!this.findErrors(sums, errors) || this.isHopeless()) return false;
      const curvature: Curvature = { diagonal, pieces: [], fixed: tight.map((is) => 1 - is) };
      // The barrier's weight shares out the tolerance among the slopes.
      const mu = Math.max(goal.tolerance, 4 * Number.EPSILON * Math.abs(goal.value)) / (1 + this.movable);
      const changes = composite.atoms.map((group, g) =>
        group.separable ? undefined : group.addSensitivity?.(slopes[g], mu, curvature, scratch),
      );
      const system = new ColumnForm(algebra, scratch, curvature);
      system.factor();
      system.solve(errors, dx);
      system.dispose();
      for (const change of changes) change?.(dx);
      return true;
    });
  }

  /** Tight are the sums out of range, and those so near their ideal value that they are meant to have it. */
  private findErrors(sums: Sums, errors: Float64Array): boolean {
    const { separable, tight } = this;
    const { x, tolerance, effort } = this.goal;
    const { exact, taken, absoluteSums } = sums;
    const fitted = separable.fit(taken);
    const { level, leftToScaling } = this.survey(sums, fitted);
    const far = FAR * x.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0) || Infinity;
    let found = false;
    for (let j = 0; j < x.length; j++) {
      if (this.absorbed[j]) continue;
      const ideal = separable.idealSlope(j, x[j], exact[j]);
      const outside = fitted[j] !== taken[j];
      const best = separable.minimiser(j, fitted[j], x[j]);
      const cost = separable.value(j, x[j]) - separable.value(j, best) + fitted[j] * (x[j] - best);
      const runsAway = Math.abs(best - x[j]) > far && !separable.isCurved(j);
      const near = (runsAway || Math.abs(exact[j] - ideal) <= level * absoluteSums[j]) && ideal !== exact[j];
      const spared = separable.isCurved(j) || (leftToScaling && separable.least[j] < 0 && separable.most[j] > 0);
      const costly = near && effort === 'full' && cost > (AFFORDABLE * tolerance) / x.length;
      if (separable.least[j] === separable.most[j] || costly || (!spared && (outside || near))) tight[j] = 1;
      if (!tight[j]) continue;
      errors[j] = exact[j] - (near || !outside ? ideal : fitted[j]);
      found ||= outside || (costly && taken[j] !== ideal);
    }
    return found;
  }

  /** The relative error that counts as near, and whether shrinking all slopes is a cheap enough cure where it is one. */
  private survey({ taken, absoluteSums }: Sums, fitted: Float64Array): { level: number; leftToScaling: boolean } {
    const { value, tolerance, effort } = this.goal;
    const leastScale = effort === 'full' ? 1 - (AFFORDABLE * tolerance) / Math.abs(value) : 0;
    let level = NEAR.least;
    let leftToScaling = this.composite.atoms.every((group) => group.scalable);
    for (let j = 0; j < taken.length; j++) {
      if (fitted[j] === taken[j] || this.absorbed[j]) continue;
      level = Math.max(level, Math.min(NEAR.most, (NEAR.factor * Math.abs(taken[j] - fitted[j])) / absoluteSums[j]));
      if (fitted[j] !== 0 && fitted[j] / taken[j] < leastScale) leftToScaling = false;
    }
    return { level, leftToScaling };
  }

  /** More sums than slopes cannot all be meant to be exact, unless their variables are free. */
  private isHopeless(): boolean {
    const { least, most } = this.separable;
    const absorbed = this.composite.atoms.some((group) => group.absorb && !group.absorbing);
    return (
      this.tight.filter((is, j) => is && (absorbed || least[j] < most[j])).length > Math.max(FEW_SUMS, this.movable)
    );
  }
}
