import { Matrix } from '../matrix';
import { Term } from '../model';
import { Row } from '../terms/rows';
import { Lanes, Vector } from '../vector';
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
    const values = matrix.values;
    const indices = matrix.indices;
    let value: f64 = 0;
    for (let subStep = from; subStep < to; subStep++) {
      const row = space.component(subStep) - term.first;
      const products = paired ? Sparse.pairedDot(matrix, row, x) : f64x2.splat(matrix.sparseDot(row, x));
      if (paired) value += Row.value(term, row, f64x2.extract_lane(products, 1));
      const z = f64x2.extract_lane(products, 0);
      const step = space.stepAt(subStep);
      const scale =
        -step *
        (move === Move.Prox ? Row.proxSlope(term, row, z, step * matrix.squaredNorm(row)) : Row.slope(term, row, z));
      if (scale === 0) continue;
      const end = matrix.starts![row + 1];
      if (move === Move.BoxStep) {
        for (let k = matrix.starts![row]; k < end; k++) {
          const j = indices[k];
          const at = paired ? 2 * j : j;
          x[at] = Lanes.clamp(x[at] + scale * values[k], space.set.lower![j], space.set.upper[j]);
        }
      } else {
        for (let k = matrix.starts![row]; k < end; k++) x[paired ? 2 * indices[k] : indices[k]] += scale * values[k];
      }
    }
    return value;
  }

  @inline static pairedDot(matrix: Matrix, row: i32, pairs: Vector): v128 {
    const values = matrix.values;
    const indices = matrix.indices;
    const end = matrix.starts![row + 1];
    let k = matrix.starts![row];
    let even = f64x2.splat(0);
    let odd = even;
    for (; k + 1 < end; k += 2) {
      even = Sparse.addEntry(even, values.from(k), pairs.from(2 * indices[k]));
      odd = Sparse.addEntry(odd, values.from(k + 1), pairs.from(2 * indices[k + 1]));
    }
    if (k < end) even = Sparse.addEntry(even, values.from(k), pairs.from(2 * indices[k]));
    return f64x2.add(even, odd);
  }

  @inline static addEntry(sums: v128, entry: Vector, pair: Vector): v128 {
    return Lanes.addProduct(sums, v128.load64_splat(entry.address), v128.load(pair.address));
  }
}
