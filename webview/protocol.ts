// The messages between the panel and its host.
import type { Result } from '../src/core/result';
import type { SolveEvent } from '../src/results/events';

export type ExportFormat = 'png' | 'traces' | 'solution' | 'latex' | 'markdown' | 'html';

export type ToPanel =
  /** Starts afresh, for a solve that is under way. `events` are those that it has had so far. */
  | { kind: 'live'; id: string; title: string; events: SolveEvent[] }
  | { kind: 'event'; event: SolveEvent }
  /** Shows a whole result. `notice` is a line for the top, such as a fault or that the data have changed. */
  | { kind: 'result'; id: string; title: string; result: Result; notice?: string; canRun: boolean }
  /** There is nothing to show, and why. */
  | { kind: 'message'; title: string; text: string };

export type FromPanel =
  /** Sent on each load: the panel keeps only how it is viewed, and the `id` of what it shows as `state.id`. */
  | { kind: 'ready' }
  | { kind: 'stop' }
  | { kind: 'runAgain' }
  | { kind: 'continue' }
  | { kind: 'openProblem' }
  /** The host makes every format from the result, but for PNG, which comes as base64. */
  | { kind: 'export'; format: ExportFormat; png?: string };
