// Bounds on the subgradients of components over the set. They are infinite where there is none.
import { Loss } from './losses';
import { Matrix } from './matrix';
import { ConvexSet, Penalty, SetKind, Term, TermKind } from './model';
import { entriesOf } from './terms';
import { distance, dot, Vector } from './vector';
import { Workspace } from './workspace';

/** Adds each component's bound to `totals`: their sum, and their maximum. */
export function addBounds(space: Workspace, term: Term, totals: Vector): void {
  let carried: f64 = 0;
  for (let piece = term.wholePenalty; piece; piece = piece!.next) {
    carried += piece.weight * (piece.kinked ? sqrt(<f64>piece.covered) : 2 * farthest(space.set, piece));
  }
  for (let component = 0; component < term.end - term.first && totals[0] < Infinity; component++) {
    let bound = carried;
    if (term.kind === TermKind.Choices) bound += blockBound(term, component, space.gradient);
    else if (term.hasRows(term.step)) {
      for (let row = term.firstRow(component); row < term.firstRow(component + 1); row++) {
        bound += rowBound(term, row, space.set);
      }
    }
    totals[0] += bound;
    totals[1] = max(totals[1], bound);
    space.spend(entriesOf(term, component));
  }
}

function rowBound(term: Term, row: i32, set: ConvexSet): f64 {
  const weight = term.rowWeight(row);
  if (term.kind === TermKind.Distance) return weight;
  const scale = weight * sqrt(term.matrix.squaredNorm(row));
  return scale === 0 ? 0 : scale * max(steepest(term, row, set, -1), steepest(term, row, set, 1));
}

/** The greatest size of a row's slopes on one side: everywhere if that is finite, else on the set. */
function steepest(term: Term, row: i32, set: ConvexSet, side: f64): f64 {
  const target = term.targets[row];
  const extreme = Loss.extreme(term.loss, side, target, term.parameter);
  if (isFinite(extreme)) return abs(extreme);
  return abs(Loss.slope(term.loss, side * support(set, term.matrix, row, side), target, term.parameter));
}

/** The maximum of side·⟨a,x⟩ on the set, or +∞ for a flat set. */
function support(set: ConvexSet, matrix: Matrix, row: i32, side: f64): f64 {
  const start = matrix.start(row);
  const end = matrix.start(row + 1);
  let largest: f64 = end - start < matrix.columns ? 0 : -Infinity;
  let size: f64 = 0;
  let corner: f64 = 0;
  for (let k = start; k < end; k++) {
    const entry = side * matrix.values[k];
    const j = matrix.column(k, start);
    largest = max(largest, entry);
    size = max(size, abs(entry));
    if (set.kind === SetKind.Box && entry !== 0) corner += entry * (entry > 0 ? set.upper[j] : set.lower![j]);
  }
  if (set.kind === SetKind.Box) return corner;
  if (set.kind === SetKind.Simplex) return set.level * largest;
  if (set.kind === SetKind.Ball) size = sqrt(matrix.squaredNorm(row));
  else if (set.kind !== SetKind.L1Ball) return Infinity;
  return side * matrix.dot(row, set.vector) + set.level * size;
}

/** A bound on the distance from a regulariser's centre to the points of the set, in the variables that it covers. */
function farthest(set: ConvexSet, piece: Penalty): f64 {
  const center = piece.center;
  const n = piece.covered;
  if (set.kind === SetKind.Ball || set.kind === SetKind.L1Ball) return distance(center, set.vector, n) + set.level;
  let squared: f64 = 0;
  if (set.kind === SetKind.Box) {
    for (let j = 0; j < n; j++) squared += max(set.upper[j] - center[j], center[j] - set.lower![j]) ** 2;
  } else if (set.kind === SetKind.Simplex) {
    for (let j = 0; j < n; j++) squared = max(squared, set.level * (set.level - 2 * center[j]));
    squared += dot(center, center, n);
  } else return Infinity;
  return sqrt(squared);
}

/** The greatest ‖share − uses‖ of a block's choices. `share` is zero before and after. */
function blockBound(term: Term, block: i32, share: Vector): f64 {
  const uses = term.matrix;
  term.shares.sparseAddTo(share, 1, block);
  let greatest: f64 = -Infinity;
  for (let choice = term.blockStarts[block]; choice < term.blockStarts[block + 1]; choice++) {
    greatest = max(greatest, uses.squaredNorm(choice) - 2 * uses.sparseDot(choice, share));
  }
  term.shares.sparseAddTo(share, -1, block);
  return term.weight * sqrt(max(0, term.shares.squaredNorm(block) + greatest));
}
