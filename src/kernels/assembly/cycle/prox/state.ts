import { Penalty } from '../../functions/penalty';
import { Matrix } from '../../linalg/matrix';
import { Vector } from '../../linalg/vector';
import { ConvexSet, Coupling } from '../../set';
import { Term } from '../model';
import { Workspace } from '../workspace';

export const enum AtomKind {
  /** A row of a loss. */
  Row,
  /** The duals of a block's choices are not positive, and add up to minus the term's weight. */
  Choice,
  /** A row of the set's limits. */
  Limit,
}

/** A function of one ⟨a,u⟩, with its dual variable. */
@unmanaged
export class Atom {
  kind: AtomKind;
  matrix: Matrix;
  row: i32;
  /** The atoms that a stage works on are a linked list. */
  next: Atom | null;
  /** Of a row: its loss, or one piece of that. */
  loss: i32;
  weight: f64;
  target: f64;
  /** The size of ⟨a,u⟩ that its data suggest: the target, or 1 where that is a label or a count. */
  place: f64;
  dual: f64;
  /** Where the dual starts. */
  firstDual: f64 = 0;
  lowest: f64;
  highest: f64;
  /** step·‖a‖² */
  stiffness: f64;

  /** The first derivative of its conjugate at `dual`, and the second. */
  argument: f64;
  curvature: f64;
  /** Of the dual function, with the rounding that it may hold. */
  gradient: f64;
  noise: f64;

  // Conjugate gradients
  direction: f64;
  diagonal: f64;
  residual: f64;
  search: f64;
  product: f64;

  @inline get entries(): i32 {
    return this.matrix.start(this.row + 1) - this.matrix.start(this.row);
  }
}

/** The prox that is being solved, and its working memory. */
@unmanaged
export class Prox {
  space: Workspace;
  term: Term;
  penalty: Penalty | null;
  set: ConvexSet;

  // separable.ts and multiplier.ts: the prox of the penalty over a set
  step: f64;
  input: Vector;
  output: Vector;
  /** The derivative of each variable, at a fixed multiplier. */
  slopes: Vector;
  /** The one whose multiplier is being sought. */
  coupling: Coupling;
  work: Vector;

  // groups.ts
  norms: Penalty;
  group: i32;
  /** The whole penalty, for its kinks. */
  beside: Penalty | null;
  /** The prox of its quadratics alone, and the derivative of that. */
  merged: Vector;
  mergedSlopes: Vector;
  groupResult: Vector;
  groupLower: Vector | null;
  groupUpper: Vector;
  groupNormals: Vector;

  // atoms.ts and newton.ts
  atoms: usize;
  count: i32;
  /** The relative accuracy to which their duals were solved. */
  tolerance: f64;
  /** Added to the diagonal of the Hessian, as a share of it. */
  ridge: f64 = 0;
  /** Every variable counts as at least this large, where limits spread the rounding of the largest numbers to all. */
  leastSize: f64 = 0;
  /** The set, less any limits that are atoms. */
  within: ConvexSet;
  free: Atom | null;
  /** The choice with the greatest share. */
  pivot: Atom | null;
  /** v = x − step·Σ dual·a */
  shifted: Vector;
  /** u: the prox of the penalty over the set, at v. */
  primal: Vector;
  /** See rounding.ts. */
  sizes: Vector;
  largest: f64;
  /** Σ direction·a */
  move: Vector;
  trialShifted: Vector;
  trialPrimal: Vector;
  lineSlope: f64;
  lineNoise: f64;

  // distance.ts and points.ts
  point: Vector;
  pull: f64;
  center: Vector;
  centerStep: f64;
  result: Vector;
  firstRow: i32;
  endRow: i32;
  start: Vector;
  startStep: f64;
  blend: Vector;
  anchor: Vector;
  heading: Vector;
  probe: Vector;
  image: Vector;

  @inline atom(index: i32): Atom {
    return changetype<Atom>(this.atoms + <usize>index * offsetof<Atom>());
  }

  /** Deals out `PROX_VECTORS` vectors, which lie `stride` entries apart. */
  layOut(vectors: Vector, stride: i32): void {
    this.slopes = vectors;
    this.work = this.slopes.from(stride);
    this.merged = this.work.from(stride);
    this.mergedSlopes = this.merged.from(stride);
    this.groupNormals = this.mergedSlopes.from(stride);
    this.shifted = this.groupNormals.from(stride);
    this.primal = this.shifted.from(stride);
    this.sizes = this.primal.from(stride);
    this.move = this.sizes.from(stride);
    this.trialShifted = this.move.from(stride);
    this.trialPrimal = this.trialShifted.from(stride);
    this.start = this.trialPrimal.from(stride);
    this.blend = this.start.from(stride);
    this.anchor = this.blend.from(stride);
    this.heading = this.anchor.from(stride);
    this.probe = this.heading.from(stride);
    this.image = this.probe.from(stride);
  }
}

export const PROX_VECTORS = 17;

export function proxOf(space: Workspace): Prox {
  return changetype<Prox>(space.prox);
}
