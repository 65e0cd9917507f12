// A problem that differs from another only in weights, parameters and the like, as what has to be sent to a thread
// that has the other. Arrays are shared, so no data is copied.
import type { Problem, Term } from './problem';

export interface Changes extends Pick<Problem, 'start' | 'optimum'> {
  /** For each term, the fields that differ. */
  terms: Partial<Term>[];
}

export function changesBetween(before: Problem, { terms, start, optimum }: Problem): Changes {
  const changed = (term: Term, index: number): Partial<Term> =>
    Object.fromEntries(Object.entries(term).filter(([key, value]) => value !== before.terms[index][key as keyof Term]));
  return { terms: terms.map(changed), start, optimum };
}

export function applyChanges(problem: Problem, changes: Changes): Problem {
  const terms = problem.terms.map((term, index) => ({ ...term, ...changes.terms[index] }) as Term);
  return { ...problem, ...changes, terms };
}
