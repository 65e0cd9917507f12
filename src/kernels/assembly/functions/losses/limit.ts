import { LinearQuadratic } from '../linear-quadratic';

/** 0 where z ≥ b, z = b or z ≤ b, for a `sense` of −1, 0 or 1, and +∞ elsewhere. Its slope is a Lagrange multiplier. */
export type Limit = LinearQuadratic<Shape>;

@unmanaged
class Shape {
  @inline get smoothing(): f64 {
    return 0;
  }

  @inline centre(b: f64, _p: f64): f64 {
    return b;
  }

  @inline extreme(side: f64, _b: f64, sense: f64): f64 {
    return side === -sense ? 0 : side * Infinity;
  }
}
