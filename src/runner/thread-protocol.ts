// What the threads of a solver process are started with, and what a lane and its owner say to each other.
import type { RunResult } from '../core/result';
import type { Job, Progress } from './lane';
import type { PortableProblem } from './portable';
import type { Board } from './team';

/** The cells of a StopFlag and of the thread's Activity. */
interface Cells {
  stop: Int32Array;
  activity: Int32Array;
}

export type LeadData = { role: 'lead' } & Cells;
export type LaneData = { role: 'lane'; memory: WebAssembly.Memory; problem: PortableProblem; board?: Board } & Cells;
export type HelperData = { role: 'helper'; memory: WebAssembly.Memory; board: Board };
export type ThreadData = LeadData | LaneData | HelperData;

export interface ToLane {
  id: number;
  job: Job;
}

export type FromLane =
  | { kind: 'ready' }
  | { kind: 'log'; text: string }
  | { kind: 'progress'; id: number; progress: Progress }
  | { kind: 'done'; id: number; result: RunResult }
  | { kind: 'error'; id: number; message: string };
