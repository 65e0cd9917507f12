// Quasi-complete separation (Albert and Anderson, 1984): along some direction a steep loss of a few rows falls
// towards 0 while nothing else changes. The least value is then never reached, and some variables have no best value.
import type { Scratch } from '../../../kernels/scratch';
import { hasCounts } from '../../kinds';
import { absoluteDot, combine } from '../../vectors';
import { createPiece, type Piece } from '../algebra/curvature';
import { NormalEquations } from '../algebra/normal';
import type { Atoms } from '../atoms/atoms';
import { Rows } from '../atoms/rows';
import type { Frame } from '../frames/frame';
import type { Search } from '../search';
import { columnSizes } from './sizes';

/** A move of a row that is at most this share of the products in it is rounding. */
const UNMOVED = 1e-9;
/** Each round holds the rows that the last direction made worse. */
const MOST_ROUNDS = 20;
/** A message with more names is no longer read. */
const NAMES_SHOWN = 5;

/** Some rows, with a weight of 1 for each that a direction has to leave as it is. */
interface Group {
  rows: Rows;
  held: Piece;
}

export function explainSeparation(search: Search, frame: Frame): string | undefined {
  const atoms = search.composite.atoms.filter((group) => group instanceof Rows);
  const holdsAll = (group: Atoms): boolean => !(group instanceof Rows || group.absorbing);
  if (search.separated || search.composite.atoms.some(holdsAll) || !atoms.some(({ steep }) => steep)) return undefined;
  return search.algebra.withScratch((scratch) => {
    const groups = atoms.map((rows) => ({ rows, held: holdRows(search, rows, scratch) }));
    const found = findDirection(search, groups, scratch);
    const others = hasCounts(search.workspace.problem) ? 'those with a count above 0' : 'the other class';
    return found && describe(namesOf(search, frame, groups, found.direction), found.separated, others);
  });
}

/**
 * A row may move only if it has a side on which it never rises. Separated rows add nothing to the least value, so
 * each has a loss within the gap.
 */
function holdRows({ best, prover, tolerance }: Search, rows: Rows, scratch: Scratch): Piece {
  const { lower, upper, steep } = rows;
  const { matrix } = rows.data;
  const gap = Math.max(tolerance, prover.bound > -Infinity ? best.value - prover.bound : 0);
  const held = createPiece(scratch, matrix);
  if (steep) {
    rows.residuals(best.x, held.changes);
    rows.valuesAt(held.changes, held.changes);
  }
  for (let i = 0; i < rows.size; i++) {
    const isTwoSided = lower[i] < 0 && upper[i] > 0;
    held.weights[i] = Number(isTwoSided || (steep && held.changes[i] > gap));
  }
  return held;
}

/** The part of the best point that no held row sees, if no row is the worse for it and a steep one gains. */
function findDirection(
  search: Search,
  groups: Group[],
  scratch: Scratch,
): { direction: Float64Array; separated: number } | undefined {
  const { best, algebra } = search;
  const isFree = ({ rows, held }: Group): boolean =>
    rows.steep && held.weights.some((weight, i) => weight === 0 && rows.lower[i] < rows.upper[i]);
  const direction = scratch.f64(best.x.length);
  for (let round = 0; round < MOST_ROUNDS && groups.some(isFree); round++) {
    const fixed = fixedBy(search, groups);
    if (!fixed.includes(0)) return undefined;
    const start = best.x.map((entry, j) => (fixed[j] ? 0 : entry));
    combine(direction, start, -1, basicSolution(search, groups, start, fixed));
    let [separated, worsened] = [0, 0];
    for (const { rows, held } of groups) {
      const { lower, upper, steep } = rows;
      const { matrix } = rows.data;
      const least = UNMOVED * absoluteDot(columnSizes(algebra, rows), start);
      algebra.multiply(matrix, direction, held.changes);
      for (const [i, move] of held.changes.entries()) {
        if (Math.abs(move) <= least || lower[i] === upper[i]) continue;
        if ((move > 0 ? upper[i] : lower[i]) === 0) separated += Number(steep);
        else if (held.weights[i] > 0) return undefined;
        else [held.weights[i], worsened] = [1, worsened + 1];
      }
    }
    if (worsened === 0) return separated > 0 ? { direction, separated } : undefined;
  }
  return undefined;
}

/** A norm, or a held row of a regulariser or of a bound, keeps its variable still, and out of the linear algebra. */
function fixedBy({ composite }: Search, groups: Group[]): Uint8Array {
  const fixed = composite.fixed.slice();
  for (const { absorbing = [] } of composite.atoms) for (const j of Array.from(absorbing)) fixed[j] = 1;
  for (const { rows, held } of groups) {
    const { matrix } = held;
    if (!rows.separable || matrix.kind !== 'sparse') continue;
    held.weights.forEach((weight, i) => (fixed[matrix.indices[i]] ||= weight));
  }
  return fixed;
}

/** A point that the held rows cannot tell from x, with 0 for the columns that repeat others on those rows. */
function basicSolution({ algebra }: Search, groups: Group[], x: Float64Array, fixed: Uint8Array): Float64Array {
  return algebra.withScratch((scratch) => {
    const [diagonal, left, gradient, step] = Array.from({ length: 4 }, () => scratch.f64(x.length));
    const pieces = groups.filter(({ rows }) => !rows.separable).map(({ held }) => held);
    const normal = new NormalEquations(algebra, scratch, { diagonal, pieces, fixed });
    normal.factor();
    const solution = new Float64Array(x.length);
    // The second solve corrects the digits that the normal equations lose.
    for (let solves = 0; solves < 2; solves++) {
      combine(left, x, -1, solution);
      gradient.fill(0);
      for (const { matrix, weights, changes } of pieces) {
        algebra.addResiduals(matrix, weights, left, null, changes, gradient);
      }
      normal.solve(gradient, step);
      combine(solution, solution, 1, step);
    }
    normal.dispose();
    return solution;
  });
}

/** The variables that a direction needs. Columns that merely repeat each other, on all rows, are not among them. */
function namesOf(search: Search, frame: Frame, groups: Group[], direction: Float64Array): string[] {
  const fixed = fixedBy(search, groups);
  for (const { rows, held } of groups) {
    held.weights.forEach((_, i) => (held.weights[i] = Number(rows.lower[i] < rows.upper[i])));
  }
  const needed = basicSolution(search, groups, direction, fixed);
  const sizes = columnSizes(search.algebra, groups.find(({ rows }) => rows.steep)!.rows);
  const least = UNMOVED * absoluteDot(sizes, needed);
  const moves = frame.toUser(needed.map((entry, j) => (Math.abs(entry * sizes[j]) > least ? entry : 0)));
  return search.workspace.problem.variableNames.filter((_, j) => moves[j] !== 0);
}

function describe(names: string[], separated: number, others: string): string {
  const quoted = names.slice(0, NAMES_SHOWN).map((name) => `"${name}"`);
  const last = names.length > NAMES_SHOWN ? `${names.length - NAMES_SHOWN} more` : quoted.pop();
  const rows = separated === 1 ? '1 row' : `${separated} rows`;
  const finding =
    names.length === 1
      ? `${last} separates ${rows} from ${others}, so its coefficient has no finite best value`
      : `${quoted.join(', ')} and ${last} together separate ${rows} from ${others}, so their coefficients have no finite best value`;
  return (
    `${finding}: the objective only approaches its least value as x grows, and the size shown means nothing. ` +
    'Add an l2Squared or l1 term, or a bounded constraint, or leave out those rows and columns.'
  );
}
