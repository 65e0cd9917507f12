import type { Scratch } from '../../../kernels/scratch';
import { entriesOf } from '../../matrix';
import { evenSample } from '../../random';
import { offsetsFrom } from '../../sets/set';
import { distance } from '../../vectors';
import { Algebra } from '../algebra/algebra';
import type { Atoms } from '../atoms/atoms';
import { BallAtoms } from '../atoms/ball';
import { Norms } from '../atoms/norms';
import { Rows } from '../atoms/rows';
import { Mover } from './mover';

/** The atoms of one group, as the incremental phase visits them. */
export interface Sweep {
  group: Atoms;
  /** Of rows, points or blocks. */
  count: number;
  /** The numbers that a visit reads. */
  entries: number;
  /** A typical distance from a kink, over which the kink stands in for curvature. +∞ where none applies. */
  typical: number;
  /** Steps on the atoms in `order`. Writes to `unsettled` those worth another visit soon, and returns their number. */
  visit(order: Uint32Array, unsettled: Uint32Array, margin: number): number;
}

/** Enough for a median that is right to a few percent. */
const SAMPLE = 1000;

/** The median of the positive values in a sample. */
function medianOf(count: number, valueAt: (i: number) => number): number {
  const positive = Float64Array.from(evenSample(count, SAMPLE), valueAt)
    .filter((value) => value > 0)
    .sort();
  return positive[positive.length >> 1] ?? 1;
}

/** Also gives the slopes their first values: those that belong to x if `warm`, and else as near to 0 as may be. */
export function createSweep(
  algebra: Algebra,
  scratch: Scratch,
  mover: Mover,
  group: Atoms,
  y: Float64Array,
  warm: boolean,
): Sweep | undefined {
  if (group instanceof Rows) return sweepRows(mover, group, y, warm);
  if (group instanceof BallAtoms) return once(group, () => stepOnBall(mover, group, y));
  if (!(group instanceof Norms)) return undefined;
  return group.absorbing
    ? once(group, () => stepOnGroups(mover, group, y))
    : sweepPoints(algebra, scratch, mover, group, y);
}

function sweepRows(mover: Mover, group: Rows, y: Float64Array, warm: boolean): Sweep {
  const { algebra, centres, role } = group;
  const { matrix, blocks } = group.data;
  const count = blocks ? blocks.starts.length - 1 : group.size;
  const typical = algebra.withScratch((own) => {
    if (role !== 'loss' && !blocks) return Infinity;
    const residuals = own.f64(group.size);
    group.reducedResiduals(mover.x, residuals);
    if (blocks || warm) group.respond(residuals, y);
    // Where a regulariser's kink is relative to x says nothing of the scale.
    if (group.separable && group.kinked) return Infinity;
    return medianOf(group.size, (i) => Math.abs(residuals[i]));
  });
  const visit: Sweep['visit'] = (order, unsettled, margin) => {
    const { kernel } = algebra;
    const reach = typical < Infinity ? margin * typical : 0;
    const visits = [y.byteOffset, order.byteOffset, order.length, unsettled.byteOffset, reach] as const;
    if (!blocks) return kernel.stepRows(mover.address, algebra.describe(matrix), group.record, ...visits);
    return kernel.stepBlocks(
      mover.address,
      algebra.describe(matrix),
      centres.byteOffset,
      blocks.starts.byteOffset,
      ...visits,
    );
  };
  return { group, count, entries: entriesOf(matrix) / count, typical, visit };
}

function sweepPoints(algebra: Algebra, scratch: Scratch, mover: Mover, group: Norms, y: Float64Array): Sweep {
  const { centres } = group.layout;
  const { rows, columns: n, values } = centres;
  const [weights, trial] = [group.weights.byteOffset, scratch.f64(n).byteOffset];
  const visit = (order: Uint32Array): number => {
    const points = algebra.describe(centres);
    algebra.kernel.stepPoints(mover.address, points, weights, y.byteOffset, order.byteOffset, order.length, trial);
    return 0;
  };
  const typical = medianOf(rows, (i) => distance(values.subarray(i * n, (i + 1) * n), mover.x));
  return { group, count: rows, entries: n, typical, visit };
}

/** Atoms that are all visited in one step. */
function once(group: Atoms, step: () => void): Sweep {
  return { group, count: 1, entries: group.size, typical: Infinity, visit: () => (step(), 0) };
}

// The slopes of a norm share one bound, so their step is that of the variable that moves most: a proximal gradient step
// on the block, which is exact where the metric treats its variables alike.

function stepOnBall(mover: Mover, group: BallAtoms, y: Float64Array): void {
  const { variables } = group;
  const stiffness = mover.step * variables.reduce((most, j) => Math.max(most, mover.metric[j]), 0);
  if (stiffness === 0) return;
  const free = offsetsFrom(group.ball, mover.x).map((offset, k) => offset + stiffness * y[k]);
  group.project(free).forEach((inside, k) => {
    const slope = (free[k] - inside) / stiffness;
    mover.follow(variables[k], slope - y[k]);
    y[k] = slope;
  });
}

function stepOnGroups(mover: Mover, group: Norms, y: Float64Array): void {
  const { values } = group.layout.centres;
  const stiffness = new Float64Array(group.weights.length);
  group.forEachSlope(
    (i, _, j, scale) => (stiffness[i] = Math.max(stiffness[i], mover.step * mover.metric[j] * scale ** 2)),
  );
  const next = y.slice();
  group.forEachSlope(
    (i, at, j, scale) => (next[at] += stiffness[i] && (scale * (mover.x[j] - values[at])) / stiffness[i]),
  );
  group.clip(next);
  group.forEachSlope((_, at, j, scale) => mover.follow(j, scale * (next[at] - y[at])));
  y.set(next);
}
