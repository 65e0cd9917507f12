// Stop goes in three stages: a flag that every loop looks at; then the end of any thread that is stuck in a module;
// then the end of the process.
export const END_THREAD_AFTER_MS = 400;
export const KILL_AFTER_MS = 850;

/** Seen at once by all threads, even in the middle of a cycle. */
export class StopFlag {
  constructor(readonly cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  get raised(): boolean {
    return Atomics.load(this.cell, 0) === 1;
  }

  raise(): void {
    Atomics.store(this.cell, 0, 1);
  }

  lower(): void {
    Atomics.store(this.cell, 0, 0);
  }
}

/** The message of work that had to be ended by force, at a place in a module if that is known. */
export function stoppedIn(place: string | undefined): string {
  return place ? `Stopped inside ${place}, which did not return. Look for an endless loop there.` : 'Stopped by force.';
}
