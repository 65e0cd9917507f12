import { LinearQuadratic } from '../linear-quadratic';

/** max(0, 1 − bz)², which is r² where br < 0, for a label b = ±1 */
export type SquaredHinge = LinearQuadratic<Shape>;

@unmanaged
class Shape {
  @inline get smoothing(): f64 {
    return 0.5;
  }

  @inline centre(b: f64, _p: f64): f64 {
    return b;
  }

  @inline extreme(side: f64, label: f64, _p: f64): f64 {
    return side === label ? 0 : side * Infinity;
  }
}
