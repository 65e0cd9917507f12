import { Lanes } from '../linalg/vector';

/**
 * A piecewise linear-quadratic loss: the greatest y·r − κy²/2 for y between two slopes on either side of 0, where
 * r = z − centre. A `Shape` gives κ as `smoothing`, and `centre` and `extreme` as a loss does.
 */
@unmanaged
export class LinearQuadratic<Shape> {
  @inline private get smoothing(): f64 {
    return changetype<Shape>(0).smoothing;
  }

  @inline value(z: f64, b: f64, p: f64): f64 {
    const slope = this.slope(z, b, p);
    const r = z - this.centre(b, p);
    return slope * (this.smoothing > 0 ? r - 0.5 * this.smoothing * slope : r);
  }

  @inline slope(z: f64, b: f64, p: f64): f64 {
    const least = this.extreme(-1, b, p);
    const greatest = this.extreme(1, b, p);
    const r = z - this.centre(b, p);
    return this.smoothing > 0 ? Lanes.clamp(r / this.smoothing, least, greatest) : Lanes.bySign(r, least, greatest);
  }

  @inline proxSlope(z: f64, b: f64, p: f64, stiffness: f64): f64 {
    const unbounded = (z - this.centre(b, p)) / (stiffness + this.smoothing);
    return Lanes.clamp(unbounded, this.extreme(-1, b, p), this.extreme(1, b, p));
  }

  /** The smaller root of y·r − κy²/2 = loss − ε. */
  @inline inexactSlope(z: f64, b: f64, p: f64, epsilon: f64): f64 {
    const excess = this.value(z, b, p) - epsilon;
    if (excess <= 0) return 0;
    const r = z - this.centre(b, p);
    if (this.smoothing === 0) return excess / r;
    const clipped = r - this.smoothing * this.slope(z, b, p);
    return (2 * excess) / (r + copysign(sqrt(clipped * clipped + 2 * this.smoothing * epsilon), r));
  }

  @inline extreme(side: f64, b: f64, p: f64): f64 {
    return changetype<Shape>(0).extreme(side, b, p);
  }

  @inline centre(b: f64, p: f64): f64 {
    return changetype<Shape>(0).centre(b, p);
  }

  @inline conjugate(y: f64, _below: f64, _above: f64, _b: f64): f64 {
    return 0.5 * this.smoothing * y * y;
  }

  @inline conjugateSlope(y: f64, _below: f64, _above: f64, _b: f64): f64 {
    return this.smoothing > 0 ? this.smoothing * y : 0;
  }

  @inline conjugateCurvature(_below: f64, _above: f64): f64 {
    return this.smoothing;
  }

  @inline isSteep(): bool {
    return false;
  }
}
