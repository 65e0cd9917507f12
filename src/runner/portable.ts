import type { Oracle } from '../core/oracle';
import type { OracleTerm, Problem, Term } from '../core/problem';
import type { Arena } from '../kernels/arena';
import { reviveOracle } from '../modules/revive';

type PortableTerm = Exclude<Term, OracleTerm> | (Omit<OracleTerm, 'oracle'> & { recipe: Oracle['recipe'] });

/** A problem that can be posted to another thread. Its arrays are shared, not copied. */
export interface PortableProblem extends Omit<Problem, 'terms'> {
  terms: PortableTerm[];
}

/** Undefined where the problem holds functions that only this thread has. */
export function makePortable(problem: Problem): PortableProblem | undefined {
  if (problem.terms.some((term) => term.kind === 'oracle' && term.oracle.recipe === undefined)) return undefined;
  const terms = problem.terms.map((term): PortableTerm => {
    if (term.kind !== 'oracle') return term;
    const { oracle, ...rest } = term;
    return { ...rest, recipe: oracle.recipe };
  });
  return { ...problem, terms, set: { ...problem.set, project: undefined } };
}

export async function reviveProblem(portable: PortableProblem, arena: Arena): Promise<Problem> {
  const terms: Term[] = [];
  for (const term of portable.terms) {
    terms.push(term.kind === 'oracle' ? { ...term, oracle: await reviveOracle(term.recipe, arena) } : term);
  }
  const [project] = terms.flatMap((term) => (term.kind === 'oracle' && term.oracle.project) || []);
  return { ...portable, terms, set: { ...portable.set, project } };
}
