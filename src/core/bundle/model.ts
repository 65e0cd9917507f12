import type { Scratch } from '../../kernels/scratch';
import { EUCLIDEAN } from './metric';
import { QuadraticProgram, type Plane } from './quadratic';
import type { Target } from './target';
import { combine, distance, dot, norm, rescale } from '../vectors';

/** value + ⟨gradient, u − point⟩ is at most f(u) for a `piece`, 0 on f's domain for a `wall`, 0 on the set for a `face`. */
export interface Cut extends Plane {
  kind: 'piece' | 'wall' | 'face';
  point: Float64Array;
  value: number;
  gradient: Float64Array;
  /** The size of the numbers that `error` was computed from. */
  magnitude: number;
  /** The solve in which it was last active. */
  used: number;
}

/** With more bounds in play than this, a cut for each costs more than it saves. */
const MOST_BOUND_CUTS = 400;
const MOST_FACE_ROUNDS = 50;

/** A polyhedral model of a function, its domain and its set, seen from a centre. */
export class CuttingPlaneModel {
  cuts: Cut[] = [];
  readonly centre: Float64Array;
  /** Pieces are measured from this value. */
  centreValue = 0;
  /** The last solution. */
  readonly trial: Float64Array;
  private target!: Target;
  private readonly program: QuadraticProgram;
  private readonly spare: Cut[] = [];
  private readonly outside: Float64Array;
  private readonly normal: Float64Array;
  private solves = 0;

  constructor(
    private readonly variables: number,
    scratch: Scratch,
    private readonly metric = EUCLIDEAN,
  ) {
    this.program = new QuadraticProgram(variables);
    [this.centre, this.trial, this.outside, this.normal] = [0, 1, 2, 3].map(() => scratch.f64(variables));
  }

  /** Starts anew, with no cuts. */
  reset(target: Target, centre: Float64Array, value: number): void {
    this.target = target;
    this.program.clear();
    this.keep(() => false);
    this.moveTo(centre, value);
  }

  moveTo(centre: Float64Array, value: number): void {
    this.centre.set(centre);
    this.centreValue = value;
    for (const cut of this.cuts) this.measure(cut);
  }

  add(kind: Cut['kind'], point: Float64Array, value: number, gradient: Float64Array): Cut {
    const cut = this.spare.pop() ?? blankCut(this.variables);
    cut.kind = kind;
    cut.isPiece = kind === 'piece';
    cut.value = value;
    cut.used = this.solves;
    cut.point.set(point);
    cut.gradient.set(gradient);
    this.metric.pull(gradient, cut.slope);
    this.measure(cut);
    this.cuts.push(cut);
    return cut;
  }

  /** To be called when the metric has changed. */
  remeasure(): void {
    for (const cut of this.cuts) this.metric.pull(cut.gradient, cut.slope);
    this.program.refactor();
  }

  /**
   * Sets `trial` to the point of the set that minimises the model plus ‖u − centre‖²/(2t), and returns the model's
   * value there less `centreValue`. The cuts of the set are refined until going back onto it gives up less than
   * the share `slack` of the decrease.
   */
  solve(t: number, slack: number): number {
    const { trial, centre, outside, program } = this;
    for (let round = 0; ; round++) {
      const level = program.solve(this.cuts, t, this.target.poll);
      this.solves++;
      for (const cut of this.cuts) if (cut.active) cut.used = this.solves;
      this.metric.push(program.move, outside);
      combine(outside, centre, 1, outside);
      trial.set(outside);
      if (!this.target.project) return level;
      this.target.project(trial);
      const missed = distance(trial, outside);
      if (!(missed > 0) || round === MOST_FACE_ROUNDS) return level;
      if (slack > 0 && this.riseTo(trial) <= (1 - slack) * level) return level;
      if (this.addBounds()) continue;
      if (missed <= 1e-10 * distance(trial, centre) + 16 * Number.EPSILON * norm(outside)) return level;
      this.addFace();
    }
  }

  /** Drops the inactive cuts that have rested longest, and merges the active ones if they alone are too many. */
  prune(capacity: number): void {
    if (this.cuts.length <= capacity) return;
    const resting = this.cuts.filter(({ active }) => !active).sort((a, b) => a.used - b.used);
    const excess = this.cuts.length - capacity;
    const dropped = new Set(resting.slice(0, excess));
    this.keep((cut) => !dropped.has(cut));
    if (resting.length < excess) this.merge();
  }

  /** Replaces the lighter half of each kind of cut by its weighted mean, which keeps the last solution. */
  private merge(): void {
    const groups = (['piece', 'wall', 'face'] as const).map((kind) => {
      const cuts = this.cuts.filter((cut) => cut.kind === kind).sort((a, b) => a.weight - b.weight);
      return cuts.slice(0, cuts.length >> 1);
    });
    for (const group of groups) {
      const total = group.reduce((sum, { weight }) => sum + weight, 0);
      if (!(total > 0)) continue;
      let value = group[0].isPiece ? this.centreValue : 0;
      this.normal.fill(0);
      for (const { weight, gradient, error, magnitude } of group) {
        combine(this.normal, this.normal, weight / total, gradient);
        value -= (weight / total) * (error + Number.EPSILON * magnitude);
      }
      this.add(group[0].kind, this.centre, value, this.normal);
    }
    const merged = new Set(groups.flat());
    this.program.clear();
    this.keep((cut) => !merged.has(cut));
  }

  /** The model's value at a point, less `centreValue`. */
  private riseTo(point: Float64Array): number {
    const move = this.normal;
    combine(move, point, -1, this.centre);
    return this.cuts.reduce(
      (most, cut) => (cut.isPiece ? Math.max(most, dot(cut.gradient, move) - cut.error) : most),
      -Infinity,
    );
  }

  private keep(wanted: (cut: Cut) => boolean): void {
    for (const cut of this.cuts) if (!wanted(cut)) this.spare.push(cut);
    this.cuts = this.cuts.filter(wanted);
  }

  private measure(cut: Cut): void {
    const { centre } = this;
    const { point, gradient } = cut;
    const top = cut.isPiece ? this.centreValue : 0;
    let rise = 0;
    let magnitude = Math.abs(top) + Math.abs(cut.value);
    for (let j = 0; j < centre.length; j++) {
      rise += gradient[j] * (centre[j] - point[j]);
      magnitude += Math.abs(gradient[j]) * (Math.abs(centre[j]) + Math.abs(point[j]));
    }
    // A cut from far away has lost digits. Lowering it by as much lets a nearer one take over.
    cut.error = top - cut.value - rise + (cut.kind === 'wall' ? 0 : Number.EPSILON * magnitude);
    cut.magnitude = magnitude;
  }

  private addBounds(): boolean {
    const { outside, normal, centre } = this;
    const { bounds } = this.target;
    if (!bounds) return false;
    const faces = this.cuts.filter(({ kind }) => kind === 'face');
    const room = Math.min(MOST_BOUND_CUTS, 1e6 / this.variables) - faces.filter(({ active }) => active).length;
    const crossed: { j: number; side: number; limit: number }[] = [];
    for (let j = 0; j < outside.length; j++) {
      const limit = Math.min(Math.max(outside[j], bounds.lower[j]), bounds.upper[j]);
      const side = Math.sign(outside[j] - limit);
      if (side === 0 || faces.some(({ gradient }) => gradient[j] === side)) continue;
      if (crossed.push({ j, side, limit }) > room) return false;
    }
    for (const { j, side, limit } of crossed) {
      normal.fill(0)[j] = side;
      this.add('face', centre, side * (centre[j] - limit), normal);
    }
    return crossed.length > 0;
  }

  /** The normal of a short projection is mostly rounding, so project again from far out along it. */
  private addFace(): void {
    const { outside, normal, trial } = this;
    combine(normal, outside, -1, trial);
    combine(outside, trial, Math.max(1, norm(trial) / norm(normal)), normal);
    trial.set(outside);
    this.target.project!(trial);
    combine(normal, outside, -1, trial);
    if (!(norm(normal) > 1e-3 * norm(trial))) return;
    rescale(normal, 1 / norm(normal));
    this.add('face', trial, 0, normal);
  }
}

function blankCut(variables: number): Cut {
  const [point, gradient, slope] = [0, 1, 2].map(() => new Float64Array(variables));
  return {
    kind: 'piece',
    isPiece: true,
    point,
    gradient,
    slope,
    value: 0,
    error: 0,
    magnitude: 0,
    weight: 0,
    active: false,
    used: 0,
  };
}
