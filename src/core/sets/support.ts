// The support function σ(d) = max ⟨d,x⟩ over a set, from above, for every proof of a bound. Any multipliers y of the
// limits and z of the balls give σ(d) ≤ ⟨y, targets⟩ + Σ σ_ball(z) + σ_box(d − Aᵀy − Σz), so none needs to be trusted.
import { forEachEntry } from '../matrix';
import { clamp, Sum } from '../sum';
import { largestMagnitude, norm } from '../vectors';
import { enclosureOf } from './enclosure';
import { offsetsFrom, variablesOf, type Ball, type Bounds, type ConvexSet } from './set';

/** Projects x in place, and returns the multiplier of each row of the limits, then of each ball. */
export type Projector = (x: Float64Array) => Float64Array;

/** ⟨d, x − origin⟩ is to be bounded for every d within `doubt` of the direction. */
interface Question {
  direction: Float64Array;
  origin: Float64Array;
  doubt: Float64Array;
}

/**
 * How far away points are projected from, in lengths of the set. The multipliers are off by about the inverse of this,
 * and each projection starts from the last, so that on a polytope they soon are exact.
 */
const FAR = [1e4, 1e8, 1e8];

/** Adds σ(scale·z) of a ball, where z has an entry for each of its variables. */
export function addBallSupport(ball: Ball, z: Float64Array, scale: number, sum: Sum, origin?: Float64Array): void {
  const dualNorm = ball.norm === 2 ? norm(z) * (1 + z.length * Number.EPSILON) : largestMagnitude(z);
  sum.add(Math.abs(scale) * ball.radius * dualNorm);
  variablesOf(ball).forEach((j, k) => sum.add(scale * z[k] * (ball.center[j] - (origin?.[j] ?? 0))));
}

export class Support {
  private readonly box: Bounds;

  /** Without a projector, an intersection counts only as the box around it. */
  constructor(
    private readonly set: ConvexSet,
    private readonly projector?: Projector,
  ) {
    this.box = enclosureOf(set);
    if (set.kind === 'intersection' && projector) this.encloseByProjections(projector);
  }

  /** At least the greatest ⟨d, x − origin⟩, up to the rounding of the sum. The origin lies in or near the set. */
  at(direction: Float64Array, origin: Float64Array, doubt: Float64Array = new Float64Array(origin.length)): Sum {
    const { set, projector, box } = this;
    const question = { direction, origin, doubt };
    // A lone ball takes the whole direction, and a simplex its greatest entry.
    if (set.kind === 'ball' || set.kind === 'l1Ball') return this.withMultipliers(question, [], () => undefined);
    if (set.kind === 'simplex') return this.withMultipliers(question, [direction.reduce((a, b) => Math.max(a, b))]);

    let least = this.withMultipliers(question, []);
    const step = norm(box.upper.map((bound, j) => bound - box.lower[j]).filter(Number.isFinite)) / norm(direction);
    if (set.kind !== 'intersection' || !projector || !(step > 0 && step < Infinity)) return least;
    const x = origin.slice();
    for (const far of FAR) {
      const sum = this.byProjection(question, x, far * step, projector);
      if (sum.value < least.value) least = sum;
    }
    return least;
  }

  /** With the multipliers of the projection of x + step·direction, to which x moves. */
  private byProjection(question: Question, x: Float64Array, step: number, projector: Projector, leak?: Sum): Sum {
    const { balls } = this.set;
    x.forEach((entry, j) => (x[j] = entry + step * question.direction[j]));
    const multipliers = projector(x).map((multiplier) => multiplier / step);
    const ofBall = (ball: Ball, rest: Float64Array): Float64Array => {
      const size = multipliers[multipliers.length - balls.length + balls.indexOf(ball)];
      const normal = (offset: number, k: number): number =>
        ball.norm === 2 ? size * offset : size * Math.sign(offset) || clamp(rest[k], -size, size);
      return offsetsFrom(ball, x).map(normal);
    };
    return this.withMultipliers(question, multipliers, ofBall, leak);
  }

  /**
   * `ofBall` is given what is left of the direction on a ball's variables, and returns the ball's part of it, or nothing
   * to take it all. With `leak`, what points to an infinite bound is added to that, and left out of the result.
   */
  private withMultipliers(
    { direction, origin, doubt }: Question,
    multipliers: ArrayLike<number>,
    ofBall?: (ball: Ball, rest: Float64Array) => Float64Array | undefined,
    leak?: Sum,
  ): Sum {
    const sum = new Sum();
    const [rest, error] = [direction.slice(), doubt.slice()];
    const take = (j: number, part: number): void => {
      rest[j] -= part;
      error[j] += Number.EPSILON * (Math.abs(rest[j]) + Math.abs(part));
    };
    let first = 0;
    for (const { sense, matrix, targets } of multipliers.length > 0 ? this.set.limits : []) {
      const y = targets.map((_, i) => (sense * multipliers[first + i] < 0 ? 0 : multipliers[first + i]));
      first += matrix.rows;
      y.forEach((multiplier, i) => sum.add(multiplier * targets[i]));
      forEachEntry(matrix, (i, j, entry) => {
        take(j, y[i] * entry);
        sum.add(-y[i] * entry * origin[j]);
      });
    }
    for (const ball of ofBall ? this.set.balls : []) {
      const variables = variablesOf(ball);
      const left = Float64Array.from(variables, (j) => rest[j]);
      const z = ofBall!(ball, left) ?? left;
      addBallSupport(ball, z, 1, sum, origin);
      variables.forEach((j, k) => take(j, z[k]));
    }

    const { lower, upper } = this.box;
    for (let j = 0; j < rest.length; j++) {
      const reach = (slope: number): number => {
        const bound = slope > 0 ? upper[j] : lower[j];
        if (!leak || Number.isFinite(bound)) return slope === 0 ? 0 : slope * (bound - origin[j]);
        leak.add(Math.abs(slope));
        return 0;
      };
      sum.add(Math.max(reach(rest[j] - error[j]), reach(rest[j] + error[j])));
    }
    return sum;
  }

  /**
   * A polytope may be bounded although no one row shows it. If each ±xⱼ that has no bound is at most k + leak·R, where R
   * is the greatest of them and the leak is below 1, then R ≤ k/(1 − leak).
   */
  private encloseByProjections(projector: Projector): void {
    const { lower, upper } = this.box;
    const origin = new Float64Array(lower.length);
    const inside = origin.slice();
    projector(inside);
    const step = FAR[1] * (1 + norm(inside));
    let reach = 0;
    for (const [sign, bounds] of [[-1, lower] as const, [1, upper] as const]) {
      for (const j of bounds.keys()) {
        if (Number.isFinite(bounds[j])) continue;
        const leak = new Sum();
        const question = { direction: origin.with(j, sign), origin, doubt: origin };
        const { value, size } = this.byProjection(question, inside.slice(), step, projector, leak);
        if (!(leak.value < 1 / 2)) return;
        reach = Math.max(reach, 2 * (value + 4 * Number.EPSILON * size));
      }
    }
    lower.forEach((bound, j) => (lower[j] = bound === -Infinity ? -reach : bound));
    upper.forEach((bound, j) => (upper[j] = bound === Infinity ? reach : bound));
  }
}
