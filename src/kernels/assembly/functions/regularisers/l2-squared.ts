import { addDifference, squaredDistance, Vector } from '../../linalg/vector';
import { normShrink, Penalty } from '../penalty';

/** Σⱼ factorⱼ · (xⱼ − cⱼ)² */
@unmanaged
export class L2Squared {
  value(piece: Penalty, x: Vector): f64 {
    const center = piece.center;
    const factors = piece.factors;
    if (!factors) return squaredDistance(x, center, piece.covered);
    let sum: f64 = 0;
    for (let j = 0; j < piece.covered; j++) sum += factors[j] * (x[j] - center[j]) * (x[j] - center[j]);
    return sum;
  }

  addSubgradient(piece: Penalty, x: Vector, g: Vector, scale: f64): void {
    const center = piece.center;
    const factors = piece.factors;
    if (!factors) return addDifference(g, 2 * scale, x, center, piece.covered);
    for (let j = 0; j < piece.covered; j++) g.add(j, 2 * scale * factors[j] * (x[j] - center[j]));
  }

  shrinkage(value: f64, epsilon: f64): f64 {
    return normShrink(sqrt(value), sqrt(epsilon));
  }

  subgradientBound(piece: Penalty, reach: f64): f64 {
    return piece.largestFactor > 0 ? 2 * piece.largestFactor * reach : 0;
  }
}
