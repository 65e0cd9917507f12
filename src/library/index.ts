// The package's public interface. Every export here is a promise to its users.
import path from 'node:path';
import type { Result } from '../core/result';
import { loadProblem } from '../problem/load';
import type { LoadedProblem } from '../problem/loaded';
import type { ProblemInput } from '../problem/schema';
import type { SolveEvent } from '../results/events';
import { LiveResult } from '../results/live';
import { solveProblem, Solver as Owner } from '../runner/solver';
import { addBallast } from './ballast';

export type { Result, RunResult } from '../core/result';
export type { Components, ComponentsFactory } from '../modules/types';
export { ProblemError } from '../problem/errors';

/** What a problem file holds. Vectors may be typed arrays, and a `module` term may hold plain functions. */
export type Problem = ProblemInput;

/** How far one run has got. */
export interface Progress {
  /** Its place in the result's `runs`. */
  run: number;
  name: string;
  /** From 0 to 1, by the nearest of its limits. */
  fraction: number;
  cycles: number;
  seconds: number;
  /** The best value so far. */
  objective: number | null;
  /** The best bound that this run has proven so far. */
  bound: number | null;
}

export interface SolveOptions {
  /** Called up to twenty times a second for each run that is under way, and at its end. */
  onProgress?(progress: Progress): void;
  /** Stops the runs, which keep what they have. Before they have begun, the promise is rejected with its reason. */
  signal?: AbortSignal;
  /** At most this many. Default: all cores. */
  threads?: number;
  /** What the problem's paths are relative to. Default: the working directory. */
  folder?: string;
}

/** What may differ from one solve of a `Solver` to the next. All that is left out is as in its problem. */
export interface Changes extends Pick<Problem, 'stop' | 'runs'> {
  /** An entry for each of the first terms, in order: `{}` for no change. */
  objective?: TermChanges[];
  /** Default: the best point of the last solve. */
  start?: Problem['start'];
}

export interface TermChanges {
  weight?: number;
  /** One for each row that was kept, in place of the data's own. A weight of 0 leaves a row out. */
  rowWeights?: ArrayLike<number>;
  /** The loss's own setting, such as `tau`. */
  [parameter: string]: number | ArrayLike<number> | undefined;
}

/** A problem whose data have been read, and whose threads are kept, for any number of solves. */
export interface Solver {
  /** Solves that are asked for together take turns. */
  solve(changes?: Changes, options?: Pick<SolveOptions, 'onProgress' | 'signal'>): Promise<Result>;
  /** Ends the threads, and so lets the memory go. */
  close(): Promise<void>;
}

async function load(problem: Problem, { signal, threads, folder = '.' }: SolveOptions): Promise<LoadedProblem> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new RangeError(`"threads" must be a whole number, 1 or more, and is ${threads}.`);
  }
  signal?.throwIfAborted();
  const source = { folder: path.resolve(folder), value: problem };
  const loaded = await loadProblem(source, { modules: 'run', signal }).finally(() => signal?.throwIfAborted());
  addBallast(loaded.arena);
  return loaded;
}

function listener(onProgress: SolveOptions['onProgress']): (event: SolveEvent) => void {
  const live = new LiveResult();
  return (event) => {
    if (event.kind === 'log') process.stdout.write(event.text);
    if (!onProgress) return;
    live.apply(event);
    if (event.kind !== 'progress') return;
    const { name, cycles, seconds, objective, bound } = live.run(event.run);
    onProgress({ run: event.run, name, fraction: event.fraction, cycles, seconds, objective, bound });
  };
}

const threadScript = (): string => path.join(__dirname, 'thread.js');

/** Makes the problem's runs. A problem or data that cannot be used gives a `ProblemError`. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const { onProgress, signal, threads } = options;
  const loaded = await load(problem, options);
  return solveProblem(loaded, { onEvent: listener(onProgress), signal, threads, threadScript: threadScript() });
}

/** Reads a problem's data once, to solve it many times. `signal` stops only the reading. */
export async function createSolver(problem: Problem, options: Omit<SolveOptions, 'onProgress'> = {}): Promise<Solver> {
  const solver = new Owner(await load(problem, options), { threads: options.threads, threadScript: threadScript() });
  return {
    async solve(changes = {}, { onProgress, signal } = {}) {
      signal?.throwIfAborted();
      return solver.solveAgain(changes, { onEvent: listener(onProgress), signal });
    },
    close: () => solver.close(),
  };
}
