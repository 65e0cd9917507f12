// What a solve returns, and what a result file holds. Values are in the user's sign, and every number is finite:
// JSON has no other kind.
import type { MethodName } from './methods';
import type { RunPlan } from './plan';

export type Status =
  'optimal' | 'reached' | 'cycleLimit' | 'timeLimit' | 'cancelled' | 'stalled' | 'diverged' | 'unbounded' | 'failed';

/** Columns of equal length, one entry for each traced cycle. A column that does not apply is left out. */
export interface Trace {
  cycle: number[];
  seconds: number[];
  objective: (number | null)[];
  best: (number | null)[];
  /** The best bound that this run has proven so far. */
  bound?: (number | null)[];
  step?: (number | null)[];
  level?: (number | null)[];
  /** ‖x − x*‖ */
  distance?: (number | null)[];
}

/** What the theory says of a run. */
export interface Guarantee {
  /** Such as "Proposition 3.4"; null where none applies. */
  theorem: string | null;
  /** What is promised, or which hypothesis fails. */
  statement: string;
  /** The best value comes at least this close to the optimum. */
  floor?: number;
  /** Theorem 4.6: the error is at most `error` within `cycles`. */
  cycleBound?: { cycles: number; error: number };
  subgradientBound?: { value: number; source: 'user' | 'data' | 'estimate' };
}

/** The first cycles of a run in two variables. Cycle k runs from point `cycleStarts[k]` to `cycleStarts[k + 1]`. */
export interface Path {
  points: [number, number][];
  cycleStarts: number[];
}

/** A solution of the problem whose Lagrangian dual was solved. */
export interface Primal {
  /** The choices with a positive share. `value` is null where they could not be made feasible. */
  fractional: { value: number | null; choices: { block: string; choice: string; share: number }[] };
  /** Checked against the constraints; `gap` is relative, to the run's objective. Columns left out are not listed. */
  integer?: { value: number; gap: number; choices: { block: string; choice: string }[] };
}

/** ⟨a, x⟩ − b at the best point: a summary of all rows, and an even sample of at most 2,000 of them. */
export interface Residuals {
  term: number;
  rows: number;
  /** Least, lower quartile, median, upper quartile, greatest. */
  quartiles: number[];
  sample: { row: number[]; fitted: number[]; residual: number[] };
}

export interface RunResult {
  name: string;
  method: MethodName;
  status: Status;
  /** Why the run ended so, or what to know about its answer, and what to do about it. */
  message?: string;
  /** Of the best point seen. Null only where no point had a finite value. */
  objective: number | null;
  x: number[];
  bound: number | null;
  gap: number | null;
  /** Only where objective and bound are both zero to rounding: `gap` is then relative to this, not to |objective|. */
  gapFloor?: number;
  /** The last iterate that was finite. */
  last: { objective: number | null; x: number[] };
  cycles: number;
  seconds: number;
  threads: number;
  /** With the defaults that were used filled in. */
  settings: RunPlan;
  trace: Trace;
  guarantee?: Guarantee;
  average?: { objective: number; x: number[] };
  path?: Path;
  primal?: Primal;
  residuals?: Residuals[];
  /** The dual point behind `bound`, where it is small enough to keep: the slopes of each term, in order. */
  certificate?: (number[] | null)[];
  /** What a named method needs to go on as if it had never stopped. */
  state?: Record<string, unknown>;
}

export interface DataSummary {
  /** Index in `objective`. */
  term: number;
  /** The path as written, "inline" or "generated". */
  source: string;
  format: string;
  encoding?: string;
  rows: number;
  columns: number;
  nonzeros?: number;
  dropped: number;
  target?: string;
  /** The labels taken as −1 and +1. */
  labels?: [string, string];
  /** The targets are shares from 0 to 1, and not two classes. */
  shares?: true;
}

/** What `subgrad check` prints. */
export interface ProblemSummary {
  sense: 'min' | 'max';
  variables: number;
  components: number;
  variableNames: string[];
  /** The objective and the constraint, as plain text and as LaTeX. */
  formula: { text: string; latex: string };
  data: DataSummary[];
  warnings: string[];
  optimum?: { value?: number; point?: number[] };
}

/** The background of a problem in two variables. */
export interface Picture {
  xRange: [number, number];
  yRange: [number, number];
  /** f on a `size` × `size` grid that spans both ranges, x changing fastest. */
  size: number;
  values: (number | null)[];
  /** The values are estimates, from this many rows of each large term. */
  sampled?: number;
  /** The outline of the feasible set, true within the ranges; absent without a constraint. */
  feasible?: [number, number][];
  points?: [number, number][];
}

export interface Result {
  version: 1;
  problem: ProblemSummary;
  runs: RunResult[];
  /** What errors are measured against: a known optimum, or else the best bound that any run proved. */
  reference?: { kind: 'optimum' | 'bound'; value: number; gapFloor?: number };
  picture?: Picture;
  provenance: Provenance;
}

export interface Provenance {
  product: string;
  /** ISO 8601 */
  created: string;
  /** The problem file, where there was one, and the text that was solved. */
  file?: string;
  text?: string;
  /** Of the settings that define the objective, set and start, and of the data: equal hashes, equal problems. */
  hash: string;
  /** The data and module files that were read; `path` is as written in the problem. */
  inputs: { path: string; hash: string; bytes: number; modified: number }[];
  /** The start that was given in place of the problem's own. */
  start?: number[];
  /** Shard `index`, from 1, of a solve with `runs` runs in all. `plans` is a hash of their settings. */
  shard?: { index: number; count: number; runs: number; plans?: string };
}
