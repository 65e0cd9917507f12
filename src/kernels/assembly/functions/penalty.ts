import { Indices, Vector } from '../linalg/vector';

/** How a regulariser enters a prox. `FORMS` in core/engine/records.ts has the same codes. */
export const enum Form {
  /** A square of each variable. */
  Quadratic,
  /** An absolute value of each variable. */
  Absolute,
  /** A Euclidean norm of each of some disjoint groups. */
  Norms,
}

/** A sum of regularisers of x − center, as a linked list. */
@unmanaged
export class Penalty {
  regulariser: i32;
  form: Form;
  weight: f64;
  center: Vector;
  /** The variables after these have no part in it. */
  covered: i32;
  /** One for each variable, or null for all ones: of its weight, or in a norm of the variable itself. */
  factors: Vector | null;
  largestFactor: f64;
  /** Group g has the variables `members[starts[g]]` up to `members[starts[g + 1]]`. */
  groups: i32;
  starts: Indices;
  members: Indices;
  next: Penalty | null;

  @inline factor(j: i32): f64 {
    return this.factors ? this.factors![j] : 1;
  }
}

/** The factor that turns a subgradient of a norm into an ε-subgradient, where the norm has this value. */
export function normShrink(value: f64, epsilon: f64): f64 {
  return value <= epsilon ? 0 : 1 - epsilon / value;
}
