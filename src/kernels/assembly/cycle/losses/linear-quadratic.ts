/* eslint @typescript-eslint/no-unused-vars: [error, { argsIgnorePattern: ^_ }] */
import { Lanes } from '../vector';

/**
 * A loss of r = z − b of the form max_y (y·r − κy²/2), with y between two extreme slopes on either side of 0. A `Shape`
 * gives them as `extreme(−1, …)` and `extreme(1, …)`, and is `smooth` if κ = 1; else κ = 0.
 */
@unmanaged
export class LinearQuadratic<Shape> {
  @inline value(z: f64, b: f64, parameter: f64): f64 {
    const slope = this.slope(z, b, parameter);
    return slope * (changetype<Shape>(0).smooth ? z - b - 0.5 * slope : z - b);
  }

  @inline slope(z: f64, b: f64, parameter: f64): f64 {
    const least = this.extreme(-1, b, parameter);
    const greatest = this.extreme(1, b, parameter);
    return changetype<Shape>(0).smooth ? Lanes.clamp(z - b, least, greatest) : Lanes.bySign(z - b, least, greatest);
  }

  @inline proxSlope(z: f64, b: f64, parameter: f64, stiffness: f64): f64 {
    const unbounded = (z - b) / (stiffness + this.curvature(0, b));
    return Lanes.clamp(unbounded, this.extreme(-1, b, parameter), this.extreme(1, b, parameter));
  }

  /** The smaller root of y·r − κy²/2 = loss − ε. */
  @inline inexactSlope(z: f64, b: f64, parameter: f64, epsilon: f64): f64 {
    const excess = this.value(z, b, parameter) - epsilon;
    if (excess <= 0) return 0;
    const r = z - b;
    if (!changetype<Shape>(0).smooth) return excess / r;
    const clipped = r - this.slope(z, b, parameter);
    return (2 * excess) / (r + copysign(sqrt(clipped * clipped + 2 * epsilon), r));
  }

  @inline extreme(side: f64, b: f64, parameter: f64): f64 {
    return changetype<Shape>(0).extreme(side, b, parameter);
  }

  @inline argument(slope: f64, b: f64): f64 {
    return changetype<Shape>(0).smooth ? b + slope : b;
  }

  @inline curvature(_slope: f64, _b: f64): f64 {
    return changetype<Shape>(0).smooth ? 1 : 0;
  }
}
