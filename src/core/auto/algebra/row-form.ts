import type { Scratch } from '../../../kernels/scratch';
import { forEachEntry, placeOf, transposeAll } from '../../matrix';
import { dot } from '../../vectors';
import type { Algebra } from './algebra';
import { createPiece, type Curvature, type NewtonSystem, type Piece } from './curvature';
import { NormalEquations } from './normal';

/** Iterative refinement stops sooner, once it gains nothing or has gained nine digits of the step itself. */
const REFINEMENT = { rounds: 4, gain: 1e-18 };
/** A variable with no curvature of its own gets this share of what the rows give it. Refinement takes it off again. */
const LEAST_DIAGONAL = 1e-8;

/** The Newton system as normal equations in the rows' changes, with the matrix W⁻¹ + A·D⁻¹·Aᵀ. */
export class RowForm implements NewtonSystem {
  /** Aᵀ, with the weights D⁻¹. */
  private readonly transposed: Piece;
  /** W⁻¹ of all rows. */
  private readonly compliance: Float64Array;
  private readonly idle: Uint8Array;
  private readonly normal: NormalEquations;
  private readonly changes: Float64Array;
  private readonly rhs: Float64Array;
  private readonly step: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly curvature: Curvature,
  ) {
    const matrices = curvature.pieces.map(({ matrix }) => matrix);
    this.transposed = createPiece(scratch, transposeAll(scratch, matrices, curvature.fixed.length));
    const rows = this.transposed.matrix.columns;
    [this.compliance, this.changes, this.rhs, this.step] = Array.from({ length: 4 }, () => scratch.f64(rows));
    this.idle = new Uint8Array(rows);
    this.normal = new NormalEquations(algebra, scratch, {
      diagonal: this.compliance,
      pieces: [this.transposed],
      fixed: this.idle,
    });
  }

  dispose(): void {
    this.normal.dispose();
  }

  factor(): void {
    const { algebra, curvature, compliance, rhs: diagonal } = this;
    const { matrix, weights: inverses, changes: ofRows } = this.transposed;
    this.eachPiece((piece, first) => {
      if (piece.turning)
        forEachEntry(piece.matrix, (i, j, value) => (matrix.values[placeOf(matrix, j, first + i)] = value));
    });
    this.eachPiece(({ weights, exact }, first) => {
      for (let i = 0; i < weights.length; i++) {
        this.idle[first + i] = Number(!exact && weights[i] === 0);
        compliance[first + i] = exact || weights[i] === 0 ? 0 : 1 / weights[i];
      }
    });
    curvature.diagonal.forEach((entry, j) => (inverses[j] = entry > 0 && !curvature.fixed[j] ? 1 / entry : 0));
    diagonal.set(compliance);
    algebra.addSquares(matrix, inverses, diagonal);
    ofRows.fill(0);
    for (let i = 0; i < diagonal.length; i++) diagonal[i] = diagonal[i] > 0 && !this.idle[i] ? 1 / diagonal[i] : 0;
    this.eachPiece((piece, first) => algebra.addSquares(piece.matrix, diagonal.subarray(first), ofRows));
    for (let j = 0; j < inverses.length; j++) {
      if (curvature.diagonal[j] === 0 && !curvature.fixed[j]) inverses[j] = 1 / (LEAST_DIAGONAL * ofRows[j] || 1);
    }
    this.normal.factor();
  }

  solve(gradient: Float64Array, dx: Float64Array): void {
    const { algebra, curvature, compliance, changes, rhs, step } = this;
    const { matrix, weights: inverses, changes: pull, offsets: trial } = this.transposed;
    const settle = (out: Float64Array): void => {
      algebra.multiply(matrix, changes, pull);
      for (let j = 0; j < dx.length; j++) {
        out[j] = dx[j] - inverses[j] * (gradient[j] + pull[j] + curvature.diagonal[j] * dx[j]);
      }
    };
    dx.fill(0);
    changes.fill(0);
    for (let round = 0, before = Infinity; round <= REFINEMENT.rounds; round++) {
      settle(trial);
      this.eachPiece(({ offsets }, first) => rhs.set(offsets, first));
      for (let i = 0; i < rhs.length; i++) rhs[i] -= compliance[i] * changes[i];
      algebra.addTransposed(matrix, trial, rhs);
      this.normal.solve(rhs, step);
      const size = Math.abs(dot(rhs, step));
      if (round > 0 && !(size < before)) break;
      algebra.addScaled(changes, 1, step);
      // From the step alone, so that the next round sees the rounding of `trial` and mends it.
      algebra.multiply(matrix, step, pull);
      for (let j = 0; j < dx.length; j++) dx[j] = trial[j] - inverses[j] * pull[j];
      if (round > 0 && size < REFINEMENT.gain * before) break;
      before = size;
    }
    this.eachPiece((piece, first) => piece.changes.set(changes.subarray(first, first + piece.changes.length)));
  }

  private eachPiece(visit: (piece: Piece, firstRow: number) => void): void {
    let first = 0;
    for (const piece of this.curvature.pieces) {
      visit(piece, first);
      first += piece.matrix.rows;
    }
  }
}
