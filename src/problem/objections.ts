// What a method cannot do with a problem's terms.
import { takesProxOf } from '../core/methods';
import type { RunPlan } from '../core/plan';
import type { Problem } from '../core/problem';
import { groupsOf } from '../core/regularisers';
import { refuse } from './errors';

/** Spread terms share each prox, and that of norms is solved only where their groups are disjoint. */
export function checkMethods({ terms, variableNames }: Problem, runs: RunPlan[]): void {
  for (const method of new Set(runs.map((run) => run.method))) {
    const holders = new Map<number, number>();
    terms.forEach((term, index) => {
      if (term.kind !== 'regulariser' || !term.spread || term.weight === 0 || !takesProxOf(method, term)) return;
      for (const j of groupsOf(term).flat()) {
        if (holders.has(j)) {
          refuse(
            ['objective', index, 'spread'],
            `"${method}" cannot take the prox of this "${term.regulariser}" together with objective[${holders.get(j)}]: ` +
              `both have "${variableNames[j]}" in a group. Remove "spread" from one of them, or use another method.`,
          );
        }
        holders.set(j, index);
      }
    });
  }
}
