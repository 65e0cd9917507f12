import type { Scratch } from '../../../kernels/scratch';
import { dot } from '../../vectors';
import type { Algebra } from '../algebra/algebra';
import { createPiece, type Curvature } from '../algebra/curvature';
import { gramWork, spreadRows } from '../algebra/matrices';
import { NormalEquations } from '../algebra/normal';
import { Ball } from '../atoms/ball';
import type { Model } from '../atoms/model';
import { Points } from '../atoms/points';
import { Rows } from '../atoms/rows';
import type { Sweep } from './sweeps';

/** A full metric pays where few of many rows move: it needs kinks, few variables, and this many rows for each. */
const WHITEN = { variables: 200, rowsPerVariable: 50 };
/** The work that the Gram matrix of a full metric may take. Beyond it, rows are sampled. */
const GRAM_WORK = 3e7;

/** Whether steps should be taken as if the columns were orthonormal, and not only of one size. */
export function whitens({ atoms, fixed }: Model): boolean {
  const n = fixed.length;
  let [kinked, others] = [0, 0];
  for (const group of atoms) {
    if (!(group instanceof Rows) || group.data.blocks) return false;
    if (group.data.kinked) kinked += group.size;
    else if (!group.separable) others += group.size;
  }
  return n <= WHITEN.variables && kinked >= WHITEN.rowsPerVariable * n + 20 * others;
}

/** The inverse M of the objective's average curvature H, or of its diagonal. It frees the steps from all units. */
export class Metric {
  /** n numbers, or if `full` n × n and a few that the kernel may read past them. */
  readonly values: Float64Array;
  readonly full: boolean;
  /** Σ curvature · aᵀMa over the atoms that join variables, divided by their number. */
  readonly leverage: number;

  constructor(algebra: Algebra, scratch: Scratch, model: Model, sweeps: Sweep[]) {
    const { fixed, atoms } = model;
    const n = fixed.length;
    this.full = whitens(model);
    this.values = scratch.f64(this.full ? n * n + 7 : n);
    this.leverage = algebra.withScratch((own) => {
      const curvature: Curvature = { diagonal: own.f64(n), pieces: [], fixed };
      const ofData = own.f64(n);
      let count = 0;
      for (const { group, bend, count: size } of sweeps) {
        if (group instanceof Points) ofData.forEach((sum, j) => (ofData[j] = sum + bend * group.totalWeight));
        if (!group.separable && bend > 0) count += size;
        if (!(group instanceof Rows) || bend === 0) continue;
        const piece = createPiece(own, group.data.matrix);
        const rows = Math.ceil(group.size / Math.max(1, this.full ? gramWork(piece.matrix) / GRAM_WORK : 1));
        for (const row of spreadRows(rows, group.size))
          piece.weights[row] += (group.curvatureAt(row, bend) * group.size) / rows;
        algebra.addSquares(piece.matrix, piece.weights, group.separable ? curvature.diagonal : ofData);
        if (!group.separable) curvature.pieces.push(piece);
      }
      const diagonal = ofData.map((entry, j) => entry + curvature.diagonal[j]);
      const mean = diagonal.reduce((sum, entry) => sum + entry, 0) / diagonal.filter(Boolean).length || 1;
      const round = atoms.some((group) => group instanceof Points || group instanceof Ball);
      const inverses = diagonal.map((entry, j) => (fixed[j] ? 0 : 1 / ((round ? 0 : entry) || mean)));
      if (!this.full) this.values.set(inverses);
      else {
        inverses.forEach((inverse, j) => (curvature.diagonal[j] += inverse && (diagonal[j] ? 1e-11 : 1) / inverse));
        this.invert(algebra, own, curvature);
      }
      return dot(ofData, inverses) / count || 1;
    });
  }

  /** out ← M·v */
  apply(v: Float64Array, out: Float64Array): void {
    const { values, full } = this;
    const n = v.length;
    for (let j = 0; j < n; j++) out[j] = full ? dot(values.subarray(j * n, (j + 1) * n), v) : values[j] * v[j];
  }

  private invert(algebra: Algebra, scratch: Scratch, curvature: Curvature): void {
    const n = curvature.fixed.length;
    const normal = new NormalEquations(algebra, scratch, curvature);
    normal.factor();
    const unit = scratch.f64(n);
    for (let j = 0; j < n; j++) {
      unit.fill(0)[j] = 1;
      normal.solve(unit, this.values.subarray(j * n, (j + 1) * n));
    }
    normal.dispose();
  }
}
