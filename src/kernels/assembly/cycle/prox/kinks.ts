// The prox of several absolute values of one variable.
import { Form, Penalty } from '../../functions/penalty';

/** The kink at which the last call of `crossKinks` ended, or NaN. */
export let heldAt: f64 = NaN;

function weightAt(piece: Penalty, j: i32): f64 {
  return piece.form === Form.Absolute && j < piece.covered ? piece.weight * piece.factor(j) : 0;
}

/** A point as (point − origin)/unit. The unit may be 0. */
export function inUnits(point: f64, origin: f64, unit: f64): f64 {
  return point === origin ? 0 : (point - origin) / unit;
}

/**
 * The prox at `start` of variable j, with the step `scale`, where places are measured `inUnits`. The slope at each kink
 * says on which side of it the minimum lies, unless it lies there.
 */
export function crossKinks(penalty: Penalty | null, j: i32, start: f64, scale: f64, origin: f64, unit: f64): f64 {
  let slope: f64 = 0;
  for (let piece = penalty; piece; piece = piece!.next) {
    const weight = weightAt(piece, j);
    if (weight === 0) continue;
    const kink = piece.center[j];
    let excess = start - inUnits(kink, origin, unit);
    let reach: f64 = 0;
    for (let other = penalty; other; other = other!.next) {
      if (other.center[j] === kink) reach += scale * weightAt(other, j);
      else excess -= copysign(scale * weightAt(other, j), kink - other.center[j]);
    }
    if (abs(excess) <= reach) {
      heldAt = kink;
      return inUnits(kink, origin, unit);
    }
    slope += copysign(weight, excess);
  }
  heldAt = NaN;
  return start - scale * slope;
}
