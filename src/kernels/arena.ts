const PAGE = 65536;
/** The first pages hold the arena's own counter and the kernels' constants. */
const RESERVED_PAGES = 16;
/** One page is left over, so that no address past the end of an array wraps around to 0. */
const MAXIMUM_PAGES = 65535;
/** Blocks are whole cache lines, so threads never share one and a SIMD load may run past an array's end. */
const LINE = 64;

/** The most that one problem can hold, data and working space together. */
export const ARENA_BYTES = (MAXIMUM_PAGES - RESERVED_PAGES) * PAGE;

export type View = Float64Array | Uint32Array | Int32Array | Uint8Array;
interface ViewType<T extends View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export class ArenaFullError extends Error {
  constructor(bytes: number) {
    super(
      `There is no room for another ${(bytes / 2 ** 20).toFixed(0)} MB: a problem's data and working space must ` +
        'fit in 4 GB, and in the memory that is free. Use fewer rows or columns, or a sparse format.',
    );
  }
}

const blockBytes = (bytes: number): number => Math.ceil((bytes + 16) / LINE) * LINE;

/**
 * The shared WebAssembly memory of one problem. An array's `byteOffset` is its address in the kernels. Arrays stay
 * valid when the memory grows, and still point to the same bytes when posted to another thread, which makes an Arena
 * of its own on the same `memory`.
 */
export class Arena {
  /** Where unused memory begins, for all threads. */
  private readonly top: Uint32Array;
  /** Blocks that this thread gave back, by rising address. */
  private readonly holes: { start: number; end: number }[] = [];

  constructor(readonly memory = new WebAssembly.Memory({ initial: RESERVED_PAGES, maximum: 65536, shared: true })) {
    this.top = new Uint32Array(memory.buffer, LINE, 1);
    Atomics.compareExchange(this.top, 0, 0, RESERVED_PAGES * PAGE);
  }

  f64(length: number): Float64Array {
    return this.allocate<Float64Array>(Float64Array, length);
  }

  u32(length: number): Uint32Array {
    return this.allocate<Uint32Array>(Uint32Array, length);
  }

  i32(length: number): Int32Array {
    return this.allocate<Int32Array>(Int32Array, length);
  }

  u8(length: number): Uint8Array {
    return this.allocate<Uint8Array>(Uint8Array, length);
  }

  copy(values: ArrayLike<number>): Float64Array {
    const array = this.f64(values.length);
    array.set(values);
    return array;
  }

  /** Changes an array's length, in place when it shrinks or is the last block. New entries may hold anything. */
  resize<T extends View>(array: T, length: number): T {
    const type = array.constructor as ViewType<T>;
    const start = array.byteOffset;
    const [oldEnd, newEnd] = [array.length, length].map((count) => start + blockBytes(count * type.BYTES_PER_ELEMENT));
    if (newEnd <= oldEnd) this.addHole(newEnd, oldEnd);
    else if (!this.extend(oldEnd, newEnd)) {
      const moved = this.allocate(type, length);
      moved.set(array);
      this.free(array);
      return moved;
    }
    return new type(this.memory.buffer, start, length);
  }

  /** Takes whole arrays, as they were allocated. */
  free(...arrays: View[]): void {
    for (const { byteOffset, byteLength } of arrays) this.addHole(byteOffset, byteOffset + blockBytes(byteLength));
  }

  /** The array is filled with zeros. */
  private allocate<T extends View>(type: ViewType<T>, length: number): T {
    const bytes = blockBytes(length * type.BYTES_PER_ELEMENT);
    const index = this.holes.findIndex(({ start, end }) => end - start >= bytes);
    let start: number;
    if (index >= 0) {
      const hole = this.holes[index];
      start = hole.start;
      hole.start += bytes;
      if (hole.start === hole.end) this.holes.splice(index, 1);
      new Uint8Array(this.memory.buffer, start, bytes).fill(0);
    } else {
      do start = Atomics.load(this.top, 0);
      while (!this.extend(start, start + bytes));
    }
    return new type(this.memory.buffer, start, length);
  }

  /** Moves the top from `from` to `to`, unless it is not at `from`. */
  private extend(from: number, to: number): boolean {
    if (Atomics.load(this.top, 0) !== from) return false;
    if (!(to <= MAXIMUM_PAGES * PAGE)) throw new ArenaFullError(to - from);
    if (to > this.memory.buffer.byteLength) {
      try {
        // Growing by nothing catches up with what other threads have added.
        const pages = this.memory.grow(0);
        const needed = Math.ceil(to / PAGE);
        // Each growth prompts a garbage collection, so grow well ahead; untouched pages cost nothing.
        if (needed > pages) this.memory.grow(Math.min(MAXIMUM_PAGES, Math.ceil(1.25 * needed) + 64) - pages);
      } catch {
        if (to > this.memory.grow(0) * PAGE) throw new ArenaFullError(to - from);
      }
    }
    return Atomics.compareExchange(this.top, 0, from, to) === from;
  }

  private addHole(start: number, end: number): void {
    if (start === end) return;
    const { holes } = this;
    let index = holes.findIndex((hole) => hole.start > start);
    if (index < 0) index = holes.length;
    if (holes[index]?.start === end) end = holes.splice(index, 1)[0].end;
    if (holes[index - 1]?.end === start) holes[index - 1].end = end;
    else holes.splice(index, 0, { start, end });
  }
}
