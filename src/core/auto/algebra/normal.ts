import type { Scratch } from '../../../kernels/scratch';
import { entriesOf, gramWork } from '../../matrix';
import { combine, dot, rescale } from '../../vectors';
import type { Algebra } from './algebra';
import { Cholesky } from './cholesky';
import { respond, splitBlocks, type Curvature } from './curvature';

/** How many columns are factored: at first, in under 0.1 s, and when conjugate gradients need more help, in 290 MB. */
export const DENSE_COLUMNS = { first: 1500, most: 6000 };
/** A Gram matrix squares the condition number: smaller pivots are measured again, on the rows themselves. */
const TRUSTED_PIVOT = 1e-11;
/** With no smaller pivot, a solve needs no refinement. */
const ACCURATE_PIVOT = 1e-6;
/** A combination of columns with less than this of their squared size is 0 but for rounding. */
const DEPENDENT = 1e-28;
/** Conjugate gradients stop at five digits of the step, which is all that a Newton step uses. More steps cost a factor. */
const GRADIENTS = { gain: 1e-10, steps: 500 };
/** Where the rows give a column less than this share of its own curvature, its diagonal is preconditioner enough. */
const WORTH_FACTORING = 0.01;
/**
 * Small pivots are measured again while that costs at most a fixed work and some factorisations: more the first time,
 * which finds the dependent columns for good. One takes about three products, and at most six.
 */
const RESCUE = { first: { work: 2e9, factors: 20 }, later: { work: 2e7, factors: 2 }, products: 3, most: 6 };

/**
 * Solves H·x = b for a curvature H that may be singular. The columns in which the rows outweigh the diagonal most are
 * factored. Where those are not all, the factor is a preconditioner for conjugate gradients.
 */
export class NormalEquations {
  /** The diagonal of H; 0 for a variable that is left out. */
  readonly diagonal: Float64Array;
  /** Whether a solve is good to many digits. */
  accurate = false;
  private cholesky!: Cholesky;
  private factorScratch: Scratch;
  private capacity = DENSE_COLUMNS.first;
  private complete = false;
  private factorisations = 0;
  /** Columns that the first factorisation found to be combinations of others. */
  private readonly dependent: Uint8Array;
  /** Directions that the factor lacks, with vᵀHv = 1 and conjugate to all others. */
  private rescued: Float64Array[] = [];
  private readonly moves: Float64Array[];
  private readonly pivots: Uint32Array[];
  private readonly work: Float64Array[];

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly curvature: Curvature,
  ) {
    const n = curvature.diagonal.length;
    this.diagonal = scratch.f64(n);
    this.dependent = new Uint8Array(n);
    this.moves = curvature.pieces.map(({ matrix }) => scratch.f64(matrix.rows));
    this.pivots = curvature.pieces.map(({ blocks }) => scratch.u32(blocks ? blocks.length - 1 : 0));
    this.work = Array.from({ length: 4 }, () => scratch.f64(n));
    this.factorScratch = algebra.scratch();
  }

  dispose(): void {
    this.algebra.release(this.factorScratch);
  }

  factor(): void {
    const { algebra, curvature, diagonal } = this;
    const own = curvature.pieces.map((piece, p) => {
      if (piece.blocks) splitBlocks(piece, piece.blocks, this.moves[p], this.pivots[p]);
      return piece.blocks ? this.moves[p] : piece.weights;
    });
    diagonal.fill(0);
    curvature.pieces.forEach(({ matrix }, p) => algebra.addSquares(matrix, own[p], diagonal));
    const columns = this.chooseColumns();
    if (!(this.cholesky?.capacity >= columns.length)) {
      this.factorScratch.release();
      this.cholesky = new Cholesky(algebra, this.factorScratch, diagonal.length, columns.length);
    }
    const { cholesky } = this;
    cholesky.begin(columns, curvature.diagonal);
    curvature.pieces.forEach(({ matrix, weights, blocks }, p) => {
      cholesky.add(matrix, own[p]);
      if (blocks && matrix.kind === 'sparse') cholesky.addBlockCoupling(matrix, weights, blocks, this.pivots[p]);
    });
    cholesky.factor(diagonal);
    this.accurate = this.complete && cholesky.pivotsAbove(ACCURATE_PIVOT) === columns.length;
    this.rescueSmallPivots();
    this.factorisations++;
  }

  /** `out` must not be `rhs`. */
  solve(rhs: Float64Array, out: Float64Array): void {
    if (this.complete) this.precondition(rhs, out);
    else this.conjugateGradients(rhs, out);
  }

  /** Takes the rows' part of the diagonal, and completes it. */
  private chooseColumns(): number[] {
    const { curvature, diagonal, dependent } = this;
    let columns: number[] = [];
    // A column with no curvature of its own comes first, by a large but finite share.
    const shares = new Float64Array(diagonal.length);
    for (let j = 0; j < diagonal.length; j++) {
      const ofRows = diagonal[j];
      diagonal[j] = curvature.fixed[j] || dependent[j] ? 0 : ofRows + curvature.diagonal[j];
      if (!(ofRows > 0 && diagonal[j] > 0)) continue;
      columns.push(j);
      shares[j] = ofRows / (curvature.diagonal[j] + 1e-30 * ofRows);
    }
    this.complete = columns.length <= this.capacity;
    if (this.complete) return columns;
    columns = columns.filter((j) => shares[j] > WORTH_FACTORING).sort((a, b) => shares[b] - shares[a]);
    return columns.slice(0, this.capacity).sort((a, b) => a - b);
  }

  private rescueSmallPivots(): void {
    const { cholesky, curvature } = this;
    this.rescued = [];
    const trusted = cholesky.pivotsAbove(TRUSTED_PIVOT);
    let [factorWork, productWork] = [cholesky.size ** 3 / 6, cholesky.size ** 2];
    for (const { matrix } of curvature.pieces) {
      factorWork += gramWork(matrix, cholesky.size);
      productWork += 2 * entriesOf(matrix);
    }
    productWork += 8 * (cholesky.size - trusted) * this.diagonal.length;
    const { work, factors } = this.factorisations === 0 ? RESCUE.first : RESCUE.later;
    if (!this.complete || RESCUE.products * (cholesky.size - trusted) * productWork > work + factors * factorWork)
      return;
    cholesky.rank = trusted;
    for (let k = trusted; k < cholesky.size; k++) {
      const column = cholesky.columnAt(k);
      if (!this.rescue(column) && this.factorisations === 0) this.dependent[column] = 1;
    }
  }

  /** Finds what a column adds to the directions that are known, unless that is nothing. */
  private rescue(column: number): boolean {
    const [v, product, known] = this.work;
    v.fill(0);
    v[column] = 1;
    let energy = this.multiply(v, product);
    for (let round = 0, before = Infinity; round < RESCUE.most && (round < 2 || energy < before / 2); round++) {
      this.precondition(product, known);
      this.algebra.addScaled(v, -1, known);
      [before, energy] = [energy, this.multiply(v, product)];
      const size = v.reduce((sum, entry, j) => sum + this.diagonal[j] * entry * entry, 0);
      if (!(energy > DEPENDENT * size)) return false;
    }
    rescale(v, 1 / Math.sqrt(energy));
    this.rescued.push(v.slice());
    return true;
  }

  /** out ← Hv. Returns vᵀHv as a sum of squares, which stays accurate when it is tiny. */
  private multiply(v: Float64Array, out: Float64Array): number {
    const { algebra, curvature } = this;
    for (let j = 0; j < v.length; j++) out[j] = curvature.diagonal[j] * v[j];
    let energy = dot(v, out);
    curvature.pieces.forEach((piece, p) => {
      algebra.multiply(piece.matrix, v, this.moves[p]);
      energy += respond(piece, this.moves[p]);
      algebra.addTransposed(piece.matrix, this.moves[p], out);
    });
    return energy;
  }

  private precondition(rhs: Float64Array, out: Float64Array): void {
    const { diagonal } = this;
    for (let j = 0; j < out.length; j++) out[j] = diagonal[j] > 0 ? rhs[j] / diagonal[j] : 0;
    this.cholesky.solve(rhs, out);
    for (const v of this.rescued) combine(out, out, dot(v, rhs), v);
  }

  private conjugateGradients(rhs: Float64Array, out: Float64Array): void {
    const [residual, smoothed, direction, product] = this.work;
    out.fill(0);
    residual.set(rhs);
    this.precondition(residual, direction);
    let size = dot(residual, direction);
    const goal = GRADIENTS.gain * size;
    let steps = 0;
    for (; size > goal && steps < GRADIENTS.steps; steps++) {
      const energy = this.multiply(direction, product);
      if (!(energy > 0)) break;
      this.algebra.addScaled(out, size / energy, direction);
      this.algebra.addScaled(residual, -size / energy, product);
      this.precondition(residual, smoothed);
      const next = dot(residual, smoothed);
      combine(direction, smoothed, next / size, direction);
      size = next;
    }
    if (steps === GRADIENTS.steps) this.capacity = Math.min(DENSE_COLUMNS.most, 2 * this.cholesky.size + 1);
  }
}
