import type { Arena } from './arena';
import { loadKernel, type SolverKernel } from './load';

/** The kernels that work in parts. Each takes the number of its part first. */
export type Task = 'sumPart' | 'multiply' | 'addTransposed' | 'addResiduals' | 'addSquares' | 'addExact' | 'addGram';
export type TaskArguments<Name extends Task> = SolverKernel[Name] extends (part: number, ...rest: infer Rest) => void
  ? Rest & number[]
  : never;

/**
 * The threads that share one run's full passes. Callers split their work by its size alone and add up the parts in
 * order, so that no result depends on the number of threads.
 */
export interface Team {
  readonly size: number;
  /**
   * Calls `task(part, ...args)` for each part below `parts`, and returns when all are done. A part may run on any
   * thread, so it finds its inputs in memory and in at most 16 `args`, never in globals.
   */
  run<Name extends Task>(task: Name, parts: number, ...args: TaskArguments<Name>): void;
}

export function taskOn(arena: Arena, task: Task): (part: number, ...args: number[]) => void {
  return loadKernel('solver', arena)[task];
}

export function soloTeam(arena: Arena): Team {
  return {
    size: 1,
    run(task, parts, ...args) {
      const work = taskOn(arena, task);
      for (let part = 0; part < parts; part++) work(part, ...args);
    },
  };
}
