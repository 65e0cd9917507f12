import type { MethodName } from '../core/methods';
import type { RunPlan } from '../core/plan';
import type { Problem } from '../core/problem';
import type { ProblemSummary, Provenance } from '../core/result';
import type { Arena } from '../kernels/arena';
import type { Issue } from './errors';
import type { ProblemSpec } from './schema';

/** The text of a problem file, saved or not, or a problem object. Paths in it are relative to `folder`. */
export type ProblemSource = { folder: string; file?: string } & ({ text: string } | { value: unknown });

/** Which of the file's runs to make. With nothing set, all. */
export interface RunSelection {
  /** The file's runs of these methods, and a run with defaults for each method that has none. */
  methods?: MethodName[];
  /** One entry of `runs`, from 0. */
  entry?: number;
}

export interface LoadOptions {
  /**
   * `run` loads modules. `untrusted` refuses them, and says why. `skip` is for checking while the user types: it
   * checks everything else, and gives a problem that must not be solved.
   */
  modules: 'run' | 'untrusted' | 'skip';
  select?: RunSelection;
  onProgress?(file: string, fraction: number): void;
  signal?: AbortSignal;
}

export interface LoadedProblem {
  spec: ProblemSpec;
  arena: Arena;
  problem: Problem;
  runs: RunPlan[];
  summary: ProblemSummary;
  /** The summary's warnings, with their places. */
  warnings: Issue[];
  /** The warnings that only a solution shows to be due. */
  review(x: number[]): Issue[];
  hash: string;
  inputs: Provenance['inputs'];
}
