// Kinds of problem that the methods treat apart.
import { lossNamed } from './functions';
import type { Problem, Term } from './problem';
import { formOf } from './regularisers';

export function hasOracle({ terms }: Problem): boolean {
  return terms.some((term) => term.kind === 'oracle');
}

export function callsUsersCode({ terms }: Problem): boolean {
  return terms.some((term) => term.kind === 'oracle' && term.oracle.usersCode);
}

export function hasCounts({ terms }: Problem): boolean {
  return terms.some((term) => term.kind === 'loss' && lossNamed(term.loss).targets === 'counts');
}

export function isDual({ terms }: Problem): boolean {
  return terms.every((term) => term.kind === 'choices');
}

/** Whether a term's subgradients grow without bound. */
export function isCurved(term: Term): boolean {
  if (term.kind === 'regulariser') return formOf(term) === 'quadratic';
  return term.kind === 'loss' && lossNamed(term.loss).curvature !== undefined;
}
