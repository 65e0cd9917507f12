import { LinearQuadratic } from '../linear-quadratic';

/** |r| */
export type Absolute = LinearQuadratic<Shape>;

@unmanaged
class Shape {
  @inline get smoothing(): f64 {
    return 0;
  }

  @inline centre(b: f64, _p: f64): f64 {
    return b;
  }

  @inline extreme(side: f64, _b: f64, _p: f64): f64 {
    return side;
  }
}
