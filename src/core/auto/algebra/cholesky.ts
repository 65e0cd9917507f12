import type { Scratch } from '../../../kernels/scratch';
import { denseMatrix, gramWork, type DenseMatrix, type Matrix, type SparseMatrix } from '../../matrix';
import { partsForWork, type Algebra } from './algebra';

/** Below this, a pivot of a matrix with a unit diagonal is rounding. */
const LEAST_PIVOT = 1e-14;
/** Multiplications between two looks at the clock. */
const WORK_PER_CALL = 1e9;
/** Above this size, a Gram matrix for each part costs more than a second thread gains. */
const LARGEST_SHARED = 600;
/** Each part has a Gram matrix of its own, to be cleared and added. */
const MOST_COPIES = 4;
/** The tiled product makes about so many multiplications in the time that a pass takes for an entry. */
const PRODUCTS_PER_ENTRY = 8;

/** The Gram matrix of some columns, scaled to a unit diagonal, and its pivoted Cholesky factor. */
export class Cholesky {
  size = 0;
  /** Of a row of `gram`. */
  private width = 0;
  /** How many pivots are used. */
  rank = 0;
  private readonly gram: Float64Array;
  private readonly chosen: Int32Array;
  private readonly places: Int32Array;
  private readonly order: Int32Array;
  private readonly scales: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    columns: number,
    readonly capacity: number,
  ) {
    this.gram = scratch.f64(algebra.kernel.gramSpace(capacity));
    this.places = scratch.i32(columns);
    [this.chosen, this.order] = [scratch.i32(capacity), scratch.i32(capacity)];
    [this.scales, this.work] = [scratch.f64(capacity), scratch.f64(capacity)];
  }

  /** Starts from a diagonal matrix, on a rising list of columns. */
  begin(columns: number[], diagonal: Float64Array): void {
    this.size = columns.length;
    const width = (this.width = this.algebra.kernel.widthOf(this.size));
    this.gram.fill(0, 0, this.algebra.kernel.gramSpace(this.size));
    this.chosen.set(columns);
    this.places.fill(-1);
    columns.forEach((column, place) => {
      this.places[column] = place;
      this.gram[place * (width + 1)] = diagonal[column];
    });
  }

  has(column: number): boolean {
    return this.places[column] >= 0;
  }

  /** Adds AᵀWA. */
  add(matrix: Matrix, weights: Float64Array): void {
    const { algebra, size, gram } = this;
    const work = gramWork(matrix, size);
    const parts = size > LARGEST_SHARED ? 1 : Math.min(MOST_COPIES, partsForWork(work / PRODUCTS_PER_ENTRY));
    const calls = Math.ceil(work / WORK_PER_CALL) || 1;
    const space = algebra.kernel.gramSpace(size);
    algebra.withScratch((scratch) => {
      const out = parts > 1 ? scratch.f64(parts * space) : gram;
      const args = [weights.byteOffset, this.chosen.byteOffset, this.places.byteOffset, size] as const;
      for (let call = 0; call < calls; call++) {
        const [from, to] = [call, call + 1].map((edge) => Math.floor((edge * matrix.rows) / calls));
        algebra.run('addGram', parts, parts, algebra.describe(matrix), from, to, ...args, out.byteOffset);
      }
      const sum = gram.subarray(0, this.width * size);
      if (parts > 1) for (let part = 0; part < parts; part++) algebra.addScaled(sum, 1, out.subarray(part * space));
    });
  }

  addBlockCoupling(matrix: SparseMatrix, weights: Float64Array, blocks: Uint32Array, pivots: Uint32Array): void {
    const { algebra, size, gram, places } = this;
    const arrays = [blocks.byteOffset, pivots.byteOffset, weights.byteOffset, places.byteOffset] as const;
    algebra.kernel.addBlockCoupling(algebra.describe(matrix), pivots.length, ...arrays, size, gram.byteOffset);
  }

  /** `diagonal` is that of the matrix before anything cancelled in it, and positive on the chosen columns. */
  factor(diagonal: Float64Array): void {
    const { algebra, size, gram, order, scales } = this;
    for (let place = 0; place < size; place++) {
      scales[place] = 1 / Math.sqrt(diagonal[this.chosen[place]]);
      order[place] = place;
    }
    algebra.kernel.scaleGram(gram.byteOffset, size, scales.byteOffset);
    this.rank = 0;
    for (let first = 0; first < size && this.rank === first; first += algebra.kernel.panelDepth()) {
      algebra.poll();
      this.rank = algebra.kernel.factorPanel(gram.byteOffset, size, first, order.byteOffset, LEAST_PIVOT);
    }
  }

  /** How many of the leading pivots are above a level. */
  pivotsAbove(level: number): number {
    const step = this.width + 1;
    let count = 0;
    while (count < this.rank && this.gram[count * step] ** 2 > level) count++;
    return count;
  }

  /** The column of the k-th pivot. */
  columnAt(k: number): number {
    return this.chosen[this.order[k]];
  }

  /** The rows of a matrix with this Gram matrix, in the order and the units of all columns. */
  factorRows(scratch: Scratch): DenseMatrix {
    const { size, rank, gram, order, scales } = this;
    const n = this.places.length;
    const values = scratch.f64(rank * n);
    for (let k = 0; k < rank; k++) {
      for (let l = k; l < size; l++) values[k * n + this.columnAt(l)] = gram[k * this.width + l] / scales[order[l]];
    }
    return denseMatrix(rank, n, values);
  }

  /** Solves on the chosen columns, with 0 for those past the rank. Other entries of `out` are left as they are. */
  solve(rhs: Float64Array, out: Float64Array): void {
    const { size, rank, order, chosen, scales, work } = this;
    for (let k = 0; k < rank; k++) work[k] = rhs[chosen[order[k]]] * scales[order[k]];
    this.algebra.kernel.solveFactored(this.gram.byteOffset, size, rank, work.byteOffset);
    for (let k = 0; k < size; k++) out[chosen[order[k]]] = k < rank ? work[k] * scales[order[k]] : 0;
  }
}
