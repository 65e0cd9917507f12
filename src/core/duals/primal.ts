// What a dual run says about the original problem: a fractional solution, and a whole one.
import type { ChoicesTerm, Problem } from '../problem';
import type { Primal } from '../result';
import { searchAssignment } from './assignment-search';
import { blockOfChoice, choicesTerms, costOf, isFeasible, slackOf, takeCheapest } from './blocks';
import { searchCover } from './cover-search';
import { normalise } from './recovery';
import { repair } from './repair';

/** Smaller shares are what an interior point or a repair leaves on nearly every choice. */
const LEAST_SHARE = 1e-9;

function label(term: ChoicesTerm, choice: number): { block: string; choice: string } {
  const block = blockOfChoice(term)[choice];
  if (term.names) return { block: term.names.blocks[block], choice: term.names.choices[choice] };
  if (term.family === 'cover') return { block: `column ${block + 1}`, choice: 'taken' };
  return { block: `job ${block + 1}`, choice: `agent ${choice - term.blockStarts[block] + 1}` };
}

function listed(term: ChoicesTerm, shares: Float64Array): number[] {
  const choices: number[] = [];
  for (let choice = 0; choice < shares.length; choice++) {
    if (shares[choice] > LEAST_SHARE && (term.family !== 'cover' || choice % 2 === 1)) choices.push(choice);
  }
  return choices;
}

const valueOf = (term: ChoicesTerm, shares: Float64Array): number =>
  0 + (term.maximises ? -1 : 1) * costOf(term, shares).cost;

function integerSolution(
  term: ChoicesTerm,
  x: ArrayLike<number>,
  bound: number,
  interrupted: () => boolean,
): Primal['integer'] {
  const picks = (term.family === 'cover' ? searchCover : searchAssignment)(term, x, interrupted);
  if (!picks) return undefined;
  const shares = new Float64Array(term.costs.length);
  for (const pick of picks) shares[pick] = 1;
  // Checked afresh, so that nothing rests on the search's own bookkeeping.
  if (!isFeasible(slackOf(term, shares))) return undefined;
  const { cost } = costOf(term, shares);
  const gap = Math.max(0, cost - bound) / (Math.max(Math.abs(cost), Math.abs(bound)) || 1);
  return { value: valueOf(term, shares), gap, choices: listed(term, shares).map((choice) => label(term, choice)) };
}

/**
 * For a problem that is one dual and nothing else. `objective` is f(x), in the sign of the minimisation. Values are
 * those of the original problem, without the term's weight.
 */
export function describePrimal(
  problem: Problem,
  x: ArrayLike<number>,
  objective: number,
  given: Float64Array[] | null,
  interrupted: () => boolean,
): Primal | undefined {
  const [term] = choicesTerms(problem);
  if (!term || problem.terms.length > 1 || term.weight === 0 || !Number.isFinite(objective)) return undefined;
  let shares: Float64Array = new Float64Array(term.costs.length);
  if (given) normalise(term, (shares = given[0].slice()));
  else takeCheapest(term, x, 1, shares, 1);
  const repaired = shares.slice();
  const feasible = repair(term, repaired);
  if (feasible) shares = repaired;
  const choices = listed(term, shares).map((choice) => ({ ...label(term, choice), share: shares[choice] }));
  const fractional = { value: feasible ? valueOf(term, shares) : null, choices };
  const integer = integerSolution(term, x, -objective / term.weight, interrupted);
  return integer ? { fractional, integer } : { fractional };
}
