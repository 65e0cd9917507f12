import type { Scratch } from '../../../kernels/scratch';
import { oneRow } from '../../matrix';
import { normIn, offsetsFrom, variablesOf, type Ball } from '../../sets/set';
import { combine } from '../../vectors';
import { createPiece, type Piece } from '../algebra/curvature';
import type { Barrier, RatioTest } from './barrier';
import { INSIDE_BALL } from './cones';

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
  private readonly variables: number[];
  /** If x started outside: by how much the slack of the sum still exceeds what the t leave of the radius. */
  private infeasibility = 0;
  private readonly slacks: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly slackChanges: Float64Array;
  /** Between `aim` and `follow`, the changes with the slacks held still. */
  private readonly changes: Float64Array;
  /** Multiplier over slack. */
  private readonly ratios: Float64Array;

  constructor(
    scratch: Scratch,
    private readonly ball: Ball,
  ) {
    this.variables = variablesOf(ball);
    const n = this.variables.length;
    this.pairs = 2 * n + 1;
    this.slopes = scratch.f64(n);
    [this.slacks, this.multipliers, this.slackChanges, this.changes, this.ratios] = Array.from({ length: 5 }, () =>
      scratch.f64(this.pairs),
    );
    this.piece = createPiece(scratch, oneRow(scratch, scratch.f64(n), ball.on, ball.center.length), { turning: true });
  }

  excess(): number {
    return 0;
  }

  start(x: Float64Array, mu: number): void {
    const { ball, slacks, multipliers } = this;
    const offsets = offsetsFrom(ball, x);
    const n = offsets.length;
    const length = normIn(ball, offsets);
    this.infeasibility = Math.max(0, length / INSIDE_BALL - ball.radius);
    slacks.fill((ball.radius + this.infeasibility - length) / (n + 1));
    offsets.forEach((offset, j) => (slacks[offset > 0 ? n + j : j] += 2 * Math.abs(offset)));
    slacks.forEach((slack, k) => (multipliers[k] = mu / slack));
    this.advance(0, 0);
  }

  linearise(_: Float64Array, diagonal: Float64Array): void {
    const { slacks, multipliers, ratios, piece } = this;
    const n = this.variables.length;
    for (let k = 0; k <= 2 * n; k++) ratios[k] = multipliers[k] / slacks[k];
    let compliance = 1 / ratios[2 * n];
    for (let j = 0; j < n; j++) {
      const both = ratios[j] + ratios[n + j];
      diagonal[this.variables[j]] += (4 * ratios[j] * ratios[n + j]) / both;
      piece.matrix.values[j] = (ratios[j] - ratios[n + j]) / both;
      compliance += 1 / both;
    }
    piece.weights[0] = 1 / compliance;
  }

  addGradient(gradient: Float64Array): void {
    this.variables.forEach((j, k) => (gradient[j] += this.slopes[k]));
  }

  aim(mu: number, correction: number, gradient: Float64Array): void {
    const { slacks, multipliers, slackChanges, changes, ratios, piece } = this;
    const n = this.variables.length;
    for (let k = 0; k <= 2 * n; k++) {
      changes[k] = (mu - correction * slackChanges[k] * changes[k]) / slacks[k] - multipliers[k];
    }
    let offset = changes[2 * n] / ratios[2 * n] + this.infeasibility;
    for (let j = 0; j < n; j++) {
      const surplus = this.surplus(j);
      offset += surplus / (ratios[j] + ratios[n + j]);
      gradient[this.variables[j]] += changes[j] - changes[n + j] - piece.matrix.values[j] * surplus;
    }
    piece.offsets[0] = offset;
  }

  follow(dx: Float64Array, test: RatioTest): void {
    const { slacks, multipliers, slackChanges, changes, ratios } = this;
    const n = this.variables.length;
    const [total] = this.piece.changes;
    for (let j = 0; j < n; j++) {
      const rest = this.surplus(j) - total;
      const both = ratios[j] + ratios[n + j];
      const move = dx[this.variables[j]];
      slackChanges[j] = (rest - 2 * ratios[n + j] * move) / both;
      slackChanges[n + j] = (rest + 2 * ratios[j] * move) / both;
    }
    slackChanges[2 * n] = (changes[2 * n] - total) / ratios[2 * n];
    for (let k = 0; k <= 2 * n; k++) {
      changes[k] -= ratios[k] * slackChanges[k];
      test.addPair(slacks[k], slackChanges[k], multipliers[k], changes[k]);
    }
  }

  advance(primal: number, dual: number): void {
    const { slopes, slacks, multipliers } = this;
    this.infeasibility *= 1 - primal;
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
