import type { Arena } from './arena';
import { loadKernel, type KernelName } from './load';

export type Tasks = Record<string, (part: number, ...args: number[]) => void>;

/**
 * The threads that share one run's full passes. Callers split their work by its size alone and add up the parts in
 * order, so that no result depends on the number of threads.
 */
export interface Team {
  readonly size: number;
  /**
   * Calls the kernel's export `task(part, ...args)` for each part below `parts`, and returns when all are done. A
   * part may run on any thread, so it finds its inputs in memory and in at most 16 `args`, never in globals.
   */
  run(kernel: KernelName, task: string, parts: number, ...args: number[]): void;
}

export function soloTeam(arena: Arena): Team {
  return {
    size: 1,
    run(kernel, task, parts, ...args) {
      const work = loadKernel<Tasks>(kernel, arena)[task];
      for (let part = 0; part < parts; part++) work(part, ...args);
    },
  };
}
