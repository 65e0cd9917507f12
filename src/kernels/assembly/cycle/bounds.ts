// Bounds on the subgradients of components over the set. They are infinite where there is none.
import { Loss } from '../functions/losses/table.generated';
import { Regulariser } from '../functions/regularisers/table.generated';
import { Vector } from '../linalg/vector';
import { ConvexSet } from '../set';
import { ClosedForm } from '../sets/table.generated';
import { Term, TermKind } from './model';
import { entriesOf } from './terms';
import { Workspace } from './workspace';

/** Adds each component's bound to `totals`: their sum, and their maximum. */
export function addBounds(space: Workspace, term: Term, totals: Vector): void {
  const set = space.set.enclosure;
  let carried: f64 = 0;
  for (let piece = term.wholePenalty; piece; piece = piece!.next) {
    const reach = ClosedForm.farthest(set.shape, set, piece.center, piece.covered);
    carried += piece.weight * Regulariser.subgradientBound(piece.regulariser, piece, reach);
  }
  for (let component = 0; component < term.end - term.first && totals[0] < Infinity; component++) {
    let bound = carried;
    if (term.kind === TermKind.Choices) bound += blockBound(term, component, space.gradient);
    else if (term.hasRows(term.step)) {
      for (let row = term.firstRow(component); row < term.firstRow(component + 1); row++) {
        bound += rowBound(term, row, set);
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
  const reach = ClosedForm.rowReach(set.shape, set, term.matrix, row, side);
  return abs(Loss.slope(term.loss, side * reach, target, term.parameter));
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
