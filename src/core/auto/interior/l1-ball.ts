import type { Scratch } from '../../../kernels/scratch';
import { combine } from '../../vectors';
import { createPiece, type Piece } from '../algebra/curvature';
import { denseMatrix } from '../algebra/matrices';
import type { Barrier, Reach } from './barrier';

/**
 * ‖x − centre‖₁ ≤ radius, as tⱼ ≥ xⱼ − cⱼ (pair j), tⱼ ≥ cⱼ − xⱼ (pair n + j) and Σtⱼ ≤ radius (pair 2n). With t
 * eliminated, the curvature is a diagonal and one row.
 */
export class L1BallBarrier implements Barrier {
  readonly slopes: Float64Array;
  readonly pairs: number;
  readonly curved = false;
  readonly constrains = true;
  readonly piece: Piece;
  private readonly slacks: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly slackChanges: Float64Array;
  /** Between `aim` and `follow`, the changes with the slacks held still. */
  private readonly changes: Float64Array;
  /** Multiplier over slack. */
  private readonly ratios: Float64Array;

  constructor(
    scratch: Scratch,
    private readonly centre: Float64Array,
    private readonly radius: number,
  ) {
    const n = centre.length;
    this.pairs = 2 * n + 1;
    this.slopes = scratch.f64(n);
    [this.slacks, this.multipliers, this.slackChanges, this.changes, this.ratios] = Array.from({ length: 5 }, () =>
      scratch.f64(this.pairs),
    );
    this.piece = createPiece(scratch, denseMatrix(1, n, scratch.f64(n)), { turning: true });
  }

  spread(): number {
    return 0;
  }

  start(x: Float64Array, mu: number): void {
    const { centre, slacks, multipliers } = this;
    const n = x.length;
    const room = x.reduce((rest, entry, j) => rest - Math.abs(entry - centre[j]), this.radius) / (n + 1);
    slacks.fill(room);
    x.forEach((entry, j) => (slacks[entry > centre[j] ? n + j : j] += 2 * Math.abs(entry - centre[j])));
    slacks.forEach((slack, k) => (multipliers[k] = mu / slack));
    this.advance(0, 0);
  }

  linearise(_: Float64Array, diagonal: Float64Array): void {
    const { slacks, multipliers, ratios, piece } = this;
    const n = diagonal.length;
    for (let k = 0; k <= 2 * n; k++) ratios[k] = multipliers[k] / slacks[k];
    let compliance = 1 / ratios[2 * n];
    for (let j = 0; j < n; j++) {
      const both = ratios[j] + ratios[n + j];
      diagonal[j] += (4 * ratios[j] * ratios[n + j]) / both;
      piece.matrix.values[j] = (ratios[j] - ratios[n + j]) / both;
      compliance += 1 / both;
    }
    piece.weights[0] = 1 / compliance;
  }

  addGradient(gradient: Float64Array): void {
    combine(gradient, gradient, 1, this.slopes);
  }

  aim(mu: number, correction: number, gradient: Float64Array): void {
    const { slacks, multipliers, slackChanges, changes, ratios, piece } = this;
    const n = gradient.length;
    for (let k = 0; k <= 2 * n; k++) {
      changes[k] = (mu - correction * slackChanges[k] * changes[k]) / slacks[k] - multipliers[k];
    }
    let offset = changes[2 * n] / ratios[2 * n];
    for (let j = 0; j < n; j++) {
      const surplus = this.surplus(j);
      offset += surplus / (ratios[j] + ratios[n + j]);
      gradient[j] += changes[j] - changes[n + j] - piece.matrix.values[j] * surplus;
    }
    piece.offsets[0] = offset;
  }

  follow(dx: Float64Array, reach: Reach): void {
    const { slacks, multipliers, slackChanges, changes, ratios } = this;
    const n = dx.length;
    const [total] = this.piece.changes;
    for (let j = 0; j < n; j++) {
      const rest = this.surplus(j) - total;
      const both = ratios[j] + ratios[n + j];
      slackChanges[j] = (rest - 2 * ratios[n + j] * dx[j]) / both;
      slackChanges[n + j] = (rest + 2 * ratios[j] * dx[j]) / both;
    }
    slackChanges[2 * n] = (changes[2 * n] - total) / ratios[2 * n];
    for (let k = 0; k <= 2 * n; k++) {
      changes[k] -= ratios[k] * slackChanges[k];
      reach.addPair(slacks[k], slackChanges[k], multipliers[k], changes[k]);
    }
  }

  advance(primal: number, dual: number): void {
    const { slopes, slacks, multipliers } = this;
    combine(slacks, slacks, primal, this.slackChanges);
    combine(multipliers, multipliers, dual, this.changes);
    for (let j = 0; j < slopes.length; j++) slopes[j] = multipliers[j] - multipliers[slopes.length + j];
  }

  /** By how much the two multipliers of tⱼ would exceed that of the sum, which they must equal. */
  private surplus(j: number): number {
    const { multipliers, changes } = this;
    const n = this.slopes.length;
    return changes[j] + changes[n + j] + (multipliers[j] + multipliers[n + j] - multipliers[2 * n]);
  }
}
