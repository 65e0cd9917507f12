import { least } from 'd3-array';
import type { Scratch } from '../../../kernels/scratch';
import type { Matrix } from '../../matrix';
import type { LossTerm, Problem } from '../../problem';
import { isSeparable, type ConvexSet } from '../../sets/set';
import { Sum } from '../../sum';
import type { Frame } from './frame';
import type { Offsets } from './offsets';

/** So many neighbours of a coefficient leave about a ten-thousandth of the intercept's rounding error. */
const NEIGHBOURS = 8192;

/**
 * The problem with the offsets taken off its columns and targets, which is exact. Only the intercept changes, by
 * Σ offsetⱼ · xⱼ less the target's offset. Bounds on it are left out, so this is a relaxation where it has any.
 */
export class CentredFrame implements Frame {
  readonly problem: Problem;

  constructor(
    private readonly given: Problem,
    private readonly offsets: Offsets,
    scratch: Scratch,
  ) {
    const terms = given.terms.map((term) =>
      term.kind === 'loss' && offsets.terms.includes(term) ? centre(term, offsets, scratch) : term,
    );
    this.problem = { ...given, terms, set: freeing(offsets.intercept, given.set, scratch) };
  }

  toUser(z: Float64Array): Float64Array {
    const { intercept } = this.offsets;
    const x = z.slice();
    this.absorbRounding(x);
    x[intercept] = this.shifted(x, -1).value;
    return x;
  }

  fromUser(x: Float64Array): Float64Array {
    return x.with(this.offsets.intercept, this.shifted(x, 1).value);
  }

  /** A point's intercept in this frame (`sign` 1) or in the user's (−1), perhaps without one column's part. */
  private shifted(point: Float64Array, sign: number, without = -1): Sum {
    const { intercept, columns, target } = this.offsets;
    const sum = new Sum();
    sum.add(point[intercept]);
    sum.add(-sign * target);
    for (const { column, offset } of columns) if (column !== without) sum.addProduct(sign * offset, point[column]);
    return sum;
  }

  /**
   * An intercept near 1e13 can be stored only to 0.002, and every row feels that error. So the coefficient of an
   * offset column moves in its last digits, to where the intercept that goes with it needs the least rounding.
   */
  private absorbRounding(z: Float64Array): void {
    const { lower, upper } = this.given.set;
    if (!isSeparable(this.given.set)) return;
    // A coefficient at 0 or on a bound is meant to be exactly there.
    const movable = this.offsets.columns.filter(({ column: j }) => z[j] !== 0 && z[j] > lower[j] && z[j] < upper[j]);
    const chosen = least(movable, ({ offset, spread }) => spread / Math.abs(offset));
    if (!chosen) return;
    const { column, offset, spread } = chosen;
    const rest = this.shifted(z, -1, column);
    const remainderAt = (coefficient: number): number => {
      const intercept = rest.copy();
      intercept.addProduct(-offset, coefficient);
      intercept.add(-intercept.value);
      return intercept.value;
    };
    const wanted = z[column];
    const first = wanted + remainderAt(wanted) / offset;
    let leastError = Math.abs(remainderAt(wanted));
    for (let step = 0; step < NEIGHBOURS; step++) {
      const candidate = first * (1 + step * Number.EPSILON);
      const ofMove = Math.abs(candidate - wanted) * spread;
      if (ofMove >= leastError || !(candidate > lower[column] && candidate < upper[column])) return;
      const error = ofMove + Math.abs(remainderAt(candidate));
      if (error < leastError) [z[column], leastError] = [candidate, error];
    }
  }
}

function centre(term: LossTerm, { columns, target }: Offsets, scratch: Scratch): LossTerm {
  const targets = target === 0 ? term.targets : scratch.copy(term.targets.map((entry) => entry - target));
  return { ...term, targets, matrix: columns.length > 0 ? centreColumns(term.matrix, columns, scratch) : term.matrix };
}

/** A sparse matrix stays so: each row that has a weight has an entry in these columns. */
function centreColumns(matrix: Matrix, columns: Offsets['columns'], scratch: Scratch): Matrix {
  const values = scratch.copy(matrix.values);
  if (matrix.kind === 'dense') {
    for (let start = 0; start < values.length; start += matrix.columns) {
      for (const { column, offset } of columns) values[start + column] -= offset;
    }
  } else {
    const offsets = new Float64Array(matrix.columns);
    for (const { column, offset } of columns) offsets[column] = offset;
    for (let at = 0; at < matrix.starts[matrix.rows]; at++) values[at] -= offsets[matrix.indices[at]];
  }
  return { ...matrix, values };
}

function freeing(variable: number, set: ConvexSet, scratch: Scratch): ConvexSet {
  const [lower, upper] = [set.lower.with(variable, -Infinity), set.upper.with(variable, Infinity)];
  return { ...set, lower: scratch.copy(lower), upper: scratch.copy(upper) };
}
