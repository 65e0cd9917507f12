import { Vector } from '../../linalg/vector';
import { Penalty } from '../penalty';

/** A function of x − center, before its weight. Its prox is that of its `Form`, in cycle/prox. */
export interface Regulariser {
  value(piece: Penalty, x: Vector): f64;
  /** g += scale · a subgradient, which is 0 at a kink. */
  addSubgradient(piece: Penalty, x: Vector, g: Vector, scale: f64): void;
  /** The factor that turns that subgradient into an ε-subgradient, where the regulariser has this value. */
  shrinkage(value: f64, epsilon: f64): f64;
  /** A bound on the norm of the subgradients within `reach` of the centre. */
  subgradientBound(piece: Penalty, reach: f64): f64;
}
