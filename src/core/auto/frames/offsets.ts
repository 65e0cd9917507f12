// Finds the columns and targets that are nearly all one large number, such as timestamps, where an intercept can take
// that number over.
import { ARENA_BYTES } from '../../../kernels/arena';
import { entryOf } from '../../matrix';
import { isRegression, type LossTerm, type Problem, type Term } from '../../problem';
import type { ConvexSet, Limits } from '../../sets/set';

/** Every value lies within `spread` of `offset`, and so near that subtracting it is exact (Sterbenz's lemma). */
export interface Offset {
  offset: number;
  spread: number;
}

export interface Offsets {
  /** A variable whose column is all ones, and on which nothing else bears but perhaps its own bounds. */
  intercept: number;
  /** The terms that have that column. */
  terms: LossTerm[];
  columns: (Offset & { column: number })[];
  /** 0 for none. */
  target: number;
}

/** From this ratio of offset to spread on, three digits are lost, and six in a Gram matrix. */
const WORTH_A_COPY = 1e3;
/** A copy of data that fill a quarter of the memory may not fit, so it is made only where a proof is out of reach. */
const NEEDS_A_COPY = 1e8;

export function findOffsets(problem: Problem): Offsets | undefined {
  const active = problem.terms.filter(({ weight }) => weight > 0);
  if (active.some(({ kind }) => kind !== 'loss' && kind !== 'regulariser')) return undefined;
  const losses = active.filter((term) => term.kind === 'loss').filter((term) => firstRowOf(term) >= 0);
  for (let intercept = problem.variables - 1; intercept >= 0; intercept--) {
    const terms = losses.filter((term) => entryOf(term.matrix, firstRowOf(term), intercept) === 1);
    if (terms.length === 0 || !isUnhindered(intercept, active, problem.set)) continue;
    const isConstant = (term: LossTerm): boolean => isAll(term, intercept, terms.includes(term) ? 1 : 0);
    if (losses.every(isConstant)) return offsetsBeside(intercept, terms);
  }
  return undefined;
}

function offsetsBeside(intercept: number, terms: LossTerm[]): Offsets | undefined {
  const bytes = terms.reduce((sum, { matrix }) => sum + matrix.values.byteLength, 0);
  const ratio = bytes > ARENA_BYTES / 4 ? NEEDS_A_COPY : WORTH_A_COPY;
  const columns: Offsets['columns'] = [];
  for (let column = 0; column < terms[0].matrix.columns; column++) {
    const found = column !== intercept && offsetOf(terms, ({ matrix }, row) => entryOf(matrix, row, column), ratio);
    if (found) columns.push({ ...found, column });
  }
  const target = terms.every(isRegression) && offsetOf(terms, ({ targets }, row) => targets[row], WORTH_A_COPY);
  return columns.length > 0 || target ? { intercept, terms, columns, target: target ? target.offset : 0 } : undefined;
}

/** An ordinary column is ruled out by its first few rows, so the search costs no pass over the data. */
function offsetOf(
  terms: LossTerm[],
  valueAt: (term: LossTerm, row: number) => number,
  ratio: number,
): Offset | undefined {
  const offset = valueAt(terms[0], firstRowOf(terms[0]));
  if (offset === 0) return undefined;
  let spread = 0;
  for (const term of terms) {
    for (let row = 0; row < term.matrix.rows; row++) {
      if (term.weights?.[row] !== 0) spread = Math.max(spread, Math.abs(valueAt(term, row) - offset));
      if (ratio * spread > Math.abs(offset)) return undefined;
    }
  }
  return { offset, spread };
}

function isUnhindered(variable: number, terms: Term[], set: ConvexSet): boolean {
  if (terms.some((term) => term.kind === 'regulariser' && variable < term.covered && term.factors?.[variable] !== 0))
    return false;
  if (set.balls.some(({ on }) => on?.includes(variable) ?? true)) return false;
  const isLeftOut = ({ matrix, targets }: Limits): boolean =>
    targets.every((_, row) => entryOf(matrix, row, variable) === 0);
  return set.limits.every(isLeftOut) && set.lower[variable] < set.upper[variable];
}

function isAll({ matrix, weights }: LossTerm, column: number, value: number): boolean {
  for (let row = 0; row < matrix.rows; row++) {
    if (entryOf(matrix, row, column) !== value && weights?.[row] !== 0) return false;
  }
  return true;
}

/** The first that has a weight, or −1. */
function firstRowOf({ matrix, weights }: LossTerm): number {
  if (weights) return weights.findIndex((weight) => weight > 0);
  return matrix.rows > 0 ? 0 : -1;
}
