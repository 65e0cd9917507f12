// Iterative refinement: the problem in the correction to a good point, with that point's residuals for its targets.
// They are computed in twice the precision, so a nearly exact fit is as easy as any other.
import type { Scratch } from '../../../kernels/scratch';
import { isRegression, type ConvexSet, type Matrix, type Term } from '../../problem';
import { allFinite } from '../../vectors';
import { denseMatrix, forEachEntry } from '../algebra/matrices';
import { boundsOf } from '../atoms/model';
import { clamp, Sum } from '../sum';
import type { Frame } from './frame';

/** The frame whose 0 is `origin` in an outer one. Undefined where a term or the set has no such translate. */
export function translatedFrame(outer: Frame, origin: Float64Array, scratch: Scratch): Frame | undefined {
  const less = (values: Float64Array): Float64Array =>
    scratch.copy(values.map((entry, at) => entry - origin[at % origin.length]));
  const residuals = (matrix: Matrix, targets: ArrayLike<number>): Float64Array =>
    subtractProducts(scratch.copy(targets), matrix, origin);

  const translateTerm = (term: Term): Term | undefined => {
    if (term.kind === 'l1' || term.kind === 'l2Squared') return { ...term, center: less(term.center) };
    if (term.kind === 'distance') return { ...term, points: { ...term.points, values: less(term.points.values) } };
    if (term.kind !== 'loss' || !isRegression(term)) return undefined;
    const targets = residuals(term.matrix, term.targets);
    return allFinite(targets) ? { ...term, targets } : undefined;
  };
  const translateSet = (set: ConvexSet): ConvexSet | undefined => {
    if (set.kind === 'box') return { kind: 'box', lower: less(set.lower), upper: less(set.upper) };
    if (set.kind === 'ball' || set.kind === 'l1Ball') return { ...set, center: less(set.center) };
    if (set.kind === 'affine') return { ...set, offsets: residuals(set.basis, set.offsets) };
    if (set.kind === 'halfspace') {
      return { ...set, offset: residuals(denseMatrix(1, origin.length, set.normal), [set.offset])[0] };
    }
    return set.kind === 'free' ? set : undefined;
  };

  const set = translateSet(outer.problem.set);
  const terms = set ? outer.problem.terms.map(translateTerm) : [];
  if (!set || !terms.every((term) => term !== undefined)) return undefined;
  const { lower, upper } = boundsOf(outer.problem.set, origin.length);
  return {
    problem: { ...outer.problem, terms, set },
    unrefined: outer.unrefined ?? outer.problem,
    toUser: (z) => outer.toUser(z.map((entry, j) => clamp(origin[j] + entry, lower[j], upper[j]))),
    fromUser: (x) => outer.fromUser(x).map((entry, j) => entry - origin[j]),
  };
}

/** b ← b − Ax, rounded once. */
function subtractProducts(b: Float64Array, matrix: Matrix, x: Float64Array): Float64Array {
  let [current, sum] = [-1, new Sum()];
  forEachEntry(matrix, (row, column, value) => {
    if (row !== current) {
      [current, sum] = [row, new Sum()];
      sum.add(b[row]);
    }
    sum.addProduct(-value, x[column]);
    b[row] = sum.value;
  });
  return b;
}
