import { Vector } from '../../linalg/vector';
import { Term } from '../model';

/** Of the last call of `bestChoice`. */
let bestValue: f64 = 0;

/** The first choice of a block with the greatest −cost − ⟨uses, x⟩. */
export function bestChoice(term: Term, block: i32, x: Vector): i32 {
  const uses = term.matrix;
  const costs = term.targets;
  let best = term.blockStarts[block];
  let greatest: f64 = -Infinity;
  for (let choice = best, end = term.blockStarts[block + 1]; choice < end; choice++) {
    const value = -costs[choice] - uses.sparseDot(choice, x);
    if (value <= greatest) continue;
    best = choice;
    greatest = value;
    if (isNaN(value)) break;
  }
  bestValue = greatest;
  return best;
}

/** What a subproblem that is solved only to within ε may return: the worst choice that is good enough. */
function inexactChoice(term: Term, block: i32, x: Vector, best: i32, epsilon: f64): i32 {
  const floor = bestValue - term.rowsEpsilon(epsilon) / term.weight;
  let worst = best;
  let least = bestValue;
  for (let choice = term.blockStarts[block]; choice < term.blockStarts[block + 1]; choice++) {
    const value = -term.targets[choice] - term.matrix.sparseDot(choice, x);
    if (value >= floor && value < least) {
      worst = choice;
      least = value;
    }
  }
  return worst;
}

/** The value of some blocks without their shares of the limits. Adds the same part of their subgradients to g. */
export function choiceBlocks(term: Term, first: i32, end: i32, x: Vector, g: Vector | null, epsilon: f64): f64 {
  let sum: f64 = 0;
  for (let block = first; block < end; block++) {
    const best = bestChoice(term, block, x);
    sum += bestValue;
    if (g) term.matrix.sparseAddTo(g, -term.weight, epsilon > 0 ? inexactChoice(term, block, x, best, epsilon) : best);
  }
  return term.weight * sum;
}
