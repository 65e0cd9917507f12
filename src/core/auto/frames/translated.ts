// Iterative refinement: the problem in the correction to a good point, with that point's residuals for its targets.
// They are computed in twice the precision, so a nearly exact fit is as easy as any other.
import type { Scratch } from '../../../kernels/scratch';
import { forEachEntry, type Matrix } from '../../matrix';
import { isRegression, type Term } from '../../problem';
import type { ConvexSet } from '../../sets/set';
import { clamp, Sum } from '../../sum';
import { allFinite } from '../../vectors';
import type { Frame } from './frame';

/** The frame whose 0 is `origin` in an outer one. Undefined where a term has no such translate. */
export function translatedFrame(outer: Frame, origin: Float64Array, scratch: Scratch): Frame | undefined {
  const less = (values: Float64Array): Float64Array =>
    scratch.copy(values.map((entry, at) => entry - origin[at % origin.length]));
  const residuals = (matrix: Matrix, targets: ArrayLike<number>): Float64Array =>
    subtractProducts(scratch.copy(targets), matrix, origin);

  const translateTerm = (term: Term): Term | undefined => {
    if (term.kind === 'regulariser') return { ...term, center: less(term.center) };
    if (term.kind === 'distance') return { ...term, points: { ...term.points, values: less(term.points.values) } };
    if (term.kind !== 'loss' || !isRegression(term)) return undefined;
    const targets = residuals(term.matrix, term.targets);
    return allFinite(targets) ? { ...term, targets } : undefined;
  };
  const { kind, lower, upper, limits, balls } = outer.problem.set;
  const set: ConvexSet = {
    // The closed form of a simplex is for bounds of 0.
    kind: kind === 'simplex' ? 'intersection' : kind,
    lower: less(lower),
    upper: less(upper),
    limits: limits.map((rows) => ({ ...rows, targets: residuals(rows.matrix, rows.targets) })),
    balls: balls.map((ball) => ({ ...ball, center: less(ball.center) })),
  };
  const terms = outer.problem.terms.map(translateTerm);
  if (!terms.every((term) => term !== undefined)) return undefined;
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
