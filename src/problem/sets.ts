// From a problem's `constraint` to a set that is known not to be empty.
import type { ConvexSet } from '../core/problem';
import { dot } from '../core/vectors';
import type { Arena } from '../kernels/arena';
import { refuse } from './errors';
import type { ConstraintSpec } from './schema';
import type { VectorMaker } from './vectors';

const largestOf = (a: Float64Array): number => a.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

function box(lower: Float64Array, upper: Float64Array, isDual: boolean): ConvexSet {
  for (let j = 0; j < lower.length; j++) {
    if (isDual) lower[j] = Math.max(lower[j], 0);
    if (lower[j] <= upper[j] && lower[j] < Infinity && upper[j] > -Infinity) continue;
    const bounds = `variable ${j + 1} must be at least ${lower[j]} and at most ${upper[j]}`;
    refuse(['constraint'], `The box is empty: ${bounds}. Make "lower" no larger than "upper".`);
  }
  return { kind: 'box', lower, upper };
}

/** Scaled by a power of two, which is exact, so that the normal's squared length neither overflows nor vanishes. */
function halfspace(normal: Float64Array, offset: number): ConvexSet {
  const largest = largestOf(normal);
  if (largest === 0) {
    if (offset >= 0) return { kind: 'free' };
    refuse(['constraint', 'normal'], 'The set is empty: "normal" is zero and "offset" is negative.');
  }
  if (largest > 1e-50 && largest < 1e50) return { kind: 'halfspace', normal, offset };
  const scale = 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
  if (!Number.isFinite(offset / scale)) {
    refuse(['constraint', 'offset'], '"offset" is too large for so small a "normal". Rescale the variables.');
  }
  normal.forEach((entry, j) => (normal[j] = entry / scale));
  return { kind: 'halfspace', normal, offset: offset / scale };
}

/** Gram-Schmidt, twice over, which leaves the rows orthogonal to rounding error. It overwrites `rows`. */
function affine(rows: Float64Array[], b: ArrayLike<number>, arena: Arena): ConvexSet {
  if (b.length !== rows.length) {
    refuse(['constraint', 'b'], `"b" has ${b.length} entries, but "A" has ${rows.length} rows. Give one for each.`);
  }
  const columns = rows[0].length;
  const basis: { row: Float64Array; offset: number }[] = [];
  for (const [index, row] of rows.entries()) {
    const scale = largestOf(row) || 1;
    row.forEach((entry, j) => (row[j] = entry / scale));
    let offset = b[index] / scale;
    let size = Math.abs(offset);
    for (const earlier of [...basis, ...basis]) {
      const share = dot(row, earlier.row);
      row.forEach((entry, j) => (row[j] = entry - share * earlier.row[j]));
      offset -= share * earlier.offset;
      size += Math.abs(earlier.offset);
    }
    const norm = Math.sqrt(dot(row, row));
    if (norm > 1e-13 * Math.sqrt(columns)) basis.push({ row: row.map((entry) => entry / norm), offset: offset / norm });
    else if (Math.abs(offset) > 1e-11 * size) {
      refuse(['constraint', 'A', index], `The set is empty: equation ${index + 1} cannot hold. Correct or remove it.`);
    }
  }
  arena.free(...rows);
  if (basis.length === 0) return { kind: 'free' };
  const values = arena.f64(basis.length * columns);
  basis.forEach(({ row }, index) => values.set(row, index * columns));
  const offsets = arena.copy(basis.map(({ offset }) => offset));
  return { kind: 'affine', basis: { kind: 'dense', rows: basis.length, columns, values }, offsets };
}

export function buildSet(
  given: ConstraintSpec | undefined,
  isDual: boolean,
  vector: VectorMaker,
  arena: Arena,
): ConvexSet {
  const spec = given ?? (isDual ? { type: 'nonnegative' } : undefined);
  if (isDual && !['nonnegative', 'box', 'simplex'].includes(spec?.type ?? '')) {
    refuse(['constraint', 'type'], 'The multipliers of a dual are nonnegative. Only a box or a simplex can be added.');
  }
  switch (spec?.type) {
    case undefined:
      return { kind: 'free' };
    case 'nonnegative':
      return box(vector(0, []), vector(Infinity, []), isDual);
    case 'box': {
      const lower = vector(spec.lower, ['constraint', 'lower'], -Infinity);
      return box(lower, vector(spec.upper, ['constraint', 'upper'], Infinity), isDual);
    }
    case 'ball':
    case 'l1Ball':
      return { kind: spec.type, center: vector(spec.center, ['constraint', 'center']), radius: spec.radius };
    case 'simplex':
      return { kind: 'simplex', total: spec.total };
    case 'halfspace':
      return halfspace(vector(spec.normal, ['constraint', 'normal']), spec.offset);
    case 'affine': {
      const rows = spec.A.map((row, index) => vector(row, ['constraint', 'A', index]));
      return affine(rows, spec.b, arena);
    }
  }
}
