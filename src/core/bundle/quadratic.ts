import { Factor } from './factor';
import { absoluteDot, combine, dot, norm, rescale } from '../vectors';

/** ⟨slope, d⟩ − error ≤ v for a piece of the objective, and ≤ 0 for a constraint. */
export interface Plane {
  slope: Float64Array;
  error: number;
  isPiece: boolean;
  /** Its multiplier. Those of the pieces add up to 1. */
  weight: number;
  active: boolean;
}

/** Differences from a slope this much longer than the next have lost too many digits to be reused. */
const LOSSY_RATIO = 100;
/** Cuts from opposite sides of a flat set are parallel only to rounding, and must not be taken to meet in an edge. */
const FLAT = 1e-11;

/**
 * Minimises v + ‖d‖²/(2t) over planes, by a dual active-set method that goes on from its last solution. One active
 * piece, the base, gives v. The others enter by their differences from it, so that no large t or slope swamps the rest.
 */
export class QuadraticProgram {
  /** d */
  readonly move: Float64Array;
  private base: Plane | undefined;
  /** The other active planes, in the order of the factor's columns. */
  private others: Plane[] = [];
  private readonly factor: Factor;
  private readonly column: Float64Array;

  constructor(variables: number) {
    this.move = new Float64Array(variables);
    this.column = new Float64Array(variables);
    this.factor = new Factor(variables);
  }

  /** Forgets the last solution. */
  clear(): void {
    for (const plane of this.activePlanes()) release(plane);
    this.base = undefined;
    this.others = [];
    this.factor.size = 0;
  }

  /** To be called when slopes have changed. */
  refactor(): void {
    const { others } = this;
    this.others = [];
    this.factor.size = 0;
    for (const plane of others) {
      if (this.factor.append(this.columnOf(plane))) release(plane);
      else this.others.push(plane);
    }
  }

  /** Sets `move` and the weights, and returns v. At least one plane is a piece. */
  solve(planes: Plane[], t: number, poll?: () => void): number {
    if (!this.base) {
      this.base = planes.reduce((best, plane) =>
        plane.isPiece && !(best.isPiece && best.error < plane.error) ? plane : best,
      );
      this.base.weight = 1;
      this.base.active = true;
    }
    // Rounding can make a plane look violated although it cannot enter, or make a few take turns for ever.
    const entries = new Map<Plane, number>();
    for (;;) {
      this.settle(t);
      const level = dot(this.base.slope, this.move) - this.base.error;
      const plane = this.mostViolated(planes, level, entries);
      if (!plane) return level;
      poll?.();
      entries.set(plane, (entries.get(plane) ?? 0) + 1);
      this.enter(plane);
    }
  }

  private activePlanes(): Plane[] {
    return this.base ? [...this.others, this.base] : [];
  }

  /** Constraints come first. */
  private mostViolated(planes: Plane[], level: number, entries: Map<Plane, number>): Plane | undefined {
    const { move } = this;
    const levelSize = absoluteDot(this.base!.slope, move) + Math.abs(this.base!.error);
    let worst: Plane | undefined;
    let most = 0;
    for (const plane of planes) {
      if (plane.active || (plane.isPiece && worst?.isPiece === false)) continue;
      const excess = dot(plane.slope, move) - plane.error - (plane.isPiece ? level : 0);
      if (!(excess > (worst?.isPiece === plane.isPiece ? most : 0)) || (entries.get(plane) ?? 0) > 3) continue;
      const size = absoluteDot(plane.slope, move) + Math.abs(plane.error) + (plane.isPiece ? levelSize : 0);
      if (excess > (plane.isPiece ? 8 * Number.EPSILON : FLAT) * size) [worst, most] = [plane, excess];
    }
    return worst;
  }

  /** Finds the best d on which all active planes are tight, dropping those whose weight would turn negative. */
  private settle(t: number): void {
    const { factor, move } = this;
    for (;;) {
      const base = this.base!;
      const inSpan = factor.solveTransposed(
        this.others.map(({ error, isPiece }) => error - (isPiece ? base.error : 0)),
      );
      move.set(base.slope);
      const wanted = factor.solve(factor.split(move).map((along, i) => -inSpan[i] / t - along));
      wanted.push(1 - this.sumOverPieces(wanted));
      const blocking = this.shiftWeights(
        this.activePlanes().map(({ weight }, i) => wanted[i] - weight),
        1,
      );
      if (blocking && this.leave(blocking.plane)) continue;
      rescale(move, -t);
      factor.addSpan(move, inSpan);
      return;
    }
  }

  /** A plane that depends on the active ones takes weight from them until one of them leaves. */
  private enter(plane: Plane): void {
    for (;;) {
      const mix = this.factor.append(this.columnOf(plane));
      if (!mix) break;
      mix.push(Number(plane.isPiece) - this.sumOverPieces(mix));
      const blocking = this.shiftWeights(
        mix.map((share) => -share),
        Infinity,
      );
      if (!blocking) return release(plane);
      plane.weight += blocking.length;
      if (this.leave(blocking.plane)) continue;
      if (!plane.isPiece) return release(plane);
      release(this.base!);
      this.base = plane;
      plane.active = true;
      return;
    }
    plane.active = true;
    this.others.push(plane);
  }

  /** Moves the weights along a direction, by `limit` or until one of them reaches 0. */
  private shiftWeights(direction: number[], limit: number): { plane: Plane; length: number } | undefined {
    const planes = this.activePlanes();
    let length = limit;
    let blocking: Plane | undefined;
    planes.forEach((plane, i) => {
      if (direction[i] < 0 && plane.weight < -length * direction[i]) {
        [blocking, length] = [plane, plane.weight / -direction[i]];
      }
    });
    if (length === Infinity) return undefined;
    planes.forEach((plane, i) => (plane.weight = Math.max(0, plane.weight + length * direction[i])));
    return blocking && { plane: blocking, length };
  }

  /** False for the last piece, which cannot leave. */
  private leave(plane: Plane): boolean {
    const { others, factor } = this;
    const wasBase = plane === this.base;
    const index = wasBase ? others.findIndex(({ isPiece }) => isPiece) : others.indexOf(plane);
    if (index < 0) return false;
    if (wasBase) {
      this.base = others[index];
      for (let i = index + 1; i < others.length; i++) if (others[i].isPiece) factor.subtract(i, index);
    }
    release(plane);
    others.splice(index, 1);
    factor.remove(index);
    if (wasBase && norm(plane.slope) > LOSSY_RATIO * norm(this.base!.slope)) this.refactor();
    return true;
  }

  private columnOf(plane: Plane): Float64Array {
    combine(this.column, plane.slope, plane.isPiece ? -1 : 0, this.base!.slope);
    return this.column;
  }

  private sumOverPieces(values: number[]): number {
    return this.others.reduce((sum, { isPiece }, i) => (isPiece ? sum + values[i] : sum), 0);
  }
}

function release(plane: Plane): void {
  plane.active = false;
  plane.weight = 0;
}
