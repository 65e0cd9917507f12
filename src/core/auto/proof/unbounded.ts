import { proveUnbounded } from '../../duals/prove';
import { Sum } from '../../sum';
import { dot } from '../../vectors';
import { Linear } from '../atoms/linear';
import { Norms } from '../atoms/norms';
import { Rows } from '../atoms/rows';
import type { Search } from '../search';
import { columnSizes } from './sizes';

/** A share of a direction or of a rate that rounding in the iterates could explain. */
const NEGLIGIBLE = 1e-9;

const MIXED =
  'The original problem is infeasible, and the other terms grow too slowly to make up for it: the objective improves ' +
  'without end. Loosen the limits, add choices, or give the multipliers upper bounds.';

/** Says why there is no optimum, if the objective falls for ever in the direction of x. Only a dual's can. */
export function explainUnbounded(search: Search, x: Float64Array): string | null {
  const { problem } = search.workspace;
  const { set, terms } = problem;
  if (set.kind !== 'box' || !terms.some(({ kind }) => kind === 'choices')) return null;
  if (terms.every(({ kind }) => kind === 'choices')) return proveUnbounded(problem, x);
  return search.algebra.withScratch((scratch) => {
    const direction = scratch.copy(x.map((entry, j) => (set.upper[j] === Infinity && entry > 0 ? entry : 0)));
    // Variables that stay behind the others are taken to stand still.
    const largest = direction.reduce((a, b) => Math.max(a, b));
    direction.forEach((entry, j) => (direction[j] = entry > NEGLIGIBLE * largest ? entry : 0));
    const rate = new Sum();
    for (const group of search.composite.atoms) {
      if (group instanceof Linear) rate.add(group.valueAt(direction));
      else if (group instanceof Norms) rate.add(group.finalRate(direction));
      else if (group instanceof Rows) addFinalRate(group, direction, scratch.f64(group.size), rate);
    }
    return rate.value < -NEGLIGIBLE * rate.size ? MIXED : null;
  });
}

/** Adds the rate at which some rows grow in the end, along a direction. */
function addFinalRate(rows: Rows, direction: Float64Array, moves: Float64Array, rate: Sum): void {
  const { lower, upper } = rows;
  const { matrix, blocks } = rows.data;
  rows.algebra.multiply(matrix, direction, moves);
  rate.size += dot(columnSizes(rows.algebra, rows), direction);
  if (!blocks) return moves.forEach((move, i) => move === 0 || rate.add(move * (move > 0 ? upper[i] : lower[i])));
  for (let block = 0; block + 1 < blocks.starts.length; block++) {
    const least = moves.subarray(blocks.starts[block], blocks.starts[block + 1]).reduce((a, b) => Math.min(a, b));
    rate.add(-blocks.weight * least);
  }
}
