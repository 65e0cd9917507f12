import type { Scratch } from '../../../kernels/scratch';
import { gramWork } from '../../matrix';
import { evenSample } from '../../random';
import { combine, dot } from '../../vectors';
import type { Algebra } from '../algebra/algebra';
import { createPiece, type Curvature } from '../algebra/curvature';
import { NormalEquations } from '../algebra/normal';
import type { Composite } from '../atoms/atoms';
import { Norms } from '../atoms/norms';
import { Rows } from '../atoms/rows';
import { Mover } from './mover';
import type { Sweep } from './sweeps';

/**
 * A full metric makes a step cost n² in place of n, so it pays where few of many rows move: with kinks, few variables,
 * and this many rows for each. A smooth row moves at every visit, and counts against it.
 */
const WHITEN = { variables: 200, rowsPerVariable: 50, perSmoothRow: 20 };
/** This share of its diagonal makes a singular H invertible, and stays above the pivots that a factor distrusts. */
const RIDGE = 1e-11;
/** The work that the Gram matrix of a full metric may take. Beyond it, rows are sampled. */
const GRAM_WORK = 3e7;

/** Whether steps should be taken as if the columns were orthonormal, and not only of one size. */
export function whitens({ atoms, fixed }: Composite): boolean {
  const n = fixed.length;
  let [kinked, others] = [0, 0];
  for (const group of atoms) {
    if (!(group instanceof Rows) || group.data.blocks) return false;
    if (group.kinked) kinked += group.size;
    else if (!group.separable) others += group.size;
  }
  return n <= WHITEN.variables && kinked >= WHITEN.rowsPerVariable * n + WHITEN.perSmoothRow * others;
}

/**
 * Sets the mover's metric to the inverse of the objective's average curvature H, or of its diagonal, which frees the
 * steps from all units. Returns the mean leverage: curvature · aᵀMa over the atoms that join variables.
 */
export function chooseMetric(algebra: Algebra, mover: Mover, { fixed, atoms }: Composite, sweeps: Sweep[]): number {
  const n = fixed.length;
  return algebra.withScratch((own) => {
    const curvature: Curvature = { diagonal: own.f64(n), pieces: [], fixed };
    const ofData = own.f64(n);
    let count = 0;
    for (const { group, typical, count: size } of sweeps) {
      if (typical === Infinity) continue;
      if (!group.separable) count += size;
      if (group instanceof Norms) combine(ofData, ofData, 1 / typical, group.totalWeights);
      if (!(group instanceof Rows)) continue;
      const piece = createPiece(own, group.data.matrix);
      const { weights, changes: curvatures } = piece;
      group.meanCurvatures(typical, curvatures);
      const rows = Math.ceil(group.size / Math.max(1, mover.full ? gramWork(piece.matrix) / GRAM_WORK : 1));
      for (const row of evenSample(group.size, rows)) weights[row] = (curvatures[row] * group.size) / rows;
      algebra.addSquares(piece.matrix, weights, group.separable ? curvature.diagonal : ofData);
      if (!group.separable) curvature.pieces.push(piece);
    }

    const diagonal = ofData.map((entry, j) => entry + curvature.diagonal[j]);
    const mean = diagonal.reduce((sum, entry) => sum + entry, 0) / diagonal.filter(Boolean).length || 1;
    // A norm of all the variables has an exact step only where the metric treats them alike.
    const round = atoms.some((group) => group.absorb && !group.absorbing);
    const inverses = diagonal.map((entry, j) => (fixed[j] ? 0 : 1 / ((round ? 0 : entry) || mean)));
    if (!mover.full) mover.metric.set(inverses);
    else {
      inverses.forEach((inverse, j) => (curvature.diagonal[j] += inverse && (diagonal[j] ? RIDGE : 1) / inverse));
      invert(algebra, own, curvature, mover.metric);
    }
    return dot(ofData, inverses) / count || 1;
  });
}

function invert(algebra: Algebra, scratch: Scratch, curvature: Curvature, out: Float64Array): void {
  const n = curvature.fixed.length;
  const normal = new NormalEquations(algebra, scratch, curvature);
  normal.factor();
  const unit = scratch.f64(n);
  for (let j = 0; j < n; j++) {
    unit.fill(0)[j] = 1;
    normal.solve(unit, out.subarray(j * n, (j + 1) * n));
  }
  normal.dispose();
}
