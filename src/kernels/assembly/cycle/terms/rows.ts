// Terms that sum over rows. Each function returns the value of the rows from `first` up to `end`, and adds their
// subgradients to g if there is one.
import { Loss } from '../losses';
import { Term } from '../model';
import { addDifference, distance, Lanes, Vector } from '../vector';
import { normShrink } from './penalty';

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
  let sum: f64 = 0;
  let row = first;
  if (!matrix.sparse && epsilon === 0) for (; row + 4 <= end; row += 4) sum += fourDenseRows(term, row, x, g);
  for (; row < end; row++) {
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
    return term.rowWeight(row) * Loss.value(term.loss, z, term.targets[row], term.parameter);
  }

  @inline static slope(term: Term, row: i32, z: f64): f64 {
    return term.rowWeight(row) * Loss.slope(term.loss, z, term.targets[row], term.parameter);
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
  const own = rowEpsilon(term, row, epsilon) / weight;
  return weight * Loss.inexactSlope(term.loss, z, term.targets[row], term.parameter, own);
}

/** Four rows at once, so that x and g are each loaded once for all four. */
function fourDenseRows(term: Term, row: i32, x: Vector, g: Vector | null): f64 {
  const n = term.matrix.columns;
  const a = term.matrix.denseRow(row);
  const b = a.from(n);
  const c = b.from(n);
  const d = c.from(n);
  const bytes = (<usize>(n & ~1)) << 3;
  const last = n - 1;

  let sumA = f64x2.splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  for (let at: usize = 0; at < bytes; at += 16) {
    const pair = v128.load(x.address + at);
    sumA = Lanes.addProduct(sumA, pair, v128.load(a.address + at));
    sumB = Lanes.addProduct(sumB, pair, v128.load(b.address + at));
    sumC = Lanes.addProduct(sumC, pair, v128.load(c.address + at));
    sumD = Lanes.addProduct(sumD, pair, v128.load(d.address + at));
  }
  const zA = Lanes.sum(sumA) + (n & 1 ? a[last] * x[last] : 0);
  const zB = Lanes.sum(sumB) + (n & 1 ? b[last] * x[last] : 0);
  const zC = Lanes.sum(sumC) + (n & 1 ? c[last] * x[last] : 0);
  const zD = Lanes.sum(sumD) + (n & 1 ? d[last] * x[last] : 0);

  if (g) {
    const slopeA = Row.slope(term, row, zA);
    const slopeB = Row.slope(term, row + 1, zB);
    const slopeC = Row.slope(term, row + 2, zC);
    const slopeD = Row.slope(term, row + 3, zD);
    const scaleA = f64x2.splat(slopeA);
    const scaleB = f64x2.splat(slopeB);
    const scaleC = f64x2.splat(slopeC);
    const scaleD = f64x2.splat(slopeD);
    for (let at: usize = 0; at < bytes; at += 16) {
      let sum = Lanes.addProduct(v128.load(g.address + at), scaleA, v128.load(a.address + at));
      sum = Lanes.addProduct(sum, scaleB, v128.load(b.address + at));
      sum = Lanes.addProduct(sum, scaleC, v128.load(c.address + at));
      v128.store(g.address + at, Lanes.addProduct(sum, scaleD, v128.load(d.address + at)));
    }
    if (n & 1) g[last] += slopeA * a[last] + slopeB * b[last] + slopeC * c[last] + slopeD * d[last];
  }
  return (
    Row.value(term, row, zA) +
    Row.value(term, row + 1, zB) +
    Row.value(term, row + 2, zC) +
    Row.value(term, row + 3, zD)
  );
}
