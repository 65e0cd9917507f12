import type { Scratch } from '../../../kernels/scratch';
import { startOf, type Matrix } from '../../matrix';
import { rescale } from '../../vectors';
import { createPiece, type Piece } from '../algebra/curvature';
import type { Barrier, RatioTest } from './barrier';
import { determinant, inverseStep, jordanDivide, jordanProduct, rotate } from './cone-algebra';

/** The vectors S(x − c), one for each row of `centres`, in the variables where that row has entries. */
export interface NormLayout {
  centres: Matrix;
  /** S, with an entry for each of `centres`. Null for all ones. */
  scales: Float64Array | null;
}

/** A vector of each cone: its first entry, and the others, which are laid out like the centres. */
class ConeVectors {
  readonly heads: Float64Array;
  readonly tails: Float64Array;
  private readonly copies: Float64Array[] = [];

  constructor(
    scratch: Scratch,
    private readonly centres: Matrix,
  ) {
    this.heads = scratch.f64(centres.rows);
    this.tails = scratch.f64(startOf(centres, centres.rows));
  }

  /** A copy, which lasts until the next call. */
  get(i: number): Float64Array {
    const { tails } = this;
    const first = startOf(this.centres, i);
    const size = startOf(this.centres, i + 1) - first;
    const copy = (this.copies[size] ??= new Float64Array(size + 1));
    copy[0] = this.heads[i];
    for (let k = 0; k < size; k++) copy[k + 1] = tails[first + k];
    return copy;
  }

  set(i: number, vector: Float64Array): void {
    const first = startOf(this.centres, i) - 1;
    this.heads[i] = vector[0];
    for (let k = 1; k < vector.length; k++) this.tails[first + k] = vector[k];
  }

  addScaled(factor: number, { heads, tails }: ConeVectors): void {
    for (let i = 0; i < heads.length; i++) this.heads[i] += factor * heads[i];
    for (let k = 0; k < tails.length; k++) this.tails[k] += factor * tails[k];
  }
}

/** A ball's cone starts no nearer to its boundary than this share of the radius. */
export const INSIDE_BALL = 0.7;

/**
 * Second-order cones with the scaling of Nesterov and Todd (1997): s = (t, S(c − x)), and its dual z = (λ, slopes). For
 * a norm λ is the weight and t is free. For a ball t is the radius and λ is free.
 */
export class ConesBarrier implements Barrier {
  readonly slopes: Float64Array;
  readonly pairs: number;
  readonly curved = false;
  readonly constrains: boolean;
  readonly piece: Piece;
  private readonly s: ConeVectors;
  private readonly z: ConeVectors;
  private readonly ds: ConeVectors;
  /** Between `aim` and `follow`, the change of z with ds = 0. */
  private readonly dz: ConeVectors;
  /** The scaling is the rotation to w, divided by √stiffness. */
  private readonly w: ConeVectors;
  private readonly stiffness: Float64Array;
  /** Of a ball that x started outside of: by how much the tail of s still exceeds c − x. */
  private readonly infeasibility: Float64Array | null;
  /** The cones that have a weight. */
  private readonly cones: Uint32Array;
  private readonly columns: Uint32Array | null;
  private readonly work: Float64Array[] = [];

  constructor(
    scratch: Scratch,
    private readonly layout: NormLayout,
    private readonly given: { weights: Float64Array } | { radius: number },
  ) {
    const { centres, scales } = layout;
    [this.s, this.z, this.ds, this.dz, this.w] = Array.from({ length: 5 }, () => new ConeVectors(scratch, centres));
    this.slopes = this.z.tails;
    this.stiffness = scratch.f64(centres.rows);
    this.constrains = 'radius' in given;
    this.infeasibility = this.constrains ? scratch.f64(this.slopes.length) : null;
    this.cones = Uint32Array.from(this.stiffness.keys()).filter((i) => 'radius' in given || given.weights[i] > 0);
    this.pairs = this.cones.length;
    this.columns = centres.kind === 'sparse' ? centres.indices : null;
    const axes = { ...centres, values: scales ? scratch.f64(scales.length) : this.w.tails };
    this.piece = createPiece(scratch, axes, { negative: !this.constrains, turning: this.constrains });
  }

  excess(x: Float64Array): number {
    const { given } = this;
    return 'radius' in given ? 0 : this.cones.reduce((sum, i) => sum + given.weights[i] * this.place(i, x), 0);
  }

  start(x: Float64Array, mu: number): void {
    const { given, infeasibility } = this;
    for (const i of this.cones) {
      const length = this.place(i, x);
      const half = 'radius' in given ? 0 : mu / (2 * given.weights[i]);
      const head = 'radius' in given ? given.radius : half + Math.hypot(half, length);
      const pulled = Math.min(1, (INSIDE_BALL * head) / length);
      infeasibility?.forEach((_, k) => (this.s.tails[k] += infeasibility[k] = (pulled - 1) * this.s.tails[k]));
      this.s.heads[i] = head;
      const z = this.s.get(i);
      const factor = 'radius' in given ? mu / determinant(z) : given.weights[i] / head;
      for (let k = 0; k < z.length; k++) z[k] *= k === 0 ? factor : -factor;
      this.z.set(i, z);
    }
  }

  linearise(_: Float64Array, diagonal: Float64Array): void {
    const { columns } = this;
    const { centres, scales } = this.layout;
    for (const i of this.cones) {
      const s = this.s.get(i);
      const z = this.z.get(i);
      const w = this.workFor(s);
      const sizeS = Math.sqrt(determinant(s));
      const sizeZ = Math.sqrt(determinant(z));
      let product = 0;
      for (let k = 0; k < s.length; k++) product += s[k] * z[k];
      const factor = 1 / Math.sqrt(2 + 2 * Math.max(1, product / (sizeS * sizeZ)));
      let square = 1;
      for (let k = 1; k < s.length; k++) square += (w[k] = factor * (s[k] / sizeS - z[k] / sizeZ)) ** 2;
      w[0] = Math.sqrt(square);
      this.w.set(i, w);
      const stiffness = (this.stiffness[i] = sizeZ / sizeS);
      this.piece.weights[i] = (2 * stiffness) / (this.constrains ? 1 : 1 - 2 * square);
      for (let k = 0, at = startOf(centres, i); k < s.length - 1; k++, at++) {
        diagonal[columns ? columns[at] : k] += scales ? stiffness * scales[at] ** 2 : stiffness;
        if (scales) this.piece.matrix.values[at] = scales[at] * w[k + 1];
      }
    }
  }

  addGradient(gradient: Float64Array): void {
    this.scatter(this.slopes, gradient);
  }

  aim(mu: number, correction: number, gradient: Float64Array): void {
    const { infeasibility } = this;
    for (const i of this.cones) {
      const w = this.w.get(i);
      const z = this.z.get(i);
      const change = this.dz.get(i);
      const scaled = this.workFor(z);
      if (mu === 0 && correction === 0) change.fill(0);
      else {
        rotate(w, 1, change, change);
        rotate(w, -1, this.ds.get(i), scaled);
        jordanProduct(change, scaled, -correction);
        change[0] += mu;
        rotate(w, 1, z, scaled);
        jordanDivide(change, scaled, determinant(z));
        rotate(w, -1, change, change);
      }
      for (let k = 0; k < z.length; k++) change[k] = this.stiffness[i] * change[k] - z[k];
      this.piece.offsets[i] = infeasibility ? 0 : (-w[0] * change[0]) / this.stiffness[i];
      // The infeasibility goes as if x moved by that much more.
      infeasibility?.forEach((entry, k) => {
        change[k + 1] += this.stiffness[i] * entry;
        this.piece.offsets[i] += w[k + 1] * entry;
      });
      this.dz.set(i, change);
    }
    this.scatter(this.dz.tails, gradient);
  }

  follow(dx: Float64Array, ratios: RatioTest): void {
    const { columns, infeasibility } = this;
    const { centres, scales } = this.layout;
    for (const i of this.cones) {
      const w = this.w.get(i);
      const dz = this.dz.get(i);
      const ds = this.workFor(w);
      const radial = this.piece.changes[i];
      let along = 0;
      for (let k = 1, at = startOf(centres, i); k < w.length; k++, at++) {
        const move = dx[columns ? columns[at] : k - 1] * (scales ? scales[at] : 1);
        ds[k] = infeasibility ? -move - infeasibility[at] : -move;
        along += w[k] * move;
        dz[k] += this.stiffness[i] * move + radial * w[k];
      }
      ds[0] = this.constrains ? 0 : (dz[0] / this.stiffness[i] - 2 * w[0] * along) / (2 * w[0] * w[0] - 1);
      dz[0] = this.constrains ? dz[0] - w[0] * radial : 0;
      this.ds.set(i, ds);
      this.dz.set(i, dz);
      const s = this.s.get(i);
      const z = this.z.get(i);
      ratios.primal = Math.max(ratios.primal, inverseStep(s, ds));
      ratios.dual = Math.max(ratios.dual, inverseStep(z, dz));
      for (let k = 0; k < s.length; k++) ratios.addProduct(s[k], ds[k], z[k], dz[k]);
    }
  }

  advance(primal: number, dual: number): void {
    this.s.addScaled(primal, this.ds);
    this.z.addScaled(dual, this.dz);
    if (this.infeasibility) rescale(this.infeasibility, 1 - primal);
  }

  /** gradient += S·tails */
  private scatter(tails: Float64Array, gradient: Float64Array): void {
    const { columns } = this;
    const { centres, scales } = this.layout;
    for (const i of this.cones) {
      for (let k = 0, at = startOf(centres, i), end = startOf(centres, i + 1); at < end; k++, at++) {
        gradient[columns ? columns[at] : k] += scales ? scales[at] * tails[at] : tails[at];
      }
    }
  }

  /** Sets the tail of s to S(c − x), and returns its length. */
  private place(i: number, x: Float64Array): number {
    const { columns } = this;
    const { centres, scales } = this.layout;
    let sum = 0;
    for (let k = 0, at = startOf(centres, i), end = startOf(centres, i + 1); at < end; k++, at++) {
      sum += (this.s.tails[at] = (centres.values[at] - x[columns ? columns[at] : k]) * (scales ? scales[at] : 1)) ** 2;
    }
    return Math.sqrt(sum);
  }

  private workFor({ length }: Float64Array): Float64Array {
    return (this.work[length] ??= new Float64Array(length));
  }
}
