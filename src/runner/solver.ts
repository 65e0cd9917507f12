import { changesBetween } from '../core/changes';
import type { Result } from '../core/result';
import { Scratch } from '../kernels/scratch';
import { refuse } from '../problem/errors';
import type { LoadedProblem } from '../problem/loaded';
import { revise } from '../problem/revise';
import { bestRun } from '../results/analysis/groups';
import type { SolveEvent } from '../results/events';
import { drawUpAgenda, type AgendaOptions } from './agenda';
import { Pool } from './pool';
import { Solve } from './solve';
import { StopFlag } from './stop';

export interface ThreadOptions {
  /** The built thread.js. Without it, everything runs on the calling thread. */
  threadScript?: string;
  /** At most this many; all cores where left out. */
  threads?: number;
  /** For another thread to stop the solver with, while this one is busy. */
  stop?: StopFlag;
}

export interface SolveOptions extends AgendaOptions {
  onEvent?(event: SolveEvent): void;
  signal?: AbortSignal;
}

/** Owns a problem's data and its threads, for any number of solves, which take turns. */
export class Solver {
  private pool: Pool | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private solution: number[] | undefined;
  private closed = false;

  constructor(
    private readonly loaded: LoadedProblem,
    private readonly threads: ThreadOptions = {},
  ) {}

  /** Makes the runs of the problem as it was loaded. When it is stopped, the result holds what they had found. */
  solve(options: SolveOptions = {}): Promise<Result> {
    return this.inTurn((scratch) => this.run(this.loaded, options, scratch));
  }

  /** The same with some changes, and unless those give a start, from the best point of the last solve. */
  async solveAgain(given: unknown, options: SolveOptions = {}): Promise<Result> {
    // The caller may reuse its arrays before this solve's turn comes.
    const revision = structuredClone(given);
    return this.inTurn((scratch) => {
      const { revised, start = this.solution } = revise(this.loaded, revision, scratch);
      return this.run(revised, { ...options, start }, scratch);
    });
  }

  /** Ends the threads, once the solves that were asked for are done. */
  async close(): Promise<void> {
    this.closed = true;
    await this.turn;
    this.pool?.close();
  }

  private inTurn(work: (scratch: Scratch) => Promise<Result>): Promise<Result> {
    if (this.closed) return Promise.reject(new Error('This solver has been closed. Create another.'));
    const scratch = new Scratch(this.loaded.arena);
    const result = this.turn.then(() => work(scratch)).finally(() => scratch.release());
    this.turn = result.catch(() => undefined);
    return result;
  }

  private async run(loaded: LoadedProblem, options: SolveOptions, scratch: Scratch): Promise<Result> {
    const { signal } = options;
    const agenda = drawUpAgenda(loaded, options);
    const { start } = agenda.provenance;
    if (start && start.length !== loaded.problem.variables) {
      refuse(
        [],
        `The solution to start from has ${start.length} variables, but the problem has ${loaded.problem.variables}.`,
      );
    }
    const problem = start ? { ...loaded.problem, start: scratch.copy(start) } : loaded.problem;
    const changes = changesBetween(this.loaded.problem, problem);

    if (!this.pool?.suits(agenda.jobs)) {
      this.pool?.close();
      const { stop = new StopFlag() } = this.threads;
      this.pool = new Pool(this.loaded.problem, this.loaded.arena, { ...this.threads, stop, jobs: agenda.jobs });
    }
    const { pool } = this;
    const raise = (): void => pool.stop.raise();
    if (signal?.aborted) raise();
    signal?.addEventListener('abort', raise);
    pool.keepAlive(true);
    try {
      const result = await new Solve({ ...loaded, problem }, changes, agenda, pool, options).run();
      this.solution = bestRun(result)?.x ?? this.solution;
      return result;
    } finally {
      signal?.removeEventListener('abort', raise);
      if (pool.suits(agenda.jobs)) pool.keepAlive(false);
      else pool.close();
    }
  }
}

/** One solve, on threads that end with it. */
export async function solveProblem(loaded: LoadedProblem, options: SolveOptions & ThreadOptions = {}): Promise<Result> {
  const solver = new Solver(loaded, options);
  try {
    return await solver.solve(options);
  } finally {
    await solver.close();
  }
}
