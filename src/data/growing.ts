import type { Arena } from '../kernels/arena';
import { MAX_MATRIX_BYTES } from './limits';

/** A list of numbers of unknown length, outside the arena. */
export class Growing<T extends Float64Array | Uint32Array> {
  length = 0;
  private items: T;

  constructor(private readonly type: new (length: number) => T) {
    this.items = new type(256);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.type(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  /** Not a copy. */
  view(): T {
    return this.items.subarray(0, this.length) as T;
  }
}

/** A matrix's values in the arena. They grow in place for as long as nothing else is allocated there. */
export class Block {
  values: Float64Array;

  constructor(readonly arena: Arena) {
    this.values = arena.f64(0);
  }

  /** Makes room for at least `length` values. */
  reserve(length: number): Float64Array {
    if (length <= this.values.length) return this.values;
    const ahead = Math.min(MAX_MATRIX_BYTES / 8, Math.ceil(1.125 * this.values.length) + 1024);
    return this.resize(Math.max(length, ahead));
  }

  resize(length: number): Float64Array {
    return (this.values = this.arena.resize(this.values, length));
  }
}
