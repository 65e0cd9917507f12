import { Penalty } from './functions/penalty';
import { Matrix } from './linalg/matrix';
import { Vector } from './linalg/vector';

/** `COUPLINGS` in core/engine/records.ts has the same codes. */
export const enum CouplingKind {
  /** ‖x − vector‖₂ ≤ level */
  Ball,
  /** ‖x − vector‖₁ ≤ level */
  L1Ball,
  /** ⟨vector, x⟩ ≤ level */
  AtMost,
  /** ⟨vector, x⟩ = level */
  Equal,
}

/** A constraint that joins the variables. A prox meets it by a root in its multiplier. */
@unmanaged
export class Coupling {
  kind: CouplingKind;
  vector: Vector;
  level: f64;
  next: Coupling | null;
  /** A ball times its multiplier, as one more regulariser. Its factors are 1 or 0, if it leaves variables out. */
  penalty: Penalty;

  /** It includes the step, and has the sign `side`. */
  multiplier: f64;
  side: f64;
  active: bool;
  /** For the derivative of the prox: see cycle/prox/derivative.ts. */
  normal: Vector;
  direction: Vector;
  squaredLength: f64;

  @inline get isBall(): bool {
    return this.kind <= CouplingKind.L1Ball;
  }
}

/** Rows with ⟨a,x⟩ ≥ target, = target or ≤ target, for a `sense` of −1, 0 or 1. */
@unmanaged
export class Limits {
  matrix: Matrix;
  targets: Vector;
  sense: f64;
  next: Limits | null;
}

/** The points within some bounds that meet some couplings and some limits. */
@unmanaged
export class ConvexSet {
  /** The code of its closed form in sets/, or −1 if it has none. */
  shape: i32;
  /** Null if there are no bounds. */
  lower: Vector | null;
  upper: Vector;
  couplings: Coupling | null;
  limits: Limits | null;
  /** The same set without its limits. */
  relaxed: ConvexSet;
  /** A set with a closed form that holds this one. */
  enclosure: ConvexSet;

  @inline get hasClosedForm(): bool {
    return this.shape >= 0;
  }

  @inline get separable(): bool {
    return !this.couplings && !this.limits;
  }

  @inline get free(): bool {
    return this.separable && !this.lower;
  }

  /** Of a set with one coupling: a ball's centre, or a normal. */
  @inline get vector(): Vector {
    return this.couplings!.vector;
  }

  /** Its radius, total or offset. */
  @inline get level(): f64 {
    return this.couplings!.level;
  }
}

/** A move this many times longer than its result leaves its rounding behind, so the projection is made again. */
export const LONG_MOVE: f64 = 1024;
/** Each round gains about 15 of the 308 digits that a number can be off by. */
export const MOST_ROUNDS = 24;
