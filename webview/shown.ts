import type { Result, RunResult } from '../src/core/result';

/** What the page shows. */
export interface Shown {
  title: string;
  result: Result;
  /** The `index` of each run that has not ended. */
  running: Set<number>;
  /** From 0 to 1; present only while the solve is under way. */
  progress?: number;
  notice?: string;
  canRun: boolean;
}

/** A piece of the page. It updates its elements in place, so focus, scrolling and open menus survive. */
export interface Part {
  readonly element: HTMLElement;
  update(shown: Shown): void;
}

export function isRunning({ running }: Shown, run: RunResult): boolean {
  return running.has(run.settings.index);
}
