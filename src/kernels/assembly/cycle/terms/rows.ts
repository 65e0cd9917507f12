// Terms that sum over rows. Each function returns the value of the rows from `first` up to `end`, and adds their
// subgradients to g if there is one.
import { Loss } from '../../functions/losses/table.generated';
import { normShrink } from '../../functions/penalty';
import { addDifference, addScaled, distance, Lanes, Vector } from '../../linalg/vector';
import { Term } from '../model';

/** The rows of a component share its ε equally. */
function rowEpsilon(term: Term, row: i32, epsilon: f64): f64 {
  const component = row / term.rowsPerComponent;
  return term.rowsEpsilon(epsilon) / <f64>(term.firstRow(component + 1) - term.firstRow(component));
}

export function distanceRows(term: Term, first: i32, end: i32, x: Vector, g: Vector | null, epsilon: f64): f64 {
  const n = term.matrix.columns;
  let sum: f64 = 0;
  for (let row = first; row < end; row++) {
    const point = term.matrix.denseRow(row);
    const length = distance(x, point, n);
    const weight = term.rowWeight(row);
    sum += weight * length;
    // A distance too small to divide by is the kink.
    if (!g || length < 1e-290) continue;
    const shrink = epsilon > 0 ? normShrink(weight * length, rowEpsilon(term, row, epsilon)) : 1;
    addDifference(g, (shrink * weight) / length, x, point, n);
  }
  return sum;
}

export function lossRows(term: Term, first: i32, end: i32, x: Vector, g: Vector | null, epsilon: f64): f64 {
  const matrix = term.matrix;
  if (g && !matrix.sparse && epsilon === 0) return denseRows(term, first, end, x, g);
  let sum: f64 = 0;
  for (let row = first; row < end; row++) {
    const z = matrix.dot(row, x);
    sum += Row.value(term, row, z);
    if (!g) continue;
    const slope = epsilon > 0 ? inexactSlope(term, row, z, epsilon) : Row.slope(term, row, z);
    if (slope !== 0) matrix.addTo(g, slope, row);
  }
  return sum;
}

/** One row's weighted loss, at z = ⟨a,x⟩. */
export class Row {
  @inline static value(term: Term, row: i32, z: f64): f64 {
    return Row.weighted(term, row, Loss.value(term.loss, z, term.targets[row], term.parameter));
  }

  @inline static slope(term: Term, row: i32, z: f64): f64 {
    return Row.weighted(term, row, Loss.slope(term.loss, z, term.targets[row], term.parameter));
  }

  /** A row of no weight counts for nothing, even where its loss overflows. */
  @inline static weighted(term: Term, row: i32, unweighted: f64): f64 {
    const weight = term.rowWeight(row);
    return weight === 0 && abs(unweighted) === Infinity ? 0 : weight * unweighted;
  }

  /** The y for which x − step·y·a is the free prox, where `stiffness` is step·‖a‖². */
  @inline static proxSlope(term: Term, row: i32, z: f64, stiffness: f64): f64 {
    const weight = term.rowWeight(row);
    if (weight * stiffness === 0) return 0;
    return weight * Loss.proxSlope(term.loss, z, term.targets[row], term.parameter, weight * stiffness);
  }
}

function inexactSlope(term: Term, row: i32, z: f64, epsilon: f64): f64 {
  const weight = term.rowWeight(row);
  if (weight === 0) return 0;
  const own = rowEpsilon(term, row, epsilon) / weight;
  return weight * Loss.inexactSlope(term.loss, z, term.targets[row], term.parameter, own);
}

/** One loop adds the previous row to g and takes this row's product, so that the stream from memory never pauses. */
function denseRows(term: Term, first: i32, end: i32, x: Vector, g: Vector): f64 {
  const n = term.matrix.columns;
  const bytes = (<usize>(n & ~3)) << 3;
  let previous = term.matrix.denseRow(first);
  let slope: f64 = 0;
  let sum: f64 = 0;
  for (let row = first; row < end; row++) {
    const a = term.matrix.denseRow(row);
    const slopes = f64x2.splat(slope);
    let low = f64x2.splat(0);
    let high = low;
    for (let at: usize = 0; at < bytes; at += 32) {
      const to = g.address + at;
      v128.store(to, Lanes.addProduct(v128.load(to), slopes, v128.load(previous.address + at)));
      v128.store(to, Lanes.addProduct(v128.load(to, 16), slopes, v128.load(previous.address + at, 16)), 16);
      low = Lanes.addProduct(low, v128.load(a.address + at), v128.load(x.address + at));
      high = Lanes.addProduct(high, v128.load(a.address + at, 16), v128.load(x.address + at, 16));
    }
    let z = Lanes.sum(f64x2.add(low, high));
    for (let j = n & ~3; j < n; j++) {
      g[j] += slope * previous[j];
      z += a[j] * x[j];
    }
    sum += Row.value(term, row, z);
    slope = Row.slope(term, row, z);
    previous = a;
  }
  addScaled(g, slope, previous, n);
  return sum;
}
