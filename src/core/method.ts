import type { Scratch } from '../kernels/scratch';
import type { Team } from '../kernels/team';
import type { Engine } from './engine';
import type { Problem } from './problem';
import type { RunResult, Status } from './result';

/** What a method works with. The driver releases `scratch` and `engine` when the run ends. */
export interface Workspace {
  problem: Problem;
  engine: Engine;
  scratch: Scratch;
  team: Team;
  /** Whether the run is cancelled or out of time. Long loops look, and throw `Interrupted`. */
  interrupted(): boolean;
  /** The relative gap at which the driver will call the run optimal. */
  gap: number;
}

/** A feasible point and its true value, valid until the method's next step. */
export interface Iterate {
  x: Float64Array;
  value: number;
  /** A proven lower bound on the optimum, with rounding allowed for. */
  bound?: number;
  /** The oracle has contradicted itself, so the bounds that were given before this one no longer count. */
  withdrawsBound?: boolean;
  /** Values are computed more exactly from here on, so the best one before this no longer counts. */
  withdrawsValue?: boolean;
  /** A value of at most this size is zero to rounding, as that of an exact fit is. No relative gap closes there. */
  roundingError?: number;
  /** Of the cycle that starts at this point. */
  step?: number;
  level?: number;
  /** Another feasible point and its true value, which is kept as the best where it is better. */
  average?: { x: Float64Array; value: number };
  /** x after each sub-step of the cycle that led here, for pictures of small problems. */
  subSteps?: Float64Array;
  /** The method can go no further. The driver's own tests come first. */
  end?: { status: 'stalled' | 'unbounded'; message: string };
}

/** How a run has ended, and the best point that the driver saw. */
export interface RunOutcome {
  status: Status;
  seconds: number;
  best: Pick<Iterate, 'x' | 'value'>;
  /** Does work that the result can do without, but gives it up so many seconds past the run's time limit. */
  inTime<T>(overtime: number, work: () => T): T | undefined;
}

/** What earlier runs have left to this one. */
export interface Prior {
  /** A bound that was proven optimal, in the sign of the minimisation. */
  provenOptimum?: number;
  resume?: RunResult;
}

/** A method yields x⁰, and then the point after each cycle. The driver owns stopping, status and the trace. */
export interface Method {
  next(): Iterate;
  /** What this method adds to the result, and to its `message`. Called once, when the run has ended for any reason. */
  report(outcome: RunOutcome): Partial<RunResult>;
}
