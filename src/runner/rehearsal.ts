// V8 first runs code unoptimised, and optimises what has been busy. The first of the compared runs would pay for both.
import { createMethod } from '../core/driver/create';
import { Tally } from '../core/driver/tally';
import type { Engine } from '../core/engine';
import { createEngine } from '../core/engine/create';
import { callsUsersCode } from '../core/kinds';
import { methodNamed } from '../core/methods';
import type { RunPlan } from '../core/plan';
import type { Problem } from '../core/problem';
import type { RunContext } from '../core/solve';
import { Scratch } from '../kernels/scratch';
import { soloTeam } from '../kernels/team';
import { miniatureOf } from './miniature';

/** A busy kernel is optimised in the background, some ten milliseconds after its first call. */
const REHEARSAL_MS = 25;
/** Enough to compile what is new in a problem of a kind that was rehearsed, such as its formula. */
const REFRESHING_CYCLES = 2;

/** The kinds of run whose code is optimised on this thread. */
const rehearsed = new Set<string>();

/** Makes untimed cycles of a named method on a miniature of the problem. A user's code is never called for that. */
export function rehearse(given: Problem, plan: RunPlan, { arena, cancelled, provenOptimum }: RunContext): void {
  if (!methodNamed(plan.method).published || callsUsersCode(given)) return;
  const kind = kindOf(given, plan);
  const cycles = rehearsed.has(kind) ? REFRESHING_CYCLES : Infinity;
  const deadline = performance.now() + REHEARSAL_MS;
  const interrupted = (): boolean => cancelled() || performance.now() > deadline;
  const problem = miniatureOf(given);
  const [team, scratch] = [soloTeam(arena), new Scratch(arena)];
  let engine: Engine | undefined;
  try {
    engine = createEngine(problem, arena, { team, interrupted });
    const method = createMethod({ problem, engine, scratch, team, interrupted, gap: 0 }, plan, { provenOptimum });
    const tally = new Tally(problem, { ...plan, stop: { gap: 0 } }, { provenOptimum });
    for (let cycle = 0; cycle <= cycles && !interrupted(); cycle++) tally.observe(method.next(), 0);
  } catch {
    // Out of time, or a fault that the run itself will report if it has it too.
  } finally {
    engine?.dispose();
    scratch.release();
  }
  if (performance.now() > deadline) rehearsed.add(kind);
}

/** All that chooses a run's loops. */
function kindOf({ terms, set }: Problem, { method, variant, order, epsilon }: RunPlan): string {
  const kinds = terms.map((term) => [
    term.kind === 'regulariser' ? term.regulariser : term.kind,
    term.step,
    term.kind === 'loss' && [term.loss, term.matrix.kind, term.weights !== null, term.rowsPerComponent > 1],
    'spread' in term && term.spread,
  ]);
  return JSON.stringify([method, variant, order, Boolean(epsilon), set.kind, kinds]);
}
