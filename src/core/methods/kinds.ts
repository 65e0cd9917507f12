// Kinds of problem that the methods treat apart.
import type { Problem, Term } from '../problem';

export function hasOracle({ terms }: Problem): boolean {
  return terms.some((term) => term.kind === 'oracle');
}

export function callsUsersCode({ terms }: Problem): boolean {
  return terms.some((term) => term.kind === 'oracle' && term.oracle.usersCode);
}

export function isDual({ terms }: Problem): boolean {
  return terms.every((term) => term.kind === 'choices');
}

export function isQuadratic(term: Term): boolean {
  return term.kind === 'l2Squared' || (term.kind === 'loss' && term.loss === 'squared');
}
