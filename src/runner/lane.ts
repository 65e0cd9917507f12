import { setImmediate } from 'node:timers/promises';
import { applyChanges, type Changes } from '../core/changes';
import type { RunPlan } from '../core/plan';
import type { Problem } from '../core/problem';
import { residualsAt } from '../core/report/residuals';
import type { RunResult, Status } from '../core/result';
import { solveRun } from '../core/solve';
import type { Arena } from '../kernels/arena';
import { loadKernels } from '../kernels/load';
import { soloTeam } from '../kernels/team';
import type { SolveEvent } from '../results/events';
import { rehearse } from './rehearsal';
import type { StopFlag } from './stop';
import { leadTeam, type Board } from './team';

export interface Job {
  plan: RunPlan;
  /** To the problem that the lane has. */
  changes?: Changes;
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

/** The calling thread as a lane. */
export function localLane(given: Problem, arena: Arena, stop: StopFlag, board?: Board): Lane {
  loadKernels(arena);
  const team = board ? leadTeam(board, arena) : soloTeam(arena);
  return {
    lost: false,
    async run({ plan, changes, resume, provenOptimum }, onProgress) {
      const problem = changes ? applyChanges(given, changes) : given;
      const context = { arena, team, provenOptimum, cancelled: () => stop.raised };
      rehearse(problem, plan, context);
      const run = await solveRun(problem, plan, { ...context, resume, onProgress, breathe: () => setImmediate() });
      // Another pass over large data would hold up Stop.
      const residuals = run.objective === null || stop.raised ? [] : residualsAt(problem, run.x);
      return residuals.length > 0 ? { ...run, residuals } : run;
    },
  };
}
