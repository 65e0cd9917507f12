// Each kernel is one WebAssembly function with the loop over the rows inside it, and the variables in its locals.
import type { Step, Value } from './code';
import type { Program } from './differentiate';
import {
  compute,
  F64,
  float,
  get,
  I32,
  increase,
  instantiate,
  isBelowInfinity,
  load,
  repeat,
  set,
  store,
  when,
  type Bytes,
} from './wasm';

/**
 * Works on `count` rows from the address `row`; the other arguments but `scale` are addresses too.
 * - `value` returns their sum, or +∞.
 * - `gradient` does too, and adds `scale` times their subgradient to `a` unless the sum is +∞.
 * - `descend` takes a step of size `scale` on each, and `descendInBox` keeps x between `a` and `b`.
 */
export type Kernel = (row: number, count: number, x: number, a: number, b: number, scale: number) => number;
export type KernelKind = 'value' | 'gradient' | 'descend' | 'descendInBox';

const PARAMETERS = [I32, I32, I32, I32, I32, F64];
const [ROW, COUNT, X, A, B, SCALE, TOTAL] = [0, 1, 2, 3, 4, 5, 6];

export interface Layout {
  memory: WebAssembly.Memory;
  /** Of a row. */
  columns: number;
  /** A row may have no value, and then takes no step. */
  partial: boolean;
}

export function compile(program: Program, kind: KernelKind, { memory, columns, partial }: Layout): Kernel {
  const locals = new Locals(program);
  const loop = (outputs: Value[], use: () => Bytes): Bytes =>
    repeat(COUNT, [locals.compute(outputs), use(), increase(ROW, 8 * columns)]);
  const body =
    kind === 'value' || kind === 'gradient'
      ? summing(kind === 'value' ? { ...program, gradient: new Map() } : program, locals, loop)
      : descending(program, locals, loop, kind === 'descendInBox', partial);
  const prologue = [...locals.variables].map(([index, local]) => set(local, load(X, index)));
  return instantiate(PARAMETERS, locals.count - PARAMETERS.length, [prologue, body], memory);
}

type Loop = (outputs: Value[], use: () => Bytes) => Bytes;
const accumulate = (local: number, value: Bytes): Bytes => set(local, compute('add', get(local), value));

function summing({ value, gradient }: Program, locals: Locals, loop: Loop): Bytes {
  const sums = [...gradient].map(([index, partial]) => ({ index, partial, local: locals.fresh() }));
  const rows = loop([value, ...gradient.values()], () => [
    accumulate(TOTAL, locals.read(value)),
    sums.map(({ partial, local }) => accumulate(local, locals.read(partial))),
  ]);
  const addUp = sums.map(({ index, local }) =>
    store(A, index, compute('add', load(A, index), compute('mul', get(SCALE), get(local)))),
  );
  const orInfinity = compute('choose', get(TOTAL), float(Infinity), compute('above', float(Infinity), get(TOTAL)));
  return [rows, when(isBelowInfinity(get(TOTAL)), addUp), orInfinity];
}

function descending({ value, gradient }: Program, locals: Locals, loop: Loop, inBox: boolean, partial: boolean): Bytes {
  const moves = [...gradient].map(([index, slope]) => ({
    index,
    slope,
    local: locals.variables.get(index)!,
    next: locals.fresh(),
  }));
  const rows = loop([...gradient.values(), partial ? value : 0], () => {
    // A slope may be a variable itself, so none changes until all the slopes have been read.
    const step = [
      moves.map(({ slope, local, next }) =>
        set(next, compute('sub', get(local), compute('mul', get(SCALE), locals.read(slope)))),
      ),
      moves.map(({ index, local, next }) =>
        set(local, inBox ? compute('min', compute('max', get(next), load(A, index)), load(B, index)) : get(next)),
      ),
    ];
    return partial ? when(isBelowInfinity(locals.read(value)), step) : step;
  });
  return [rows, moves.map(({ index, local }) => store(X, index, get(local))), float(0)];
}

/** Gives each step a local, and takes it back after its last use: a function may have only 50,000. */
class Locals {
  count = TOTAL + 1;
  readonly variables = new Map<number, number>();
  private readonly places = new Map<Step, number>();
  private readonly steps: Step[];

  constructor({ code }: Program) {
    this.steps = code.steps;
    for (const step of code.steps) if (step.op === 'variable') this.variables.set(step.index, this.fresh());
  }

  fresh(): number {
    return this.count++;
  }

  read(value: Value): Bytes {
    if (typeof value === 'number') return float(value);
    if (value.op === 'column') return load(ROW, value.index);
    return get(value.op === 'variable' ? this.variables.get(value.index)! : this.places.get(value)!);
  }

  /** Computes the outputs, and nothing that they do not need. */
  compute(outputs: Value[]): Bytes {
    const lastUse = new Map<Value, Step | null>(outputs.map((output) => [output, null]));
    for (const step of this.steps.toReversed()) {
      if (lastUse.has(step)) for (const operand of step.operands) if (!lastUse.has(operand)) lastUse.set(operand, step);
    }
    const free: number[] = [];
    return this.steps.map((step) => {
      if (!lastUse.has(step) || 'index' in step) return [];
      const result = compute(step.op, ...step.operands.map((operand) => this.read(operand)));
      for (const operand of new Set(step.operands)) {
        const place = this.places.get(operand as Step);
        if (place !== undefined && lastUse.get(operand) === step) free.push(place);
      }
      this.places.set(step, free.pop() ?? this.fresh());
      return set(this.places.get(step)!, result);
    });
  }
}
