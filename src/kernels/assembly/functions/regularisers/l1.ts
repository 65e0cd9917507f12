import { dot, Lanes, Vector } from '../../linalg/vector';
import { normShrink, Penalty } from '../penalty';

/** Σⱼ factorⱼ · |xⱼ − cⱼ| */
@unmanaged
export class L1 {
  value(piece: Penalty, x: Vector): f64 {
    let sum: f64 = 0;
    for (let j = 0; j < piece.covered; j++) sum += piece.factor(j) * abs(x[j] - piece.center[j]);
    return sum;
  }

  addSubgradient(piece: Penalty, x: Vector, g: Vector, scale: f64): void {
    const center = piece.center;
    const factors = piece.factors;
    for (let j = 0, end = piece.covered; j < end; j++) {
      const slope = factors ? scale * factors[j] : scale;
      g.add(j, Lanes.bySign(x[j] - center[j], -slope, slope));
    }
  }

  shrinkage(value: f64, epsilon: f64): f64 {
    return normShrink(value, epsilon);
  }

  subgradientBound(piece: Penalty, _reach: f64): f64 {
    const factors = piece.factors;
    return sqrt(factors ? dot(factors, factors, piece.covered) : <f64>piece.covered);
  }
}
