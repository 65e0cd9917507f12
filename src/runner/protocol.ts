// The messages between the solver process and whoever started it.
import type { ProblemSummary, Result } from '../core/result';
import type { Preview, ReadSettings } from '../data/types';
import type { Issue } from '../problem/errors';
import type { ProblemSource } from '../problem/loaded';
import type { RunSelection } from '../problem/options';
import type { SolveEvent } from '../results/events';

export interface SolveRequest {
  kind: 'solve';
  source: ProblemSource;
  /** Whether modules may run. */
  trusted: boolean;
  select?: RunSelection;
  /** At most this many; all cores where left out. */
  threads?: number;
  /** `index` counts from 1. */
  shard?: { index: number; count: number };
  /** Go on with these runs of an earlier result (all where `runs` is left out), for `cycles` more. */
  resume?: { result: Result; runs?: number[]; cycles?: number };
  /** In place of the problem's `start`. */
  start?: number[];
}

export type Request =
  | SolveRequest
  /** With `edit`, modules are never loaded. */
  | { kind: 'check'; source: ProblemSource; mode: 'edit' | 'trusted' | 'untrusted' }
  | { kind: 'preview'; file: string; settings?: ReadSettings }
  /** Reproduces the dissertation's tables. */
  | { kind: 'tables' };

/** The last word on a request. */
export type Outcome =
  /** After a crash, `fault` says what happened and the result holds what had been reported until then. */
  | { kind: 'solved'; result: Result; fault?: string }
  | { kind: 'checked'; problem: ProblemSummary; warnings: Issue[] }
  | { kind: 'previewed'; preview: Preview }
  | { kind: 'tabulated'; markdown: string }
  | { kind: 'refused'; issues: Issue[] }
  /** Before there was anything to keep. */
  | { kind: 'cancelled' }
  | { kind: 'failed'; message: string };

/** A solver process works on one request at a time. */
export type ToChild = { kind: 'request'; request: Request } | { kind: 'stop' };

export type FromChild =
  | { kind: 'event'; event: SolveEvent }
  /**
   * A solved problem has no `outcome`: its events add up to its result, which is too large to send twice. `fresh`
   * says that the process holds no user's code and little memory, and may serve again.
   */
  | { kind: 'outcome'; outcome?: Outcome; fresh: boolean }
  /** The request cannot be finished, and why. */
  | { kind: 'fault'; message: string }
  /** Stop has had no effect so far, because a module is at this place. */
  | { kind: 'stuck'; place: string };
