import { LinearQuadratic } from '../linear-quadratic';

/** ½r² */
export type Squared = LinearQuadratic<Shape>;

@unmanaged
class Shape {
  @inline get smoothing(): f64 {
    return 1;
  }

  @inline centre(b: f64, _p: f64): f64 {
    return b;
  }

  @inline extreme(side: f64, _b: f64, _p: f64): f64 {
    return side * Infinity;
  }
}
