import type { Scratch } from '../../../kernels/scratch';
import { forEachEntry } from '../../matrix';
import { createPiece, type Piece } from '../algebra/curvature';
import { LossTable } from '../atoms/table';
import type { Barrier, RatioTest } from './barrier';

/** Newton's method on the shift of a block converges from below, and a start needs only a digit or two. */
const SHIFT_STEPS = 4;

/**
 * A row's slope y lies `below` above its lower end and `above` under its upper end; an end that is missing is infinitely
 * far. The ends have the multipliers `under` and `over`, and at the solution residual − h′(y) = over − under.
 */
export class RowsBarrier implements Barrier {
  readonly slopes: Float64Array;
  readonly pairs: number;
  readonly curved: boolean;
  readonly constrains: boolean;
  readonly piece?: Piece;
  private readonly own: Piece;
  private readonly residuals: Float64Array;
  private readonly below: Float64Array;
  private readonly above: Float64Array;
  private readonly under: Float64Array;
  private readonly over: Float64Array;
  /** Between `aim` and `follow`, these hold the multipliers that are aimed at. */
  private readonly underChanges: Float64Array;
  private readonly overChanges: Float64Array;

  constructor(
    private readonly rows: LossTable,
    scratch: Scratch,
  ) {
    const { lower, upper, smoothing, steep, role } = rows;
    const { matrix, blocks, separable } = rows.data;
    [this.slopes, this.residuals, this.below, this.above, this.under, this.over, this.underChanges, this.overChanges] =
      Array.from({ length: 8 }, () => scratch.f64(rows.size));
    this.below.fill(Infinity);
    this.above.fill(Infinity);
    this.own = createPiece(scratch, matrix, { blocks: blocks?.starts, exact: role === 'equation' });
    if (!separable) this.piece = this.own;
    this.pairs = 0;
    for (let i = 0; i < rows.size; i++) {
      if (lower[i] < upper[i]) this.pairs += Number(lower[i] > -Infinity) + Number(upper[i] < Infinity);
    }
    this.curved = steep || smoothing.some((entry) => entry > 0);
    this.constrains = role !== 'loss' && !blocks;
  }

  excess(x: Float64Array): number {
    const { rows, residuals } = this;
    const { blocks } = rows.data;
    if (this.constrains) return 0;
    rows.reducedResiduals(x, residuals);
    let sum = 0;
    if (!blocks) {
      rows.valuesAt(residuals, residuals);
      for (let i = 0; i < rows.size; i++) sum += residuals[i];
    } else {
      this.eachBlock((first, end) => {
        for (let i = first; i < end; i++) sum += (blocks.weight * residuals[i]) / (end - first);
      });
    }
    return sum;
  }

  start(x: Float64Array, mu: number, stiffness: Float64Array): void {
    const { role } = this.rows;
    const { blocks } = this.rows.data;
    this.rows.reducedResiduals(x, this.residuals);
    if (blocks) this.startChoices(mu, blocks.weight);
    else if (role === 'loss') this.startLosses(mu);
    else if (role === 'inequality') this.startInequalities(mu, stiffness);
    for (let i = 0; i < this.slopes.length; i++) {
      this.under[i] = mu / this.below[i];
      this.over[i] = mu / this.above[i];
    }
  }

  linearise(x: Float64Array, diagonal: Float64Array): void {
    const { rows, slopes, residuals, below, above, under, over } = this;
    const { matrix, weights } = this.own;
    rows.residuals(x, residuals);
    const arrays = [slopes.byteOffset, below.byteOffset, above.byteOffset, residuals.byteOffset] as const;
    if (this.curved) rows.algebra.kernel.lineariseRows(rows.record, ...arrays, weights.byteOffset);
    else weights.fill(0);
    for (let i = 0; i < slopes.length; i++) {
      const inverse = weights[i] + under[i] / below[i] + over[i] / above[i];
      weights[i] = inverse > 0 ? 1 / inverse : 0;
    }
    if (!this.piece) rows.algebra.addSquares(matrix, weights, diagonal);
  }

  addGradient(gradient: Float64Array): void {
    this.rows.algebra.addTransposed(this.own.matrix, this.slopes, gradient);
  }

  aim(mu: number, correction: number, gradient: Float64Array): void {
    const { residuals, below, above, underChanges, overChanges } = this;
    const { matrix, weights, offsets, changes } = this.own;
    for (let i = 0; i < offsets.length; i++) {
      underChanges[i] = (mu - correction * underChanges[i] * changes[i]) / below[i];
      overChanges[i] = (mu + correction * overChanges[i] * changes[i]) / above[i];
      offsets[i] = residuals[i] + underChanges[i] - overChanges[i];
    }
    if (this.piece) return;
    for (let i = 0; i < offsets.length; i++) changes[i] = weights[i] * offsets[i];
    this.rows.algebra.addTransposed(matrix, changes, gradient);
  }

  follow(dx: Float64Array, ratios: RatioTest): void {
    const { below, above, under, over, underChanges, overChanges } = this;
    const { matrix, weights, offsets, changes } = this.own;
    if (!this.piece) {
      this.rows.algebra.multiply(matrix, dx, changes);
      for (let i = 0; i < changes.length; i++) changes[i] = weights[i] * (changes[i] + offsets[i]);
    }
    for (let i = 0; i < changes.length; i++) {
      if (below[i] < Infinity) {
        underChanges[i] -= under[i] * (1 + changes[i] / below[i]);
        ratios.addPair(under[i], underChanges[i], below[i], changes[i]);
      }
      if (above[i] < Infinity) {
        overChanges[i] -= over[i] * (1 - changes[i] / above[i]);
        ratios.addPair(over[i], overChanges[i], above[i], -changes[i]);
      }
    }
  }

  advance(primal: number, dual: number): void {
    const { algebra } = this.rows;
    algebra.addScaled(this.slopes, dual, this.own.changes);
    algebra.addScaled(this.below, dual, this.own.changes);
    algebra.addScaled(this.above, -dual, this.own.changes);
    algebra.addScaled(this.under, primal, this.underChanges);
    algebra.addScaled(this.over, primal, this.overChanges);
  }

  private startLosses(mu: number): void {
    const { rows, slopes, residuals, below, above } = this;
    const { lower, upper, smoothing } = rows;
    if (this.curved) rows.slopesAt(residuals, slopes);
    for (let i = 0; i < slopes.length; i++) {
      const width = upper[i] - lower[i];
      const residual = residuals[i];
      if (width === Infinity && (lower[i] > -Infinity || upper[i] < Infinity)) {
        // No nearer to its one end than 0 is, where the loss is least, or than the central path is at that end.
        const [end, inwards, distances] = lower[i] > -Infinity ? [lower[i], 1, below] : [upper[i], -1, above];
        const central = smoothing[i] > 0 ? Math.sqrt(mu / smoothing[i]) : end === 0 ? mu : 0;
        distances[i] = Math.max(Math.abs(slopes[i] - end), Math.abs(end), central);
        slopes[i] = end + inwards * distances[i];
      }
      if (width === 0 || width === Infinity) continue;
      // The distance to the nearer end on the central path of a loss with a kink. A smooth loss may keep further away.
      const pull = (Math.abs(residual) * width) / (2 * mu);
      let near = width / (1 + pull + Math.sqrt(1 + pull * pull));
      if (this.curved) near = Math.max(near, Math.min(slopes[i] - lower[i], upper[i] - slopes[i]));
      below[i] = residual > 0 ? width - near : near;
      above[i] = residual > 0 ? near : width - near;
      slopes[i] = residual > 0 ? upper[i] - near : lower[i] + near;
    }
  }

  /** A slack starts at no less than the length over which the objective changes by `mu`. */
  private startInequalities(mu: number, stiffness: Float64Array): void {
    const { slopes, residuals } = this;
    const { upper } = this.rows;
    const { matrix, middles } = this.rows.data;
    const lengths = new Float64Array(slopes.length);
    forEachEntry(matrix, (i, j, value) => (lengths[i] += stiffness[j] > 0 ? (mu * value * value) / stiffness[j] : 0));
    const longest = lengths.reduce((a, b) => Math.max(a, b), 0) || 1;
    for (let i = 0; i < slopes.length; i++) lengths[i] = Math.sqrt(lengths[i] || longest);
    if (middles) forEachEntry(matrix, (i, j) => (lengths[i] = Math.min(lengths[i], middles[j])));
    for (let i = 0; i < slopes.length; i++) {
      const sign = upper[i] > 0 ? 1 : -1;
      const room = mu / Math.max(-sign * residuals[i], lengths[i]);
      (sign > 0 ? this.below : this.above)[i] = room;
      slopes[i] = sign * room;
    }
  }

  /** Shares in proportion to 1/(reduced cost + shift), with the shift that puts them on the central path. */
  private startChoices(mu: number, weight: number): void {
    const { slopes, residuals, above } = this;
    this.eachBlock((first, end) => {
      let shift = mu / weight;
      let total = 0;
      for (let round = 0; round < SHIFT_STEPS; round++) {
        let slope = (total = 0);
        for (let i = first; i < end; i++) {
          above[i] = mu / (residuals[i] + shift);
          total += above[i];
          slope += (above[i] * above[i]) / mu;
        }
        shift += (total / slope) * (total / weight - 1);
      }
      for (let i = first; i < end; i++) slopes[i] = -(above[i] *= weight / total);
    });
  }

  private eachBlock(visit: (first: number, end: number) => void): void {
    const starts = this.own.blocks ?? [];
    for (let block = 0; block + 1 < starts.length; block++) visit(starts[block], starts[block + 1]);
  }
}
