import type { Iterate, Method, Workspace } from '../method';
import { approach, enterDomain, evaluateInside } from './domain';
import { BLOCKED, NO_DOMAIN, stalled, UNATTAINED, UNBOUNDED } from './endings';
import { Evidence } from './evidence';
import { Dilation, EUCLIDEAN, type Metric } from './metric';
import { CuttingPlaneModel } from './model';
import { Proximity } from './proximity';
import { targetOf, type Target } from './target';
import { absoluteDot, distance, norm } from '../vectors';

/** The centre moves when a trial gains this share of what the model foretold. */
const SERIOUS = 0.1;
/** The share of it that may be lost because the set, too, is known only by cuts. */
const SLACK = 0.1;
/** A relative gain that is not worth going after, unless `stop.gap` asks for it. */
const NEGLIGIBLE = 1e-10;
const MOST_DILATED_VARIABLES = 300;
const MOST_PROBES = 15;
const OUT_OF_REACH = 1e100;
/**
 * What is zero to rounding, as a share of how much f varies. A bound is less exact than a value, since it rests on
 * cuts from everywhere that the centre has been; `farBound` limits that allowance. And so that one huge variable
 * cannot excuse the misfit of the others, it is at most the share `weakest` of what the least of them does to f.
 */
const ZERO = { value: 16 * Number.EPSILON, bound: 1e-12, farBound: 1e-8, weakest: 1e-6 };

/** `auto` for problems with a formula or a module: a proximal bundle method. One cycle is one trial point. */
export function createBundle(workspace: Workspace): Method {
  return new Bundle(workspace);
}

class Bundle implements Method {
  private readonly target: Target;
  private readonly metric: Metric;
  private readonly model: CuttingPlaneModel;
  private readonly evidence: Evidence;
  private readonly capacity: number;
  private readonly u: Float64Array;
  private readonly g: Float64Array;
  /** The largest that each variable has been at a centre. */
  private readonly largest: Float64Array;
  /** The steepest that f has been along each variable. */
  private readonly steepest: Float64Array;
  private proximity = new Proximity(1);
  private startValue = NaN;
  /** The value and the gap when either last fell, and the cycles since. */
  private progress = { value: Infinity, gap: Infinity, idle: 0 };
  private valueAtRestart = Infinity;
  /** The last trial ran into +∞, where no wall is known. */
  private blocked = false;

  constructor(private readonly workspace: Workspace) {
    const { problem, scratch } = workspace;
    const { variables } = problem;
    this.target = targetOf(workspace);
    this.metric = variables <= MOST_DILATED_VARIABLES ? new Dilation(variables) : EUCLIDEAN;
    this.model = new CuttingPlaneModel(variables, scratch, this.metric);
    this.evidence = new Evidence(workspace);
    this.capacity = Math.min(2 * variables + 30, Math.max(8, Math.floor(1e6 / variables)));
    [this.u, this.g, this.largest] = [scratch.copy(problem.start), scratch.f64(variables), scratch.f64(variables)];
    this.steepest = scratch.f64(variables);
  }

  next(): Iterate {
    const end = Number.isNaN(this.startValue) ? this.begin() : this.cycle();
    const { centre, centreValue } = this.model;
    centre.forEach((entry, j) => (this.largest[j] = Math.max(this.largest[j], Math.abs(entry))));
    this.g.forEach((entry, j) => (this.steepest[j] = Math.max(this.steepest[j], Math.abs(entry))));
    return { x: centre, value: centreValue, ...this.evidence.news(), roundingError: this.roundingError(), end };
  }

  report(): ReturnType<Method['report']> {
    return {};
  }

  private begin(): undefined {
    const { target, model, u, g } = this;
    target.project?.(u);
    let value = evaluateInside(target, u, g);
    if (value === Infinity) value = enterDomain(target, model, u, g);
    if (value === Infinity) throw new Error(NO_DOMAIN);
    model.reset(target, u, value);
    model.add('piece', u, value, g);
    this.startValue = value;
    this.aim();
  }

  /** From the centre's own subgradient, in `g`: the first step is as long as the centre, or 1. */
  private aim(): void {
    this.metric.learn(this.g);
    this.proximity = new Proximity(Math.max(1, norm(this.model.centre)) / (norm(this.g) || 1));
  }

  private cycle(): Iterate['end'] {
    const { model, evidence } = this;
    const resolution = this.resolution();
    const foretold = this.propose(resolution);
    if (foretold > resolution) {
      const gain = this.tryTrial(foretold);
      const escaped =
        norm(model.centre) > OUT_OF_REACH || model.centreValue < -OUT_OF_REACH * (1 + Math.abs(this.startValue));
      if (escaped) return gain > 1e-6 * (this.startValue - model.centreValue) ? UNBOUNDED : UNATTAINED;
      if (this.isProgressing(resolution)) return undefined;
    }
    if (!(model.centreValue < this.valueAtRestart - 10 * resolution)) {
      return this.blocked ? BLOCKED : stalled(evidence.convexity, evidence.bound > -Infinity);
    }
    this.restart();
    return undefined;
  }

  /** Returns the decrease that the model foretells. If it sees none nearby it looks further, which tightens the bound. */
  private propose(resolution: number): number {
    const { model, proximity } = this;
    for (let probes = 0; ; probes++) {
      const foretold = -model.solve(proximity.t, SLACK);
      this.evidence.prove(model);
      // Further out than this, a gain could be mere rounding.
      const tooFar = distance(model.trial, model.centre) > 1e3 * Math.max(1, norm(this.largest));
      if (foretold > resolution || probes === MOST_PROBES || tooFar) return foretold;
      proximity.probe();
    }
  }

  /** Returns by how much the trial is below the old centre. */
  private tryTrial(foretold: number): number {
    const { model, proximity, u, g } = this;
    const { value, share, blind } = approach(this.target, model, model.centre, u, g);
    model.prune(this.capacity);
    const cut = model.add('piece', u, value, g);
    const gain = model.centreValue - value;
    const ratio = gain / (share * foretold);
    if (ratio >= SERIOUS && gain > Number.EPSILON * cut.magnitude) {
      model.moveTo(u, value);
      if (!blind) proximity.afterSeriousStep(ratio);
    } else proximity.afterNullStep(ratio, cut.error / foretold);
    this.blocked = blind;
    if (blind) proximity.t *= Math.max(share, 1e-12);
    this.evidence.reconcile(model, this.startValue - model.centreValue);
    if (this.metric.learn(g)) model.remeasure();
    return gain;
  }

  private isProgressing(resolution: number): boolean {
    const value = this.model.centreValue;
    const gap = value - this.evidence.bound;
    const fell = value < this.progress.value - 10 * resolution;
    if (fell) this.proximity.probing = false;
    if (fell || gap < 0.9 * this.progress.gap) this.progress = { value, gap, idle: 0 };
    return this.progress.idle++ < 100 + 5 * Math.min(this.u.length, 400);
  }

  /** A stall may be the fault of the metric or of t, or of cuts that need not hold. So it must happen twice. */
  private restart(): void {
    const { model, target, u, g } = this;
    this.valueAtRestart = model.centreValue;
    this.progress.idle = 0;
    u.set(model.centre);
    if (this.evidence.convexity !== 'assumed') model.reset(target, u, model.centreValue);
    this.metric.forget();
    model.remeasure();
    model.add('piece', u, target.evaluate(u, g), g);
    this.aim();
  }

  /** The least decrease that is worth a trial, and that rounding would not hide. */
  private resolution(): number {
    const { centre, centreValue } = this.model;
    const share = Math.max(Math.min(NEGLIGIBLE, this.workspace.gap / 100), 8 * Number.EPSILON);
    const blur = this.variation(centre) + 1e-6 * this.variation(this.largest);
    return share * Math.abs(centreValue) + 16 * Number.EPSILON * blur;
  }

  /**
   * Only for a value that is zero to the rounding of the centre. A variable that has shrunk towards 0 counts with the
   * size that it had, but with no more than 1: a start far away must not excuse a value that is not zero.
   */
  private roundingError(): number {
    const { centre, centreValue } = this.model;
    const { bound, noise } = this.evidence;
    if (bound === -Infinity) return 0;
    const sizes = centre.map((entry, j) => Math.max(Math.abs(entry), Math.min(this.largest[j], 1)));
    const scale = this.variation(sizes) || (centreValue === 0 ? norm(this.g) : 0);
    if (Math.abs(centreValue) > ZERO.value * scale + 10 * noise) return 0;
    const error = Math.min(ZERO.bound * (this.variation(this.largest) || scale), ZERO.farBound * scale) + 10 * noise;
    const effects = this.steepest.map((slope, j) => slope * Math.max(this.largest[j], 1) || Infinity);
    return effects.reduce((least, effect) => Math.min(least, ZERO.weakest * effect), error);
  }

  /** How much f varies near the centre over a move of these sizes. */
  private variation(sizes: Float64Array): number {
    let sum = 0;
    for (const { isPiece, weight, gradient } of this.model.cuts) {
      if (isPiece && weight > 0) sum += weight * absoluteDot(gradient, sizes);
    }
    return sum;
  }
}
