import type { Arena, View } from './arena';

/** Working arrays that are given back together. */
export class Scratch {
  private arrays: View[] = [];

  constructor(readonly arena: Arena) {}

  f64(length: number): Float64Array {
    return this.keep(this.arena.f64(length));
  }

  u32(length: number): Uint32Array {
    return this.keep(this.arena.u32(length));
  }

  i32(length: number): Int32Array {
    return this.keep(this.arena.i32(length));
  }

  u8(length: number): Uint8Array {
    return this.keep(this.arena.u8(length));
  }

  copy(values: ArrayLike<number>): Float64Array {
    return this.keep(this.arena.copy(values));
  }

  release(): void {
    for (const array of this.arrays) this.arena.free(array);
    this.arrays = [];
  }

  private keep<T extends View>(array: T): T {
    this.arrays.push(array);
    return array;
  }
}
