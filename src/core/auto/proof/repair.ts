import type { Algebra } from '../algebra/algebra';
import { ColumnForm } from '../algebra/column-form';
import type { Curvature } from '../algebra/curvature';
import type { Slopes } from '../atoms/atoms';
import type { Model } from '../atoms/model';
import type { Variables } from './variables';

/** The sums r = Aᵀy of some slopes. */
export interface Sums {
  exact: Float64Array;
  /** Within rounding of `exact`, and as near to ideal as that allows. */
  taken: Float64Array;
  /** Σᵢ|yᵢaᵢⱼ| */
  mass: Float64Array;
}

/** What a proof is after. */
export interface Goal {
  /** A feasible point near the slopes' own. */
  x: Float64Array;
  /** The best value that is known, and the gap that will do. */
  value: number;
  slack: number;
  /** `check` takes slopes as they are. `light` also mends those sums that no scaling can. `full` mends all. */
  effort: 'check' | 'light' | 'full';
}

/** A bound this many times further away than x is large is as good as none. */
const FAR = 1e4;

/** The least changes of some slopes that bring their tight sums to where they belong. */
export class Repair {
  /** The sums that must be exact. They stay so from one round to the next. */
  private readonly tight: Uint8Array;
  private readonly movable: number;

  constructor(
    private readonly algebra: Algebra,
    private readonly model: Model,
    private readonly variables: Variables,
    private readonly goal: Goal,
  ) {
    this.tight = new Uint8Array(goal.x.length);
    this.movable = model.atoms.reduce((count, group) => count + (group.loosen && !group.separable ? group.size : 0), 0);
  }

  /** Returns false if there is no change worth making. */
  improve(slopes: Slopes, sums: Sums): boolean {
    const { algebra, model, goal, tight } = this;
    return algebra.withScratch((scratch) => {
      const [errors, dx, diagonal] = Array.from({ length: 3 }, () => scratch.f64(tight.length));
      if (!this.findErrors(sums, errors) || this.isHopeless()) return false;
      const curvature: Curvature = { diagonal, pieces: [], fixed: tight.map((is) => 1 - is) };
      const price = Math.max(goal.slack, 1e-15 * Math.abs(goal.value)) / (1 + this.movable);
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

  /** Tight are the sums out of range, and those so near their ideal value that they are meant to have it. */
  private findErrors(sums: Sums, errors: Float64Array): boolean {
    const { variables, tight } = this;
    const { x, slack, effort } = this.goal;
    const { exact, taken, mass } = sums;
    const fitted = variables.fit(taken);
    const { level, leftToScaling } = this.survey(sums, fitted);
    const far = FAR * x.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0) || Infinity;
    let found = false;
    for (let j = 0; j < x.length; j++) {
      const ideal = variables.idealSlope(j, x[j], exact[j]);
      const outside = fitted[j] !== taken[j];
      const best = variables.minimiser(j, fitted[j], x[j]);
      const cost = variables.value(j, x[j]) - variables.value(j, best) + fitted[j] * (x[j] - best);
      const runsAway = Math.abs(best - x[j]) > far && !variables.isCurved(j);
      const near = (runsAway || Math.abs(exact[j] - ideal) <= level * mass[j]) && ideal !== exact[j];
      const spared = variables.isCurved(j) || (leftToScaling && variables.least[j] < 0 && variables.most[j] > 0);
      const costly = near && effort === 'full' && cost > slack / (4 * x.length);
      if (variables.least[j] === variables.most[j] || costly || (!spared && (outside || near))) tight[j] = 1;
      if (!tight[j]) continue;
      errors[j] = exact[j] - (near || !outside ? ideal : fitted[j]);
      found ||= outside || (costly && taken[j] !== ideal);
    }
    return found;
  }

  /** The relative error that counts as near, and whether shrinking all slopes is a cheap enough cure where it is one. */
  private survey({ taken, mass }: Sums, fitted: Float64Array): { level: number; leftToScaling: boolean } {
    const { value, slack, effort } = this.goal;
    const leastScale = effort === 'full' ? 1 - slack / (4 * Math.abs(value)) : 0;
    let level = 1e-9;
    let leftToScaling = this.model.atoms.every((group) => group.scalable);
    for (let j = 0; j < taken.length; j++) {
      if (fitted[j] === taken[j]) continue;
      level = Math.max(level, Math.min(1e-4, (10 * Math.abs(taken[j] - fitted[j])) / mass[j]));
      if (fitted[j] !== 0 && fitted[j] / taken[j] < leastScale) leftToScaling = false;
    }
    return { level, leftToScaling };
  }

  /** More sums than slopes cannot all be meant to be exact, unless their variables are free. */
  private isHopeless(): boolean {
    const { least, most } = this.variables;
    const absorbed = this.model.atoms.some((group) => group.absorb);
    return this.tight.filter((is, j) => is && (absorbed || least[j] < most[j])).length > Math.max(100, this.movable);
  }
}
