// Fast loops for the commonest cycles: a loss with one row to a component and no penalty, on Rⁿ or a box.
import { Vector } from '../../linalg/vector';
import { Parts, Term, TermKind, Update } from '../model';
import { Workspace } from '../workspace';
import { sweepDense } from './dense';
import { Move } from './move';
import { sweepSparse } from './sparse';

/** Loops return after about this many entries: to poll, to add up values in blocks, and to be optimised by V8. */
const SLICE = 1 << 14;

function moveOf(space: Workspace, term: Term): Move {
  const update = space.update;
  const proximal = update === Update.Proximal || (update !== Update.Subgradient && term.step === Parts.Proximal);
  if (proximal) return space.set.free ? Move.Prox : Move.Other;
  if (space.epsilon > 0 || !space.set.separable) return Move.Other;
  return space.set.free ? Move.Step : Move.BoxStep;
}

export function canSweep(space: Workspace, term: Term): bool {
  if (term.kind !== TermKind.Loss || term.rowsPerComponent > 1 || term.wholePenalty || space.path) return false;
  return moveOf(space, term) !== Move.Other;
}

/** Takes sub-steps that all lie in one term. If the cycle has an origin, also adds up the rows' values there. */
export function sweep(space: Workspace, term: Term, x: Vector, from: i32, to: i32): void {
  const matrix = term.matrix;
  const move = moveOf(space, term);
  const width = matrix.start(matrix.rows) / matrix.rows + 1;
  const rows = SLICE / width + 16;
  // Side by side, x and the origin share their cache lines and one load.
  const paired = matrix.sparse && space.origin !== null;
  const pairs = space.pairs;
  for (let j = 0; paired && j < space.variables; j++) {
    pairs[2 * j] = x[j];
    pairs[2 * j + 1] = space.origin![j];
  }
  for (let at = from; at < to; at += rows) {
    const end = min(at + rows, to);
    if (matrix.sparse) space.originValue += sweepSparse(space, term, move, paired ? pairs : x, at, end);
    else space.originValue += sweepDense(space, term, move, x, at, end);
    space.spend((end - at) * width);
  }
  for (let j = 0; paired && j < space.variables; j++) x[j] = pairs[2 * j];
}
