import type { Piece } from '../algebra/curvature';

/**
 * What a Newton direction does to the pairs of a primal slack and a dual slack, whose products add up to the gap. With
 * the step lengths p and d, the gap becomes gap + p·byPrimal + d·byDual + p·d·byBoth.
 */
export class RatioTest {
  /** The inverses of the longest steps that keep all slacks positive. */
  primal = 0;
  dual = 0;
  gap = 0;
  byPrimal = 0;
  byDual = 0;
  byBoth = 0;

  addPair(primal: number, primalChange: number, dual: number, dualChange: number): void {
    if (-primalChange > this.primal * primal) this.primal = -primalChange / primal;
    if (-dualChange > this.dual * dual) this.dual = -dualChange / dual;
    this.addProduct(primal, primalChange, dual, dualChange);
  }

  addProduct(primal: number, primalChange: number, dual: number, dualChange: number): void {
    this.gap += primal * dual;
    this.byPrimal += primalChange * dual;
    this.byDual += primal * dualChange;
    this.byBoth += primalChange * dualChange;
  }

  gapAfter(primal: number, dual: number): number {
    return this.gap + primal * this.byPrimal + dual * this.byDual + primal * dual * this.byBoth;
  }
}

/** The state of some atoms in the interior-point method. Their slopes answer a move dx linearly. */
export interface Barrier {
  readonly slopes: Float64Array;
  readonly pairs: number;
  /** Whether x and the slopes must take steps of one length. */
  readonly curved: boolean;
  /** Such atoms start last, when the others have set the scale of each variable. */
  readonly constrains: boolean;
  readonly piece?: Piece;

  /** A generous measure of how much of the objective these atoms could give up from x. */
  excess(x: Float64Array): number;
  /** Gives each pair a product near `mu`. `stiffness` is the diagonal of the objective's curvature. */
  start(x: Float64Array, mu: number, stiffness: Float64Array): void;
  /** Sets the piece's weights, and adds to the curvature's diagonal. */
  linearise(x: Float64Array, diagonal: Float64Array): void;
  /** Adds Aᵀy. */
  addGradient(gradient: Float64Array): void;
  /**
   * Aims at products of `mu`, less `correction` times the products of the last direction's changes. Sets the piece's
   * offsets, and adds to the gradient what else the slopes would change by with dx = 0.
   */
  aim(mu: number, correction: number, gradient: Float64Array): void;
  /** Completes the direction from dx and the piece's changes. */
  follow(dx: Float64Array, ratios: RatioTest): void;
  advance(primal: number, dual: number): void;
}
