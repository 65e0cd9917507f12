import { Worker } from 'node:worker_threads';
import type { ThreadData } from './thread-protocol';

/** The caller's own flags, such as --input-type or a test runner's loader, are not for this thread. */
export function spawnThread(script: string, workerData: ThreadData): Worker {
  return new Worker(script, { workerData, execArgv: [] });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Calls back when a thread ends, with the cause in the user's words. `place` tells where it was in a module. */
export function onThreadEnd(worker: Worker, place: () => string | undefined, report: (cause: string) => void): void {
  const where = (): string => (place() ? ` in ${place()}` : '');
  worker.on('error', (error: NodeJS.ErrnoException) => {
    const full = error?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    report(full ? `The solver ran out of memory${where()}.` : `The solver failed${where()}: ${messageOf(error)}`);
  });
  worker.on('exit', (code) => report(`The solver was ended${where()}, with exit code ${code}.`));
}
