import type { Problem } from '../problem';

export function isDual(problem: Problem): boolean {
  return problem.terms.every((term) => term.kind === 'choices');
}
