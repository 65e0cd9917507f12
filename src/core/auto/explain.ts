// What `auto` says of an answer that falls short of a proven, exact solution.
import { hasCounts } from '../kinds';
import type { Iterate } from '../method';
import type { Attempt } from './attempt';
import { noiseOf } from './proof/noise';
import type { Search } from './search';

export function explainStall({ separated, prover, workspace, best }: Search): string {
  if (best.value === Infinity)
    return 'The objective overflows at every point that was tried. Give a "start" where it is finite, or scale the data.';
  if (separated) {
    const cause = hasCounts(workspace.problem)
      ? 'Every count is 0, so the'
      : 'A hyperplane separates the classes, so the logistic';
    return (
      `${cause} loss falls towards 0 as x grows, and no x is best. ` +
      'Add an l2Squared or l1 term, or a bounded constraint.'
    );
  }
  const found =
    prover.bound > -Infinity
      ? 'The bound is proven, but rounding errors keep the gap from closing'
      : 'No bound could be proven';
  return (
    `${found}. This is the best point found. Ask for a larger stop.gap, remove columns that nearly repeat others, ` +
    'or subtract the large part from numbers that share one, such as timestamps.'
  );
}

/** A point of another frame is rounded on its way to the user. Says so where that costs more than the gap allows. */
export function explainRounding(attempt: Attempt, best: Pick<Iterate, 'x' | 'value'>): string | undefined {
  const { search } = attempt;
  if (attempt.isUsers) return undefined;
  const value = attempt.valueAt(best.x);
  const allowed = (search.proven ? search.prover.bound : best.value) + search.tolerance;
  if (!(value > Math.max(allowed, best.value + noiseOf(search)))) return undefined;
  return (
    'The objective is that of a point which needs more than the 16 digits that a number has. x is that point rounded, ' +
    `and has the value ${Number(value.toPrecision(8))}. To keep more digits, subtract a typical value from each large ` +
    'column and from the target.'
  );
}
