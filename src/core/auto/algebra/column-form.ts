import type { Scratch } from '../../../kernels/scratch';
import { forEachEntry } from '../../matrix';
import { combine, dot, rescale } from '../../vectors';
import type { Algebra } from './algebra';
import { respond, type Curvature, type NewtonSystem, type Piece } from './curvature';
import { NormalEquations } from './normal';

/** Iterative refinement stops sooner, once it gains nothing or has gained nine digits of the step's energy. */
const REFINEMENT = { rounds: 3, gain: 1e-9 };
/** What Gram-Schmidt leaves of an equation that the earlier ones imply is rounding, of at most this share. */
const IMPLIED = 1e-14;

/** A combination of equations, and the move H⁻¹·normal that it causes. The combinations are orthonormal under H⁻¹. */
interface Equation {
  shares: Float64Array;
  normal: Float64Array;
  move: Float64Array;
}

/** The Newton system as normal equations in the variables. */
export class ColumnForm implements NewtonSystem {
  private readonly normal: NormalEquations;
  /** A problem has at most one piece of equations. */
  private readonly exact: Piece | undefined;
  private equations: Equation[] = [];
  private readonly moves: Float64Array[];
  private readonly rhs: Float64Array;
  private readonly step: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly curvature: Curvature,
  ) {
    this.normal = new NormalEquations(algebra, scratch, curvature);
    this.exact = curvature.pieces.find((piece) => piece.exact);
    this.moves = curvature.pieces.map(({ matrix }) => scratch.f64(matrix.rows));
    [this.rhs, this.step] = [scratch.f64(curvature.fixed.length), scratch.f64(curvature.fixed.length)];
  }

  dispose(): void {
    this.normal.dispose();
  }

  factor(): void {
    if (this.exact) this.weighEquations(this.exact);
    this.normal.factor();
    if (this.exact) this.orthogonalise(this.exact);
  }

  solve(gradient: Float64Array, dx: Float64Array): void {
    const { algebra, curvature, rhs, step } = this;
    dx.fill(0);
    for (const piece of curvature.pieces) {
      piece.changes.set(piece.offsets);
      respond(piece, piece.changes);
    }
    for (let round = 0, before = Infinity; round <= (this.normal.accurate ? 0 : REFINEMENT.rounds); round++) {
      for (let j = 0; j < rhs.length; j++) rhs[j] = gradient[j] + curvature.diagonal[j] * dx[j];
      for (const { matrix, changes } of curvature.pieces) algebra.addTransposed(matrix, changes, rhs);
      rescale(rhs, -1);
      this.normal.solve(rhs, step);
      const size = Math.abs(dot(rhs, step));
      if (round > 0 && !(size < before)) return;
      if (this.exact) this.meetEquations(this.exact, dx);
      algebra.addScaled(dx, 1, step);
      curvature.pieces.forEach((piece, p) => {
        algebra.multiply(piece.matrix, step, this.moves[p]);
        respond(piece, this.moves[p]);
        algebra.addScaled(piece.changes, 1, this.moves[p]);
      });
      if (round > 0 && size < REFINEMENT.gain * before) return;
      before = size;
    }
  }

  /** Finite weights, like those of the other rows, make H regular on the equations without spoiling it. */
  private weighEquations({ matrix, weights }: Piece): void {
    const { algebra, curvature, rhs: diagonal } = this;
    diagonal.set(curvature.diagonal);
    for (const piece of curvature.pieces) if (!piece.exact) algebra.addSquares(piece.matrix, piece.weights, diagonal);
    weights.fill(0);
    forEachEntry(matrix, (i, j, value) => (weights[i] += diagonal[j] > 0 ? (value * value) / diagonal[j] : 0));
    for (let i = 0; i < weights.length; i++) weights[i] = weights[i] > 0 ? 1 / weights[i] : 1;
  }

  private orthogonalise({ matrix }: Piece): void {
    const { rhs, step } = this;
    const shares = this.moves[this.curvature.pieces.findIndex((piece) => piece.exact)];
    this.equations = [];
    for (let i = 0; i < matrix.rows; i++) {
      shares.fill(0)[i] = 1;
      this.algebra.addTransposed(matrix, shares, rhs.fill(0));
      let known = 0;
      for (const other of [...this.equations, ...this.equations]) {
        const overlap = dot(other.move, rhs);
        known += Math.abs(overlap);
        combine(rhs, rhs, -overlap, other.normal);
        combine(shares, shares, -overlap, other.shares);
      }
      this.normal.solve(rhs, step);
      const size = Math.sqrt(dot(rhs, step));
      if (!(size > IMPLIED * known)) continue;
      for (const vector of [shares, rhs, step]) rescale(vector, 1 / size);
      this.equations.push({ shares: shares.slice(), normal: rhs.slice(), move: step.slice() });
    }
  }

  /** Corrects the step, and the equations' multipliers with it, so that dx + step meets the equations. */
  private meetEquations({ offsets, changes }: Piece, dx: Float64Array): void {
    for (const { shares, normal, move } of this.equations) {
      const excess = dot(normal, dx) + dot(normal, this.step) + dot(shares, offsets);
      combine(this.step, this.step, -excess, move);
      combine(changes, changes, excess, shares);
    }
  }
}
