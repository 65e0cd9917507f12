import { EPS } from '../../linalg/vector';
import { steepInexactSlope } from '../steep';

/** exp(z) − bz + b log b − b, for a count b. Its slope is μ − b, where μ = exp(z) is the fitted mean. */
@unmanaged
export class Poisson {
  value(z: f64, b: f64, p: f64): f64 {
    const r = z - this.centre(b, p);
    return b > 0 ? b * (Math.expm1(r) - r) : Math.exp(z);
  }

  slope(z: f64, b: f64, _p: f64): f64 {
    return Math.exp(z) - b;
  }

  /** Solves t + stiffness·(exp(t) − b) = z. From above the root, Newton's method never overshoots. */
  proxSlope(z: f64, b: f64, _p: f64, stiffness: f64): f64 {
    const shifted = z + stiffness * b + Math.log(stiffness);
    let t = shifted > 1 ? Math.log(shifted / stiffness) : z + stiffness * b;
    let mean = Math.exp(t);
    for (let count = 0; count < 100; count++) {
      const move = (t - z + stiffness * (mean - b)) / (1 + stiffness * mean);
      if (!(abs(move) > EPS * max(abs(t), 1))) break;
      t -= move;
      mean = Math.exp(t);
    }
    // Of the two expressions for the slope, the one that magnifies the error of t less.
    return stiffness * mean > 1 ? (z - t) / stiffness : mean - b;
  }

  inexactSlope(z: f64, b: f64, p: f64, epsilon: f64): f64 {
    return steepInexactSlope<Poisson>(z, b, p, epsilon);
  }

  extreme(side: f64, b: f64, _p: f64): f64 {
    return side < 0 ? -b : Infinity;
  }

  centre(b: f64, _p: f64): f64 {
    return b > 0 ? Math.log(b) : 0;
  }

  conjugate(y: f64, mean: f64, above: f64, b: f64): f64 {
    return mean > 0 ? mean * this.conjugateSlope(y, mean, above, b) - y : b;
  }

  conjugateSlope(y: f64, mean: f64, _above: f64, b: f64): f64 {
    if (b === 0) return Math.log(mean);
    return abs(y) < b / 2 ? Math.log1p(y / b) : Math.log(mean / b);
  }

  conjugateCurvature(mean: f64, _above: f64): f64 {
    return 1 / mean;
  }

  isSteep(): bool {
    return true;
  }
}
