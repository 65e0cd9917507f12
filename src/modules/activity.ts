/** The module is being loaded, or is projecting. */
export const OUTSIDE_COMPONENTS = -1;
const OFFSET = 2;

/** Where a thread is in the user's code. It is kept in shared memory, so that another thread can tell a stuck one. */
export class Activity {
  constructor(public cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  enter(component: number): void {
    this.cell[0] = component + OFFSET;
  }

  leave(): void {
    this.cell[0] = 0;
  }

  /** Such as "component 3 of the module"; undefined outside the user's code. */
  place(): string | undefined {
    const value = Atomics.load(this.cell, 0);
    if (value === 0) return undefined;
    return value - OFFSET === OUTSIDE_COMPONENTS ? 'the module' : `component ${value - OFFSET} of the module`;
  }
}

/** This thread's own. */
export const activity = new Activity();
