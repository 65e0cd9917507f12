import { EPS, Lanes } from '../../linalg/vector';
import { steepInexactSlope } from '../steep';

/**
 * log(1 + exp(−m)) of the margin m = bz, for a label b = ±1. Its slope is −b·p, where p = 1/(1 + exp(m)). A b in between
 * is the mean label of some trials, of which the share (1 + b)/2 are +1, and the loss is the mean of theirs.
 */
@unmanaged
export class Logistic {
  @inline value(z: f64, b: f64, _p: f64): f64 {
    return abs(b) === 1 ? softPlus(-b * z) : Math.log1p(Math.exp(-abs(z))) + 0.5 * (abs(z) - b * z);
  }

  @inline slope(z: f64, b: f64, _p: f64): f64 {
    return abs(b) === 1 ? -b * probability(b * z) : probability(-z) - 0.5 * (1 + b);
  }

  @inline proxSlope(z: f64, b: f64, _p: f64, stiffness: f64): f64 {
    return abs(b) === 1 ? -b * proxProbability(b * z, stiffness) : proxSlopeOfShare(z, 0.5 * (1 + b), stiffness);
  }

  inexactSlope(z: f64, b: f64, p: f64, epsilon: f64): f64 {
    return abs(b) === 1 ? -b * inexactProbability(b * z, epsilon) : steepInexactSlope<Logistic>(z, b, p, epsilon);
  }

  @inline extreme(side: f64, b: f64, _p: f64): f64 {
    return (side - b) * 0.5;
  }

  @inline centre(_b: f64, _p: f64): f64 {
    return 0;
  }

  /** Minus the entropy of the fitted probability, which is `below`. */
  conjugate(_y: f64, below: f64, above: f64, _b: f64): f64 {
    const rarer = min(below, above);
    return rarer > 0 ? rarer * Math.log(rarer) + (1 - rarer) * Math.log1p(-rarer) : 0;
  }

  conjugateSlope(_y: f64, below: f64, above: f64, b: f64): f64 {
    return b > 0 ? Math.log(below / above) : -Math.log(above / below);
  }

  @inline conjugateCurvature(below: f64, above: f64): f64 {
    return 1 / (below * above);
  }

  @inline isSteep(): bool {
    return true;
  }
}

function softPlus(t: f64): f64 {
  return max(t, 0) + Math.log1p(Math.exp(-abs(t)));
}

function probability(margin: f64): f64 {
  return 1 / (1 + Math.exp(margin));
}

function marginOf(p: f64): f64 {
  return Math.log((1 - p) / p);
}

/** At 0 and 1 the margin is infinite. */
function interior(p: f64): f64 {
  return Lanes.clamp(p, 1e-200, 1 - EPS / 2);
}

/** Solves m = start + stiffness·p(m). From between 0 and the root, Newton's method never overshoots. */
function proxProbability(start: f64, stiffness: f64): f64 {
  const side: f64 = start + stiffness / 2 > 0 ? 1 : -1;
  let margin = side > 0 ? max(start, 0) : min(start + stiffness, 0);
  let p = probability(margin);
  for (let count = 0; count < 1000; count++) {
    const move = (start + stiffness * p - margin) / (1 + stiffness * p * (1 - p));
    if (!(side * move > EPS * max(abs(margin), 1))) break;
    margin += move;
    p = probability(margin);
  }
  return p;
}

/** The slope is p(t) − share at the t = z − stiffness·slope. For a long step, t itself gives it more exactly. */
function proxSlopeOfShare(z: f64, share: f64, stiffness: f64): f64 {
  const p = proxProbability(-z - stiffness * share, stiffness);
  return stiffness * p * (1 - p) > 1 ? (z + marginOf(p)) / stiffness : p - share;
}

/** The least q whose Fenchel gap is ε. The gap is convex and falls up to q = p, so Newton's method rises to the root. */
function inexactProbability(margin: f64, epsilon: f64): f64 {
  const excess = softPlus(-margin) - epsilon;
  if (excess <= 0) return 0;
  const p = probability(margin);
  let q = interior(p * EPS);
  for (let count = 0; count < 100; count++) {
    const gap = excess + q * margin + q * Math.log(q) + (1 - q) * Math.log1p(-q);
    const move = gap / (marginOf(q) - margin);
    if (!(move > EPS * q)) break;
    q = interior(min(q + move, p));
  }
  return q;
}
