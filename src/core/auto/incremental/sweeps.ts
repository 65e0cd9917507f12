import type { Scratch } from '../../../kernels/scratch';
import { distance } from '../../vectors';
import { addressesOf } from '../algebra/algebra';
import { entriesOf } from '../algebra/matrices';
import type { Atoms } from '../atoms/atoms';
import { Points } from '../atoms/points';
import { Rows } from '../atoms/rows';
import type { Search } from '../search';

/** The atoms of one group, as the incremental phase visits them. */
export interface Sweep {
  group: Atoms;
  /** Of rows, points or blocks. */
  count: number;
  /** The numbers that a visit reads. */
  entries: number;
  /** One over a typical distance from a kink, which stands in for curvature there. 0 for constraints. */
  bend: number;
  /** Steps on the atoms in `order`. Writes to `unsettled` those worth another visit soon, and returns their number. */
  visit(order: Uint32Array, unsettled: Uint32Array, margin: number): number;
}

/** The median of the positive values among at most a thousand, evenly spread. */
function typical(count: number, valueAt: (i: number) => number): number {
  const size = Math.min(count, 1000);
  const values = Float64Array.from({ length: size }, (_, k) => valueAt(Math.floor((k * count) / size)));
  const positive = values.filter((value) => value > 0).sort();
  return positive[positive.length >> 1] ?? 1;
}

/** Also gives the slopes their first values: those that belong to x if `warm`, and else as near to 0 as may be. */
export function createSweep(
  { algebra }: Search,
  scratch: Scratch,
  group: Atoms,
  y: Float64Array,
  x: Float64Array,
  mover: number,
  warm: boolean,
): Sweep | undefined {
  const { kernel } = algebra;
  if (group instanceof Points) {
    const { rows, columns: n, values } = group.points;
    const args = [y.byteOffset, values.byteOffset, n, group.weights.byteOffset, scratch.f64(n).byteOffset];
    const visit = (order: Uint32Array): number => {
      kernel.stepPoints(mover, order.byteOffset, order.length, ...args);
      return 0;
    };
    return {
      group,
      count: rows,
      entries: n,
      bend: 1 / typical(rows, (i) => distance(values.subarray(i * n, (i + 1) * n), x)),
      visit,
    };
  }
  if (!(group instanceof Rows)) return undefined;
  const { matrix, centres, lower, upper, softness, entropic, role, blocks } = group.data;
  const shape = blocks ? [blocks.starts] : [lower, upper, softness];
  const args = [y.byteOffset, ...addressesOf(matrix), ...[centres, ...shape].map((array) => array.byteOffset)];
  const step = blocks ? kernel.stepBlocks : kernel.stepRows;
  if (!blocks) args.push(Number(entropic ?? false));
  const count = blocks ? blocks.starts.length - 1 : group.size;
  const bend = algebra.withScratch((own) => {
    if (role !== 'loss' && !blocks) return 0;
    const residuals = own.f64(group.size);
    group.reducedResiduals(x, residuals);
    if (blocks || warm) group.respond(residuals, y);
    // Where a regulariser's kink is relative to x says nothing of the scale.
    if (group.separable && group.data.kinked) return 0;
    return 1 / typical(group.size, (i) => Math.abs(residuals[i]));
  });
  const visit = (order: Uint32Array, unsettled: Uint32Array, margin: number): number =>
    step(mover, order.byteOffset, order.length, unsettled.byteOffset, ...args, bend && margin / bend);
  return { group, count, entries: entriesOf(matrix) / count, bend, visit };
}
