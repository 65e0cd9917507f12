import { LinearQuadratic } from '../linear-quadratic';

/** max(0, 1 − bz), which is max(0, −br) for a label b = ±1 */
export type Hinge = LinearQuadratic<Shape>;

@unmanaged
class Shape {
  @inline get smoothing(): f64 {
    return 0;
  }

  @inline centre(b: f64, _p: f64): f64 {
    return b;
  }

  @inline extreme(side: f64, label: f64, _p: f64): f64 {
    return (side - label) * 0.5;
  }
}
