import type { Arena } from '../kernels/arena';

/** V8 begins a full collection well before this much outside memory has been added. */
const MOST_BYTES = 256 * 2 ** 20;

const ballasts = new WeakMap<Arena, ArrayBuffer>();

/**
 * V8 does not count shared memory when it decides to collect, so a program that solves in a loop would keep every
 * problem's data. An ordinary buffer is counted, and takes no real memory as long as nothing touches it.
 */
export function addBallast(arena: Arena): void {
  ballasts.set(arena, new ArrayBuffer(Math.min(arena.memory.buffer.byteLength, MOST_BYTES)));
}
