import type { Arena } from '../kernels/arena';
import { Scratch } from '../kernels/scratch';
import type { Team } from '../kernels/team';
import { Clock, type Ending } from './driver/clock';
import { createMethod } from './driver/create';
import { endingOf, endingOfError, fractionDone, limitsOf, requireOptimum } from './driver/stopping';
import { Tally } from './driver/tally';
import { Interrupted } from './engine';
import { createEngine } from './engine/create';
import type { Method, Workspace } from './method';
import type { RunPlan } from './plan';
import type { Problem } from './problem';
import type { RunResult, Trace } from './result';

export interface RunContext {
  arena: Arena;
  team: Team;
  cancelled(): boolean;
  /** Awaited now and then, so that the thread can send and receive messages. */
  breathe?(): Promise<void>;
  /** `trace` holds the new points, which add up to the result's. The best point comes along now and then. */
  onProgress?(progress: { trace: Trace; fraction: number; x?: number[]; objective?: number | null }): void;
  /** A bound that another run has proven optimal, in the sign of the minimisation. */
  provenOptimum?: number;
  /** The run to go on with. `stop.cycles` counts its cycles too; `stop.seconds` counts only the new time. */
  resume?: RunResult;
}

const SECONDS_BETWEEN_REPORTS = 0.05;
const SECONDS_BETWEEN_POINTS = 1;

/** Makes one run. However it ends, the result holds what had been found until then. */
export async function solveRun(given: Problem, asked: RunPlan, context: RunContext): Promise<RunResult> {
  // Without its state a run starts afresh, which leads a named method through the same iterates.
  const resume = context.resume?.state ? context.resume : undefined;
  const plan = { ...asked, stop: limitsOf(asked, resume?.cycles ?? 0) };
  const { arena, team, provenOptimum } = context;
  const clock = new Clock(() => context.cancelled(), plan.stop.seconds, resume?.seconds);
  const tally = new Tally(given, plan, { provenOptimum, resume });
  const scratch = new Scratch(arena);
  let workspace: Workspace | undefined;
  let method: Method | undefined;
  let ending: Ending;
  try {
    const problem = resume && plan.method === 'auto' ? { ...given, start: scratch.copy(resume.x) } : given;
    const { interrupted } = clock;
    const engine = createEngine(problem, arena, { team, interrupted });
    workspace = { problem, engine, scratch, team, interrupted, gap: plan.stop.gap };
    requireOptimum(problem, plan.stop, provenOptimum);
    method = createMethod(workspace, plan, { provenOptimum, resume });
    ending = await iterate(method, tally, clock, context);
  } catch (error) {
    ending = endingOfError(error, context.cancelled());
  }

  const seconds = clock.stop();
  let extras: Partial<RunResult> = {};
  try {
    if (workspace && tally.isEmpty) observeStart(workspace, tally, seconds);
    extras = method?.report({ status: ending.status, seconds, best: tally.best, inTime: clock.inTime }) ?? {
      state: resume?.state,
      settings: resume?.settings ?? plan,
    };
  } catch (error) {
    if (!(error instanceof Interrupted) && ending.status !== 'failed') ending = endingOfError(error, false);
  }
  workspace?.engine.dispose();
  scratch.release();

  // `auto` goes on from its best point, and needs nothing else.
  if (plan.method === 'auto') extras.state = {};
  tally.trace.finish();
  context.onProgress?.({ trace: tally.trace.takeNew(), fraction: 1 });
  const { name, method: methodName } = plan;
  const { message: caveat, ...findings } = extras;
  if (caveat) ending = { ...ending, message: ending.message ? `${ending.message} ${caveat}` : caveat };
  return { name, method: methodName, ...ending, seconds, threads: team.size, ...tally.report(findings) };
}

async function iterate(method: Method, tally: Tally, clock: Clock, context: RunContext): Promise<Ending> {
  let nextReport = 0;
  let nextPoint = 0;
  for (;;) {
    const point = method.next();
    const seconds = clock.seconds();
    tally.observe(point, seconds);
    const ending = endingOf(tally, point) ?? clock.ending(seconds);
    if (ending) return ending;
    if (seconds < nextReport) continue;

    const best = seconds >= nextPoint ? tally.bestPoint() : undefined;
    nextReport = seconds + SECONDS_BETWEEN_REPORTS;
    if (best) nextPoint = seconds + SECONDS_BETWEEN_POINTS;
    await clock.without(async () => {
      context.onProgress?.({ trace: tally.trace.takeNew(), fraction: fractionDone(tally, clock), ...best });
      await context.breathe?.();
    });
    if (context.cancelled()) return { status: 'cancelled' };
  }
}

/** A run that ends before its method yields anything still reports the start. */
function observeStart({ problem, engine, scratch }: Workspace, tally: Tally, seconds: number): void {
  const x = scratch.copy(problem.start);
  engine.project(x);
  let value = NaN;
  try {
    value = engine.value(x);
  } finally {
    tally.observe({ x, value }, seconds);
  }
}
