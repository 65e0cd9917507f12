import type { Arena } from '../kernels/arena';
import { binaries } from '../kernels/generated/binaries';
import { loadKernel, type KernelName } from '../kernels/load';

/** Readies every kernel on this thread, so that the cost falls on no run's clock. */
export function loadKernels(arena: Arena): void {
  for (const name of Object.keys(binaries)) loadKernel(name as KernelName, arena);
}
