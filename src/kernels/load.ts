import type { Arena } from './arena';
import { binaries } from './generated/binaries';
import type { Exports as ParseExports } from './generated/parse';
import type { Exports as SolverKernel } from './generated/solver';

export type { SolverKernel };

/** The modules that src/kernels/assembly compiles to. */
export interface Kernels {
  solver: SolverKernel;
  parse: ParseExports & Record<'position' | 'lines' | 'full', { value: number }>;
}
type KernelName = keyof Kernels;

/** A `byteOffset` in the Arena; 0 for none. */
export type Address = number;

export function addressOf(array: ArrayBufferView | null | undefined): Address {
  return array ? array.byteOffset : 0;
}

/** Long kernels call `poll` every few milliseconds. It may throw, which ends their call. Each thread has its own. */
export const host = { poll: (): void => {} };

const modules = new Map<KernelName, WebAssembly.Module>();
const instances = new WeakMap<Arena, Map<KernelName, unknown>>();

/** The exports of a kernel module, on this arena and for this thread. Addresses that it returns need `>>> 0`. */
export function loadKernel<Name extends KernelName>(name: Name, arena: Arena): Kernels[Name] {
  const loaded = instances.get(arena) ?? new Map<KernelName, unknown>();
  instances.set(arena, loaded);
  if (!loaded.has(name)) {
    const module = modules.get(name) ?? new WebAssembly.Module(Buffer.from(binaries[name], 'base64'));
    modules.set(name, module);
    const env = { memory: arena.memory, poll: () => host.poll() };
    loaded.set(name, new WebAssembly.Instance(module, { env }).exports);
  }
  return loaded.get(name) as Kernels[Name];
}

/** Readies every kernel on this thread, so that the cost falls on no run's clock. */
export function loadKernels(arena: Arena): void {
  for (const name of Object.keys(binaries)) loadKernel(name as KernelName, arena);
}
