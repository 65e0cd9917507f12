import type { RunPlan } from '../core/plan';
import type { Picture, ProblemSummary, Provenance, Result, RunResult, Trace } from '../core/result';
import type { Issue } from '../problem/errors';

/** What happens during a solve. `run` is the `index` of a plan. */
export type SolveEvent =
  | { kind: 'loading'; file: string; fraction: number }
  /** Of a `tables` request: the table under way, and the share of all of them that is done. */
  | { kind: 'tabulating'; table: string; fraction: number }
  | { kind: 'started'; problem: ProblemSummary; plans: RunPlan[]; warnings: Issue[]; provenance?: Provenance }
  /** `trace` holds only the points that are new. `x` is the best point so far, sent now and then with its `objective`. */
  | { kind: 'progress'; run: number; trace: Trace; fraction: number; x?: number[]; objective?: number | null }
  | { kind: 'finished'; run: number; result: RunResult }
  /** Undefined once the only bound has been withdrawn. */
  | { kind: 'reference'; reference: Result['reference'] }
  /** Those that the solution has shown to be due, after the ones of `started`. */
  | { kind: 'warnings'; warnings: Issue[] }
  | { kind: 'picture'; picture: Picture }
  /** What a module printed. */
  | { kind: 'log'; text: string };
