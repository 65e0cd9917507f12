import type { Scratch } from '../../../kernels/scratch';
import { clamp } from '../../sum';
import type { Algebra } from '../algebra/algebra';
import type { Curvature, NewtonSystem } from '../algebra/curvature';
import { createNewtonSystem } from '../algebra/newton';
import type { Composite, Slopes } from '../atoms/atoms';
import { BallAtoms } from '../atoms/ball';
import { RatioTest, type Barrier } from './barrier';

/**
 * Where the slopes have no interior, x grows like the gap over the infeasibility. So the latter is kept from falling
 * faster than the gap by more than this.
 */
const LEAD = 1e-4;

/** A warm start begins this much further down the central path. On paths of weights, that saved most steps. */
const WARM_GAP = 1e-3;

/** Mehrotra's centring is the cube of what the predictor leaves of the gap. Its floor keeps the iterates off the boundary. */
const CENTRING = { power: 3, least: 1e-5 };
/** The share of the way to the boundary that a step goes. It nears 1 as the predictor succeeds, for fast final steps. */
const TO_BOUNDARY = { least: 0.95, most: 0.999, perShrinkage: 0.1 };
/** After a shorter predictor than this, the products of its changes say little about a full step, and count for less. */
const TRUSTED_PREDICTOR = 1 / 3;

/** Mehrotra's (1992) predictor-corrector method, from a start that need not be feasible. Without inequalities it is Newton's. */
export class InteriorPoint {
  readonly x: Float64Array;
  readonly slopes: Slopes;
  /** The sum of the pairs' products: the duality gap, once `infeasibility` is near 0. */
  gap: number;
  readonly firstGap: number;
  /** The share of the first gradient that is left in Aᵀy. */
  infeasibility = 1;
  private firstGradient: Float64Array | undefined;
  private readonly scratch: Scratch;
  private readonly barriers: Barrier[];
  private readonly pairs: number;
  private readonly curvature: Curvature;
  private readonly system: NewtonSystem;
  private readonly gradient: Float64Array;
  private readonly aimed: Float64Array;
  private readonly dx: Float64Array;

  /** `unseen` is what the objective could give up from the start, beyond what the atoms can tell. */
  constructor(
    private readonly algebra: Algebra,
    { atoms, fixed }: Composite,
    start: Float64Array,
    { unseen = 0, isWarm = false } = {},
  ) {
    const scratch = (this.scratch = algebra.scratch());
    this.x = scratch.copy(start);
    for (const group of atoms) if (group instanceof BallAtoms) group.pullInside(this.x, fixed);
    [this.gradient, this.aimed, this.dx] = Array.from({ length: 3 }, () => scratch.f64(start.length));
    this.barriers = atoms.map((group) => group.barrier(scratch));
    this.slopes = this.barriers.map(({ slopes }) => slopes);
    this.pairs = this.barriers.reduce((count, { pairs }) => count + pairs, 0);
    const pieces = this.barriers.flatMap(({ piece }) => piece ?? []);
    this.curvature = { diagonal: scratch.f64(start.length), pieces, fixed };
    this.system = createNewtonSystem(algebra, scratch, this.curvature);
    this.gap = this.firstGap = (isWarm ? WARM_GAP : 1) * (this.excess() + unseen) || 1;
    this.start(this.gap / Math.max(1, this.pairs));
  }

  /** What the losses come to at x, leaving out one group of atoms if that is given. */
  excess(without = -1): number {
    return this.barriers.reduce((sum, barrier, g) => sum + (g === without ? 0 : barrier.excess(this.x)), 0);
  }

  /** out ← Aᵀy, leaving out one group of atoms if that is given. */
  sumSlopes(out: Float64Array, without = -1): void {
    out.fill(0);
    this.barriers.forEach((barrier, g) => g === without || barrier.addGradient(out));
  }

  dispose(): void {
    this.system.dispose();
    this.algebra.release(this.scratch);
  }

  /** Returns false, and changes nothing, where rounding has spoilt the direction. */
  step(): boolean {
    const { barriers, curvature, gradient, x } = this;
    curvature.diagonal.fill(0);
    for (const barrier of barriers) barrier.linearise(x, curvature.diagonal);
    this.sumSlopes(gradient);
    this.firstGradient ??= this.scratch.copy(gradient);
    this.system.factor();
    let left = 0;
    let ratios = this.direction(0, 0);
    let [primal, dual] = this.lengths(ratios, 1);
    if (this.pairs > 0) {
      const shrinkage = Math.min(1, Math.max(0, ratios.gapAfter(primal, dual) / ratios.gap));
      const mu = (Math.max(shrinkage ** CENTRING.power, CENTRING.least) * ratios.gap) / this.pairs;
      left = Math.min(this.infeasibility, LEAD * Math.min(1, (mu * this.pairs) / this.firstGap));
      this.algebra.addScaled(gradient, -left, this.firstGradient);
      ratios = this.direction(mu, Math.min(1, Math.min(primal, dual) / TRUSTED_PREDICTOR));
      [primal, dual] = this.lengths(
        ratios,
        clamp(1 - TO_BOUNDARY.perShrinkage * shrinkage, TO_BOUNDARY.least, TO_BOUNDARY.most),
      );
    }
    const gap = ratios.gapAfter(primal, dual);
    if (!Number.isFinite(gap) || !this.dx.every(Number.isFinite)) return false;
    this.algebra.addScaled(x, primal, this.dx);
    for (const barrier of barriers) barrier.advance(primal, dual);
    this.gap = gap;
    this.infeasibility += dual * (left - this.infeasibility);
    return true;
  }

  private start(mu: number): void {
    const { barriers, x, aimed: stiffness } = this;
    for (const barrier of barriers.filter(({ constrains }) => !constrains)) {
      barrier.start(x, mu, stiffness);
      barrier.linearise(x, stiffness);
      const { piece } = barrier;
      if (piece && !piece.negative) this.algebra.addSquares(piece.matrix, piece.weights, stiffness);
    }
    // A variable that has no curvature has a scale all the same, if the objective has a slope in it.
    this.sumSlopes(this.gradient);
    this.gradient.forEach((slope, j) => (stiffness[j] += (slope * slope) / this.firstGap));
    for (const barrier of barriers) if (barrier.constrains) barrier.start(x, mu, stiffness);
  }

  private direction(mu: number, correction: number): RatioTest {
    const { barriers, aimed, dx } = this;
    aimed.set(this.gradient);
    for (const barrier of barriers) barrier.aim(mu, correction, aimed);
    this.system.solve(aimed, dx);
    const ratios = new RatioTest();
    for (const barrier of barriers) barrier.follow(dx, ratios);
    return ratios;
  }

  /** The primal and the dual step, each a share of the way to the boundary. */
  private lengths(ratios: RatioTest, share: number): [number, number] {
    const [primal, dual] = [ratios.primal, ratios.dual].map((inverse) => Math.min(1, share / inverse));
    const common = Math.min(primal, dual);
    return this.barriers.some(({ curved }) => curved) ? [common, common] : [primal, dual];
  }
}
