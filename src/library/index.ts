// The package's public interface. Every export here is a promise to its users.
import path from 'node:path';
import type { Result } from '../core/result';
import { loadProblem } from '../problem/load';
import type { ProblemInput } from '../problem/schema';
import type { SolveEvent } from '../results/events';
import { LiveResult } from '../results/live';
import { solveProblem } from '../runner/solve-problem';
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

/** Makes the problem's runs. A problem or data that cannot be used gives a `ProblemError`. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const { onProgress, signal, threads, folder = '.' } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new RangeError(`"threads" must be a whole number, 1 or more, and is ${threads}.`);
  }
  signal?.throwIfAborted();
  const source = { folder: path.resolve(folder), value: problem };
  const loaded = await loadProblem(source, { modules: 'run', signal }).finally(() => signal?.throwIfAborted());
  addBallast(loaded.arena);
  const live = new LiveResult();
  const onEvent = (event: SolveEvent): void => {
    if (event.kind === 'log') process.stdout.write(event.text);
    if (!onProgress) return;
    live.apply(event);
    if (event.kind !== 'progress') return;
    const { name, cycles, seconds, objective, bound } = live.run(event.run);
    onProgress({ run: event.run, name, fraction: event.fraction, cycles, seconds, objective, bound });
  };
  return solveProblem(loaded, { onEvent, signal, threads, threadScript: path.join(__dirname, 'thread.js') });
}
