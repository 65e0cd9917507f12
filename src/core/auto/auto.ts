import { describePrimal } from '../duals/primal';
import type { Method, Workspace } from '../method';
import type { RunResult } from '../result';
import { solveCollapsed } from './collapse';
import { descend } from './descend';
import { finish } from './finish';
import { Search, type Phase } from './search';
import { tidy } from './tidy';

/** A certificate with more slopes than this is left out of the result. */
const LONGEST_CERTIFICATE = 10_000;

/** `auto` for the built-in terms and sets. docs/auto.md describes its phases and its proof. */
export function createAuto(workspace: Workspace): Method {
  const search = new Search(workspace);
  const points = solve(search);
  return {
    next: () => points.next().value ?? search.iterate({ status: 'stalled', message: explainStall(search) }),
    report() {
      search.algebra.dispose();
      return evidenceOf(search);
    },
  };
}

function* solve(search: Search): Phase<undefined> {
  const { prover, scratch, workspace } = search;
  search.offer(workspace.problem.start);
  yield search.iterate();
  // From here on nothing depends on the start. The first proof is all zeros, which is what an exact fit needs.
  search.offer(scratch.f64(workspace.problem.variables));
  search.prove(prover.proof, 'check');
  const origin = scratch.copy(search.latest.x);
  yield* solveCollapsed(search, origin);
  const guess = yield* descend(search, origin);
  if (!search.proven) yield* finish(search, guess);
  if (!search.proven) {
    tidy(search);
    search.allowForNoise(true);
  }
  if (search.proven) yield search.iterate();
}

function explainStall({ separated, prover }: Search): string {
  if (separated) {
    return (
      'A hyperplane separates the classes, so the logistic loss falls towards 0 as x grows, and no x is best. ' +
      'Add an l2Squared or l1 term, or a bounded constraint.'
    );
  }
  const found =
    prover.bound > -Infinity
      ? 'The bound is proven, but rounding errors keep the gap from closing'
      : 'No bound could be proven';
  return `${found}. This is the best point found. Ask for a larger stop.gap, or remove columns that nearly repeat others.`;
}

function evidenceOf({ workspace, model, prover, best }: Search): Partial<RunResult> {
  const { problem, interrupted } = workspace;
  const proof =
    prover.bound > -Infinity
      ? problem.terms.map((_, index) => prover.proof[model.atoms.findIndex(({ term }) => term === index)])
      : [];
  const evidence: Partial<RunResult> = {};
  if (proof.length > 0 && proof.reduce((count, slopes) => count + (slopes?.length ?? 0), 0) <= LONGEST_CERTIFICATE) {
    evidence.certificate = proof.map((slopes) => (slopes ? Array.from(slopes, (slope) => slope + 0) : null));
  }
  const shares =
    problem.terms[0]?.kind === 'choices' && proof[0]
      ? [proof[0].map((slope) => -slope / problem.terms[0].weight)]
      : null;
  const primal = describePrimal(problem, best.x, best.value, shares, interrupted);
  return primal ? { ...evidence, primal } : evidence;
}
