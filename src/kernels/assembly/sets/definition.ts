import { Matrix } from '../linalg/matrix';
import { Vector } from '../linalg/vector';
import { ConvexSet } from '../set';

/** A set whose projection has a closed form. All others are projected through their dual, in cycle/prox. */
export interface ClosedForm {
  /** In place. `work` has room for n numbers. */
  project(set: ConvexSet, x: Vector, n: i32, work: Vector): void;
  /** The greatest side·⟨a,x⟩ on the set for a row a, or +∞. It bounds the subgradients of a loss. */
  rowReach(set: ConvexSet, matrix: Matrix, row: i32, side: f64): f64;
  /** A bound on the distance from a point to those of the set, in the first n variables, or +∞. */
  farthest(set: ConvexSet, point: Vector, n: i32): f64;
}
