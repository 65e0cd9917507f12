import { LOSS_CODES } from '../../../kernels/generated/codes';
import { addressOf, type Address } from '../../../kernels/load';
import type { Scratch } from '../../../kernels/scratch';
import type { Matrix } from '../../matrix';
import type { Algebra } from '../algebra/algebra';

/** weight · Σᵢ weightsᵢ · loss(⟨aᵢ, x⟩), for a loss or a piece of one by its code in the kernels. */
export interface RowData {
  matrix: Matrix;
  targets: Float64Array;
  loss: number;
  parameter?: number;
  weight?: number;
  weights?: Float64Array | null;
  /** Rows are the choices of blocks, in each of which the slopes add up to −`weight`. */
  blocks?: { starts: Uint32Array; weight: number };
  /** For bounds, by variable: a slack that is well inside the set. */
  middles?: Float64Array;
  separable?: boolean;
  term?: number;
}

/**
 * A loss on many rows, which the kernels evaluate a vector at a time. Row i is the greatest y·(⟨a,x⟩ − centreᵢ) − hᵢ(y)
 * for y from lowerᵢ to upperᵢ, with its weight applied. ⟨a,x⟩ − centre is its residual.
 */
export class LossTable {
  readonly size: number;
  readonly record: Address;
  readonly centres: Float64Array;
  /** A row of no weight has the range from 0 to 0. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** h″ where h is quadratic: the μ of Nesterov's smoothing. 0 for a kink, and where h is steep. */
  readonly smoothing: Float64Array;
  /** h′ grows without limit at the ends of the range, so a slope never rests there (Rockafellar, 1970, section 26). */
  readonly steep: boolean;
  /** Whether a slope rests at an end of its range over a whole stretch of residuals. */
  readonly kinked: boolean;
  /** Constraints have no value; `equation`s have no range either. */
  readonly role: 'loss' | 'inequality' | 'equation';

  constructor(
    readonly algebra: Algebra,
    scratch: Scratch,
    readonly data: RowData,
  ) {
    const { kernel } = algebra;
    this.size = data.matrix.rows;
    this.record = scratch.u8(kernel.rowsBytes()).byteOffset;
    [this.centres, this.lower, this.upper, this.smoothing] = Array.from({ length: 4 }, () => scratch.f64(this.size));
    this.tabulate();
    this.steep = Boolean(kernel.isSteep(data.loss));
    const weighted = data.weights?.findIndex((weight) => weight > 0) ?? 0;
    this.kinked = !this.steep && !(this.lower[weighted] === -Infinity && this.upper[weighted] === Infinity);
    this.role = data.loss !== LOSS_CODES.limit.code ? 'loss' : data.parameter ? 'inequality' : 'equation';
  }

  /** To be called again when the targets have changed. */
  tabulate(): void {
    const { loss, parameter = 0, targets, weight = 1, weights } = this.data;
    const [centres, lower, upper, smoothing] = [this.centres, this.lower, this.upper, this.smoothing].map(addressOf);
    const given = [this.size, loss, parameter, targets.byteOffset, weight, addressOf(weights)] as const;
    this.algebra.kernel.tabulateRows(this.record, ...given, centres, lower, upper, smoothing);
  }

  /** out ← Ax − centres */
  residuals(x: Float64Array, out: Float64Array): void {
    this.algebra.multiply(this.data.matrix, x, out);
    this.algebra.addScaled(out, -1, this.centres);
  }

  /** Like `residuals`, but those of choices are measured from the cheapest in their block: their reduced costs. */
  reducedResiduals(x: Float64Array, out: Float64Array): void {
    this.residuals(x, out);
    const starts = this.data.blocks?.starts ?? [];
    for (let block = 0; block + 1 < starts.length; block++) {
      let least = Infinity;
      for (let i = starts[block]; i < starts[block + 1]; i++) if (out[i] < least) least = out[i];
      for (let i = starts[block]; i < starts[block + 1]; i++) out[i] -= least;
    }
  }

  /** `out` may be `residuals`, here and below. */
  valuesAt(residuals: Float64Array, out: Float64Array): void {
    this.algebra.kernel.rowValues(this.record, residuals.byteOffset, out.byteOffset);
  }

  /** A subgradient of each row. */
  slopesAt(residuals: Float64Array, out: Float64Array): void {
    this.algebra.kernel.rowSlopes(this.record, residuals.byteOffset, out.byteOffset);
  }

  /** out ← h(scale · y) */
  conjugatesAt(y: Float64Array, scale: number, out: Float64Array): void {
    this.algebra.kernel.rowConjugates(this.record, y.byteOffset, scale, out.byteOffset);
  }

  /** out ← h″(y), the inverse of the loss's second derivative where it has these slopes. */
  conjugateCurvaturesAt(y: Float64Array, out: Float64Array): void {
    this.algebra.kernel.rowConjugateCurvatures(this.record, y.byteOffset, out.byteOffset);
  }
}
