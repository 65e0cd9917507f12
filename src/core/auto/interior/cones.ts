import type { Scratch } from '../../../kernels/scratch';
import type { DenseMatrix } from '../../problem';
import { createPiece, type Piece } from '../algebra/curvature';
import { denseMatrix } from '../algebra/matrices';
import type { Barrier, Reach } from './barrier';
import { determinant, inverseStep, jordanDivide, jordanProduct, rotate } from './cone-algebra';

/** A vector of each cone: its first entry, and the n others. */
class ConeVectors {
  readonly heads: Float64Array;
  readonly tails: Float64Array;
  private readonly current: Float64Array;

  constructor(scratch: Scratch, { rows, columns }: DenseMatrix) {
    this.heads = scratch.f64(rows);
    this.tails = scratch.f64(rows * columns);
    this.current = new Float64Array(columns + 1);
  }

  /** A copy, which lasts until the next call. */
  get(i: number): Float64Array {
    const { current, tails } = this;
    const n = current.length - 1;
    current[0] = this.heads[i];
    for (let j = 0; j < n; j++) current[j + 1] = tails[i * n + j];
    return current;
  }

  set(i: number, vector: Float64Array): void {
    const n = vector.length - 1;
    this.heads[i] = vector[0];
    for (let j = 0; j < n; j++) this.tails[i * n + j] = vector[j + 1];
  }

  addScaled(factor: number, { heads, tails }: ConeVectors): void {
    for (let i = 0; i < heads.length; i++) this.heads[i] += factor * heads[i];
    for (let k = 0; k < tails.length; k++) this.tails[k] += factor * tails[k];
  }
}

/**
 * Second-order cones with Nesterov and Todd's scaling: s = (t, point − x), and its dual z = (λ, slopes). For a distance
 * λ is the weight and t is free. For a ball t is the radius and λ is free.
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
  private readonly scaled: Float64Array;
  /** The cones of points that have a weight. */
  private readonly cones: Uint32Array;

  constructor(
    scratch: Scratch,
    private readonly points: DenseMatrix,
    private readonly given: { weights: Float64Array } | { radius: number },
  ) {
    [this.s, this.z, this.ds, this.dz, this.w] = Array.from({ length: 5 }, () => new ConeVectors(scratch, points));
    this.slopes = this.z.tails;
    this.stiffness = scratch.f64(points.rows);
    this.scaled = new Float64Array(points.columns + 1);
    this.constrains = 'radius' in given;
    this.cones = Uint32Array.from(this.stiffness.keys()).filter((i) => 'radius' in given || given.weights[i] > 0);
    this.pairs = this.cones.length;
    const axes = denseMatrix(points.rows, points.columns, this.w.tails);
    this.piece = createPiece(scratch, axes, { negative: !this.constrains, turning: this.constrains });
  }

  spread(x: Float64Array): number {
    const { given } = this;
    return 'radius' in given ? 0 : this.cones.reduce((sum, i) => sum + given.weights[i] * this.place(i, x), 0);
  }

  start(x: Float64Array, mu: number): void {
    const { given } = this;
    for (const i of this.cones) {
      const length = this.place(i, x);
      const half = 'radius' in given ? 0 : mu / (2 * given.weights[i]);
      const head = 'radius' in given ? given.radius : half + Math.hypot(half, length);
      this.s.heads[i] = head;
      const z = this.s.get(i);
      const factor = 'radius' in given ? mu / determinant(z) : given.weights[i] / head;
      for (let j = 0; j < z.length; j++) z[j] *= j === 0 ? factor : -factor;
      this.z.set(i, z);
    }
  }

  linearise(_: Float64Array, diagonal: Float64Array): void {
    const { scaled: w } = this;
    let total = 0;
    for (const i of this.cones) {
      const s = this.s.get(i);
      const z = this.z.get(i);
      const sizeS = Math.sqrt(determinant(s));
      const sizeZ = Math.sqrt(determinant(z));
      let product = 0;
      for (let j = 0; j < s.length; j++) product += s[j] * z[j];
      const factor = 1 / Math.sqrt(2 + 2 * Math.max(1, product / (sizeS * sizeZ)));
      let square = 1;
      for (let j = 1; j < s.length; j++) square += (w[j] = factor * (s[j] / sizeS - z[j] / sizeZ)) ** 2;
      w[0] = Math.sqrt(square);
      this.w.set(i, w);
      total += this.stiffness[i] = sizeZ / sizeS;
      this.piece.weights[i] = (2 * this.stiffness[i]) / (this.constrains ? 1 : 1 - 2 * square);
    }
    for (let j = 0; j < diagonal.length; j++) diagonal[j] += total;
  }

  addGradient(gradient: Float64Array): void {
    const n = gradient.length;
    for (const i of this.cones) for (let j = 0; j < n; j++) gradient[j] += this.slopes[i * n + j];
  }

  aim(mu: number, correction: number, gradient: Float64Array): void {
    const { scaled } = this;
    for (const i of this.cones) {
      const w = this.w.get(i);
      const z = this.z.get(i);
      const change = this.dz.get(i);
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
      for (let j = 0; j < z.length; j++) change[j] = this.stiffness[i] * change[j] - z[j];
      this.dz.set(i, change);
      for (let j = 0; j < gradient.length; j++) gradient[j] += change[j + 1];
      if (!this.constrains) this.piece.offsets[i] = (-w[0] * change[0]) / this.stiffness[i];
    }
  }

  follow(dx: Float64Array, reach: Reach): void {
    const { scaled: ds } = this;
    for (let j = 0; j < dx.length; j++) ds[j + 1] = -dx[j];
    for (const i of this.cones) {
      const w = this.w.get(i);
      const dz = this.dz.get(i);
      const radial = this.piece.changes[i];
      let along = 0;
      for (let j = 0; j < dx.length; j++) {
        along += w[j + 1] * dx[j];
        dz[j + 1] += this.stiffness[i] * dx[j] + radial * w[j + 1];
      }
      ds[0] = this.constrains ? 0 : (dz[0] / this.stiffness[i] - 2 * w[0] * along) / (2 * w[0] * w[0] - 1);
      dz[0] = this.constrains ? dz[0] - w[0] * radial : 0;
      this.ds.set(i, ds);
      this.dz.set(i, dz);
      const s = this.s.get(i);
      const z = this.z.get(i);
      reach.primal = Math.max(reach.primal, inverseStep(s, ds));
      reach.dual = Math.max(reach.dual, inverseStep(z, dz));
      for (let j = 0; j < s.length; j++) reach.addProduct(s[j], ds[j], z[j], dz[j]);
    }
  }

  advance(primal: number, dual: number): void {
    this.s.addScaled(primal, this.ds);
    this.z.addScaled(dual, this.dz);
  }

  /** Sets the tail of s to point − x, and returns its length. */
  private place(i: number, x: Float64Array): number {
    const n = x.length;
    let sum = 0;
    for (let j = 0; j < n; j++) sum += (this.s.tails[i * n + j] = this.points.values[i * n + j] - x[j]) ** 2;
    return Math.sqrt(sum);
  }
}
