import type { RunPlan } from '../core/plan';
import type { Problem } from '../core/problem';
import type { ProblemSummary, Provenance } from '../core/result';
import type { Arena } from '../kernels/arena';
import type { Issue } from './errors';
import type { ProblemSpec } from './schema';

/** The text of a problem file, saved or not, or a problem object. Paths in it are relative to `folder`. */
export type ProblemSource = { folder: string; file?: string } & ({ text: string } | { value: unknown });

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
