// Lower bounds from a weighted mean of the cuts. They hold for any weights, however badly the subproblem was solved.
import type { Workspace } from '../method';
import { countComponents, type ConvexSet } from '../problem';
import type { Cut, Model } from './model';
import { combine, distance, dot, norm } from '../vectors';

/** f(u) ≥ f(centre) − error + ⟨slope, u − centre⟩ on f's domain, where each entry of the slope may be off by `doubt`. */
interface Aggregate {
  slope: Float64Array;
  doubt: Float64Array;
  error: number;
}

export class Prover {
  private readonly mean: Aggregate;
  /** f less Σ curvatureⱼ · xⱼ² is still convex. */
  private readonly curvature: Float64Array;
  private readonly point: Float64Array;
  /** The relative error of a value or a subgradient. */
  private readonly rounding: number;

  constructor(private readonly workspace: Workspace) {
    const { problem, scratch } = workspace;
    const vector = (): Float64Array => scratch.f64(problem.variables);
    this.mean = { slope: vector(), doubt: vector(), error: 0 };
    this.point = vector();
    this.curvature = vector();
    for (const term of problem.terms) {
      if (term.kind === 'l2Squared') for (let j = 0; j < term.covered; j++) this.curvature[j] += term.weight;
    }
    this.rounding = Number.EPSILON * (8 + Math.sqrt(countComponents(problem)) + Math.sqrt(problem.variables));
  }

  /**
   * How far the optimum can lie below the centre's value; +∞ where nothing is proven. With curvature c, the cut at
   * the midpoint of the centre and a solution d away gives f(centre) − f* ≤ 2 · error − ⟨slope, d⟩ − c‖d‖²/2.
   */
  shortfall({ cuts, centre }: Model, noise: number): number {
    this.aggregate(cuts);
    const error = this.mean.error + noise;
    const flat = error + this.fall(centre, false);
    const curved = this.curvature[0] > 0 ? 2 * error + this.fall(centre, true) : Infinity;
    return Math.min(flat, curved);
  }

  private aggregate(cuts: Cut[]): void {
    const { mean, rounding } = this;
    const total = cuts.reduce((sum, { isPiece, weight }) => (isPiece ? sum + weight : sum), 0);
    mean.slope.fill(0);
    mean.doubt.fill(0);
    mean.error = 0;
    for (const { kind, weight, gradient, error, magnitude } of cuts) {
      if (kind === 'face' || weight === 0) continue;
      const share = weight / total;
      combine(mean.slope, mean.slope, share, gradient);
      for (let j = 0; j < gradient.length; j++) mean.doubt[j] += rounding * share * Math.abs(gradient[j]);
      mean.error += share * (error + rounding * magnitude);
    }
  }

  /** The greatest −⟨slope, d⟩ over the moves d that stay in the set, less c‖d‖²/2 if `curved`. */
  private fall(centre: Float64Array, curved: boolean): number {
    const { set } = this.workspace.problem;
    if (set.kind === 'free' || set.kind === 'box') return this.fallByCoordinates(set, centre, curved);
    const { slope, doubt } = this.mean;
    if (curved) return this.fallByProjection(centre);
    if (set.kind === 'simplex') {
      const least = slope.reduce((a, b) => Math.min(a, b));
      return dot(slope, centre) - set.total * least + 2 * set.total * norm(doubt);
    }
    if (set.kind !== 'ball' && set.kind !== 'l1Ball') return slope.every((entry) => entry === 0) ? 0 : Infinity;
    const length =
      set.kind === 'ball' ? norm(slope) : slope.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    combine(this.point, centre, -1, set.center);
    return dot(slope, this.point) + set.radius * (length + 2 * norm(doubt));
  }

  private fallByCoordinates(set: ConvexSet, centre: Float64Array, curved: boolean): number {
    const { slope, doubt } = this.mean;
    let fall = 0;
    for (let j = 0; j < centre.length; j++) {
      const curvature = curved ? this.curvature[j] : 0;
      const [below, above] =
        set.kind === 'box' ? [centre[j] - set.lower[j], set.upper[j] - centre[j]] : [Infinity, Infinity];
      fall += Math.max(
        fallAlong(doubt[j] + slope[j], below, curvature),
        fallAlong(doubt[j] - slope[j], above, curvature),
      );
    }
    return fall;
  }

  private fallByProjection(centre: Float64Array): number {
    const { point, mean } = this;
    // Terms cover all the variables or all but the last.
    const curvature = this.curvature[centre.length - 1];
    if (curvature === 0) return Infinity;
    combine(point, centre, -1 / curvature, mean.slope);
    const reach = norm(point);
    this.workspace.engine.project(point);
    const length = distance(point, centre);
    combine(point, point, -1, centre);
    const rounding = norm(mean.doubt) * (reach + norm(centre) + length);
    return -dot(mean.slope, point) - (curvature * length ** 2) / 2 + rounding;
  }
}

/** The greatest rate · d − curvature · d²/2 for d from 0 to `room`. */
function fallAlong(rate: number, room: number, curvature: number): number {
  if (rate <= 0) return 0;
  const length = Math.min(room, rate / curvature);
  return length === Infinity ? Infinity : length * (rate - (curvature * length) / 2);
}
