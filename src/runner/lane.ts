import { setImmediate } from 'node:timers/promises';
import { callsUsersCode } from '../core/methods/kinds';
import type { MethodName, RunPlan } from '../core/plan';
import { countComponents, type Problem } from '../core/problem';
import { residualsAt } from '../core/report/residuals';
import type { RunResult, Status } from '../core/result';
import { solveRun } from '../core/solve';
import type { Arena } from '../kernels/arena';
import { soloTeam } from '../kernels/team';
import { loadKernels } from './compile';
import type { SolveEvent } from './protocol';
import type { StopFlag } from './stop';
import { leadTeam, type Board } from './team';

export interface Job {
  plan: RunPlan;
  resume?: RunResult;
  /** For `polyak`, in the sign of the minimisation. */
  provenOptimum?: number;
}

export type Progress = Omit<Extract<SolveEvent, { kind: 'progress' }>, 'kind' | 'run'>;

/** A thread that makes runs. Given several at once, it takes turns, and each run's clock counts only its own. */
export interface Lane {
  /** A lane is lost with its thread. */
  readonly lost: boolean;
  run(job: Job, onProgress: (progress: Progress) => void): Promise<RunResult>;
}

/** A run ended without a result of its own, and keeps only what it had reported. */
export class RunAbandoned extends Error {
  constructor(
    readonly status: Status,
    message: string,
  ) {
    super(message);
  }
}

/** Up to this many components times variables, the few milliseconds of compiling JavaScript show in a run's time. */
const REHEARSED_SIZE = 500_000;
const REHEARSAL_SECONDS = 0.02;

/** The calling thread as a lane. It first makes two untimed cycles of each named method, where that is cheap. */
export function localLane(problem: Problem, arena: Arena, stop: StopFlag, board?: Board): Lane {
  loadKernels(arena);
  const team = board ? leadTeam(board, arena) : soloTeam(arena);
  const rehearses = countComponents(problem) * problem.variables <= REHEARSED_SIZE && !callsUsersCode(problem);
  const rehearsed = new Set<MethodName>(['auto']);
  return {
    lost: false,
    async run({ plan, resume, provenOptimum }, onProgress) {
      const context = { arena, team, provenOptimum, cancelled: () => stop.raised };
      if (rehearses && !rehearsed.has(plan.method)) {
        rehearsed.add(plan.method);
        await solveRun(problem, { ...plan, stop: { cycles: 2, seconds: REHEARSAL_SECONDS } }, context);
      }
      const run = await solveRun(problem, plan, { ...context, resume, onProgress, breathe: () => setImmediate() });
      // Another pass over large data would hold up Stop.
      const residuals = run.objective === null || stop.raised ? [] : residualsAt(problem, run.x);
      return residuals.length > 0 ? { ...run, residuals } : run;
    },
  };
}
