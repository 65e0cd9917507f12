import { LinearQuadratic } from '../linear-quadratic';

/** ½r² if |r| ≤ δ, else δ(|r| − δ/2) */
export type Huber = LinearQuadratic<Shape>;

@unmanaged
class Shape {
  @inline get smoothing(): f64 {
    return 1;
  }

  @inline centre(b: f64, _p: f64): f64 {
    return b;
  }

  @inline extreme(side: f64, _b: f64, delta: f64): f64 {
    return side * delta;
  }
}
