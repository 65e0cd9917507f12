import { Lanes, Vector } from '../../linalg/vector';
import { Term } from '../model';
import { Row } from '../terms/rows';
import { Workspace } from '../workspace';
import { Move } from './move';

/** If the cycle has an origin, `x` holds each variable beside its origin, and the rows' value there is returned. */
export function sweepSparse(space: Workspace, term: Term, move: Move, x: Vector, from: i32, to: i32): f64 {
  if (space.origin) return Sparse.sweep(space, term, move, true, x, from, to);
  return Sparse.sweep(space, term, move, false, x, from, to);
}

class Sparse {
  @inline static sweep(space: Workspace, term: Term, move: Move, paired: bool, x: Vector, from: i32, to: i32): f64 {
    const matrix = term.matrix;
    let value: f64 = 0;
    for (let subStep = from; subStep < to; subStep++) {
      const row = space.component(subStep) - term.first;
      const products = matrix.gather(row, x, paired);
      if (paired) value += Row.value(term, row, f64x2.extract_lane(products, 1));
      const z = paired ? f64x2.extract_lane(products, 0) : Lanes.sum(products);
      const step = space.stepAt(subStep);
      const slope =
        move === Move.Prox ? Row.proxSlope(term, row, z, step * matrix.squaredNorm(row)) : Row.slope(term, row, z);
      if (slope === 0) continue;
      matrix.scatter(x, paired, -step * slope, row);
      if (move !== Move.BoxStep) continue;
      for (let k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
        const j = matrix.indices[k];
        const at = paired ? 2 * j : j;
        x[at] = Lanes.clamp(x[at], space.set.lower![j], space.set.upper[j]);
      }
    }
    return value;
  }
}
