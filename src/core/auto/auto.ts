import { describePrimal } from '../duals/primal';
import { unlessInterrupted } from '../engine';
import type { Iterate, Method, RunOutcome, Workspace } from '../method';
import type { RunResult } from '../result';
import { Attempt } from './attempt';
import { explainRounding, explainStall } from './explain';
import { CentredFrame } from './frames/centred';
import { usersFrame, type Frame } from './frames/frame';
import { findOffsets } from './frames/offsets';
import { translatedFrame } from './frames/translated';
import { explainSeparation } from './proof/separation';
import type { Phase, Search } from './search';

/** A certificate with more slopes than this would outweigh the rest of the result, and is left out. */
const LONGEST_CERTIFICATE = 10_000;
/** Each gains as many digits as the solve before it had right. */
const MOST_REFINEMENTS = 2;

/** `auto` for the built-in terms and sets. docs/auto.md describes its phases and its proof. */
export function createAuto(workspace: Workspace): Method {
  return new Auto(workspace);
}

class Auto implements Method {
  private attempt: Attempt;
  private readonly points = this.solve();

  constructor(private readonly workspace: Workspace) {
    const { problem, scratch } = workspace;
    const offsets = findOffsets(problem);
    this.attempt = new Attempt(workspace, offsets ? new CentredFrame(problem, offsets, scratch) : usersFrame(problem));
  }

  next(): Iterate {
    const point = this.points.next().value;
    if (point) return point;
    const { attempt } = this;
    return attempt.forUser(attempt.search.iterate({ status: 'stalled', message: explainStall(attempt.search) }));
  }

  report({ status, best }: RunOutcome): Partial<RunResult> {
    const { attempt } = this;
    const hasEnded = status === 'optimal' || status === 'stalled';
    const caveats = [
      hasEnded && unlessInterrupted(() => explainSeparation(attempt.search, attempt.frame)),
      status !== 'failed' && unlessInterrupted(() => explainRounding(attempt, best)),
    ];
    attempt.dispose();
    return { ...evidenceOf(attempt.search), message: caveats.filter(Boolean).join(' ') };
  }

  private *solve(): Phase<undefined> {
    const { problem, engine, scratch } = this.workspace;
    const start = scratch.copy(problem.start);
    if (!this.attempt.isUsers) engine.project(start);
    yield* this.attempt.from(start);
    // The intercept then rests on a bound, where it can take over no offset.
    if (this.attempt.isOutside) yield* this.tryAgain(usersFrame(problem));
    for (let round = 0; round < MOST_REFINEMENTS && this.attempt.search.isHeldByRounding; round++) {
      const refined = translatedFrame(this.attempt.frame, this.attempt.search.best.x.slice(), scratch);
      if (!refined) return;
      yield* this.tryAgain(refined);
    }
  }

  /** What was found in the frame before is only a start: its value and its bound are proven anew. */
  private *tryAgain(frame: Frame): Phase {
    const before = this.attempt;
    const { x } = before.forUser(before.search.best);
    this.attempt = new Attempt(this.workspace, frame);
    before.dispose();
    let isFirst = true;
    for (const point of this.attempt.from(x)) {
      yield { ...point, withdrawsValue: isFirst, withdrawsBound: isFirst };
      isFirst = false;
    }
  }
}

function evidenceOf({ workspace, composite, prover, best }: Search): Partial<RunResult> {
  const { problem, interrupted } = workspace;
  // The slopes of a loss's pieces add up to its own.
  const slopesOf = (index: number): Float64Array | undefined =>
    prover.proof
      .filter((_, g) => composite.atoms[g].term === index)
      .reduce<Float64Array | undefined>((sums, slopes) => sums?.map((sum, i) => sum + slopes[i]) ?? slopes, undefined);
  const proof = prover.bound > -Infinity ? problem.terms.map((_, index) => slopesOf(index)) : [];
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
