import { setFlagsFromString } from 'node:v8';
import { Arena } from '../kernels/arena';
import { binaries } from '../kernels/generated/binaries';
import { loadKernel, type KernelName } from '../kernels/load';

const SLOW_START = ['liftoff', 'wasm-tier-up', 'wasm-dynamic-tiering', 'wasm-lazy-compilation'];

/** Readies every kernel on this thread, so that the cost falls on no run's clock. */
export function loadKernels(arena: Arena): void {
  for (const name of Object.keys(binaries)) loadKernel(name as KernelName, arena);
}

/**
 * Left alone, V8 runs WebAssembly unoptimised at first, and the first of the compared runs would pay. All threads
 * share the code that is made here. The flags bind the whole process, so this is only for our own.
 */
export function optimiseKernels(): void {
  for (const flag of SLOW_START) setFlagsFromString(`--no-${flag}`);
  loadKernels(new Arena());
  // With other flags than those it was built with, Node cannot use its code cache, and threads start slowly.
  for (const flag of SLOW_START) setFlagsFromString(`--${flag}`);
}
