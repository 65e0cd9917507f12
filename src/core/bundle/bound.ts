// Lower bounds from a weighted mean of the cuts. They hold for any weights, however badly the subproblem was solved.
import type { Workspace } from '../method';
import { countComponents } from '../problem';
import { formOf, weightsOf } from '../regularisers';
import { isSeparable } from '../sets/set';
import { Support } from '../sets/support';
import { combine, distance, dot, norm } from '../vectors';
import type { Cut, CuttingPlaneModel } from './model';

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
  private readonly support: Support;
  /** The relative error of a value or a subgradient. */
  private readonly rounding: number;

  constructor(private readonly workspace: Workspace) {
    const { problem, engine, scratch } = workspace;
    const vector = (): Float64Array => scratch.f64(problem.variables);
    this.mean = { slope: vector(), doubt: vector(), error: 0 };
    this.point = vector();
    this.curvature = vector();
    for (const term of problem.terms) {
      if (term.kind === 'regulariser' && formOf(term) === 'quadratic')
        combine(this.curvature, this.curvature, 1, weightsOf(term));
    }
    this.support = new Support(problem.set, (x) => engine.projectWithMultipliers(x));
    this.rounding = Number.EPSILON * (8 + Math.sqrt(countComponents(problem)) + Math.sqrt(problem.variables));
  }

  /**
   * How far the optimum can lie below the centre's value; +∞ where nothing is proven. With curvature c, the cut at
   * the midpoint of the centre and a solution d away gives f(centre) − f* ≤ 2 · error − ⟨slope, d⟩ − c‖d‖²/2.
   */
  shortfall({ cuts, centre }: CuttingPlaneModel, noise: number): number {
    this.aggregate(cuts);
    const error = this.mean.error + noise;
    const flat = error + this.fall(centre);
    const curved = this.curvature.some((entry) => entry > 0) ? 2 * error + this.curvedFall(centre) : Infinity;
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

  /** The greatest −⟨slope, d⟩ over the moves d that stay in the set. */
  private fall(centre: Float64Array): number {
    const { slope, doubt } = this.mean;
    const { value, size } = this.support.at(
      slope.map((entry) => -entry),
      centre,
      doubt,
    );
    return Number.isNaN(value) ? Infinity : value + 2 * Number.EPSILON * size;
  }

  /** The same less c‖d‖²/2: variable by variable within the set's bounds, or by a projection onto all of it. */
  private curvedFall(centre: Float64Array): number {
    const { set } = this.workspace.problem;
    const { slope, doubt } = this.mean;
    let fall = 0;
    this.curvature.forEach((curvature, j) => {
      fall += Math.max(
        fallAlong(doubt[j] + slope[j], centre[j] - set.lower[j], curvature),
        fallAlong(doubt[j] - slope[j], set.upper[j] - centre[j], curvature),
      );
    });
    return isSeparable(set) ? fall : Math.min(fall, this.fallByProjection(centre));
  }

  private fallByProjection(centre: Float64Array): number {
    const { point, mean } = this;
    const curvature = this.curvature.reduce((a, b) => Math.min(a, b));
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
