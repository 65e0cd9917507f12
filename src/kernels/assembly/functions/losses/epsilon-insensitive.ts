import { LinearQuadratic } from '../linear-quadratic';

/** max(0, |r| − ε). Its conjugate has a kink at 0, so it is the sum of two hinges, of which at most one is not 0. */
@unmanaged
export class EpsilonInsensitive {
  @inline value(z: f64, b: f64, epsilon: f64): f64 {
    return changetype<Excess>(0).value(z, b, epsilon) + changetype<Shortfall>(0).value(z, b, epsilon);
  }

  @inline slope(z: f64, b: f64, epsilon: f64): f64 {
    return changetype<Excess>(0).slope(z, b, epsilon) + changetype<Shortfall>(0).slope(z, b, epsilon);
  }

  @inline proxSlope(z: f64, b: f64, epsilon: f64, stiffness: f64): f64 {
    if (z > b) return changetype<Excess>(0).proxSlope(z, b, epsilon, stiffness);
    return changetype<Shortfall>(0).proxSlope(z, b, epsilon, stiffness);
  }

  inexactSlope(z: f64, b: f64, epsilon: f64, error: f64): f64 {
    if (z > b) return changetype<Excess>(0).inexactSlope(z, b, epsilon, error);
    return changetype<Shortfall>(0).inexactSlope(z, b, epsilon, error);
  }

  extreme(side: f64, _b: f64, _epsilon: f64): f64 {
    return side;
  }
}

export type Excess = LinearQuadratic<Above>;
export type Shortfall = LinearQuadratic<Below>;

/** max(0, r − ε) */
@unmanaged
class Above {
  @inline get smoothing(): f64 {
    return 0;
  }

  @inline centre(b: f64, epsilon: f64): f64 {
    return b + epsilon;
  }

  @inline extreme(side: f64, _b: f64, _epsilon: f64): f64 {
    return max(side, 0);
  }
}

/** max(0, −r − ε) */
@unmanaged
class Below {
  @inline get smoothing(): f64 {
    return 0;
  }

  @inline centre(b: f64, epsilon: f64): f64 {
    return b - epsilon;
  }

  @inline extreme(side: f64, _b: f64, _epsilon: f64): f64 {
    return min(side, 0);
  }
}
