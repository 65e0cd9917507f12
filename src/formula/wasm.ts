// Just enough of the WebAssembly binary format for a module of one function over the arena.
import { OPERATIONS, type Operation } from './code';

export type Bytes = number | Bytes[];

export const I32 = 0x7f;
export const F64 = 0x7c;
const VOID = 0x40;
const END = 0x0b;
/** The operations that have no instruction. */
const IMPORTED = ['exp', 'log', 'log1p', 'pow'] as const;

function unsigned(value: number): Bytes {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Bytes {
  return value < 0x40 ? value : [(value & 0x7f) | 0x80, signed(value >>> 7)];
}

function flat(bytes: Bytes, out: number[] = []): number[] {
  if (typeof bytes === 'number') out.push(bytes);
  else for (const part of bytes) flat(part, out);
  return out;
}

const list = (items: Bytes[]): Bytes => [unsigned(items.length), items];
const sized = (bytes: Bytes): Bytes => list(flat(bytes));
const text = (name: string): Bytes => list([...name].map((letter) => letter.charCodeAt(0)));
const signature = (parameters: number[]): Bytes => [0x60, list(parameters), list([F64])];

export const get = (local: number): Bytes => [0x20, unsigned(local)];
export const set = (local: number, value: Bytes): Bytes => [value, 0x21, unsigned(local)];
export const float = (value: number): Bytes => [0x44, [...new Uint8Array(Float64Array.of(value).buffer)]];
/** Entry `index` of the array whose address is in a local. */
export const load = (array: number, index: number): Bytes => [get(array), 0x2b, 3, unsigned(8 * index)];
export const store = (array: number, index: number, value: Bytes): Bytes => [
  get(array),
  value,
  0x39,
  3,
  unsigned(8 * index),
];
export const increase = (local: number, by: number): Bytes => set(local, [get(local), 0x41, signed(by), 0x6a]);
export const when = (condition: Bytes, body: Bytes): Bytes => [condition, 0x04, VOID, body, END];
export const isBelowInfinity = (value: Bytes): Bytes => [value, float(Infinity), 0x63];

/** Runs the body as many times as a local says, counting it down. */
export function repeat(count: number, body: Bytes): Bytes {
  const countDown = set(count, [get(count), 0x41, 1, 0x6b]);
  return when(get(count), [0x03, VOID, body, countDown, get(count), 0x0d, 0, END]);
}

const INSTRUCTIONS: Record<Operation, Bytes> = {
  abs: 0x99,
  neg: 0x9a,
  sqrt: 0x9f,
  add: 0xa0,
  sub: 0xa1,
  mul: 0xa2,
  div: 0xa3,
  min: 0xa4,
  max: 0xa5,
  above: [0x64, 0xb7],
  choose: [float(0), 0x64, 0x1b],
  exp: [0x10, IMPORTED.indexOf('exp')],
  log: [0x10, IMPORTED.indexOf('log')],
  log1p: [0x10, IMPORTED.indexOf('log1p')],
  pow: [0x10, IMPORTED.indexOf('pow')],
};

export const compute = (op: Operation, ...operands: Bytes[]): Bytes => [operands, INSTRUCTIONS[op]];

/** A function that returns a float, and has `floats` locals after its parameters. */
export function instantiate(
  parameters: number[],
  floats: number,
  body: Bytes,
  memory: WebAssembly.Memory,
): (...args: number[]) => number {
  const sharedMemory = [text('env'), text('memory'), 0x02, 0x03, 0, unsigned(65536)];
  const functions = IMPORTED.map((name) => [text('math'), text(name), 0x00, OPERATIONS[name].length]);
  const module = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [1, sized(list([signature(parameters), signature([F64]), signature([F64, F64])]))],
    [2, sized(list([sharedMemory, ...functions]))],
    [3, sized(list([0]))],
    [7, sized(list([[text('run'), 0x00, IMPORTED.length]]))],
    [10, sized(list([sized([list([[unsigned(floats), F64]]), body, END])]))],
  ];
  const compiled = new WebAssembly.Module(Uint8Array.from(flat(module)));
  return new WebAssembly.Instance(compiled, { env: { memory }, math: OPERATIONS }).exports.run as () => number;
}
