/** What compiled code can do, and how each is worked out where its operands are known. */
export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  neg: (a: number) => -a,
  /** 1 or 0 */
  above: (a: number, b: number) => Number(a > b),
  /** `a` where `test` is above 0, else `b` */
  choose: (a: number, b: number, test: number) => (test > 0 ? a : b),
  abs: Math.abs,
  sqrt: Math.sqrt,
  max: Math.max,
  min: Math.min,
  exp: Math.exp,
  log: Math.log,
  log1p: Math.log1p,
  pow: Math.pow,
};

export type Operation = keyof typeof OPERATIONS;

export type Step = { id: number } & (
  { op: Operation; operands: Value[] } | { op: 'variable' | 'column'; index: number; operands: [] }
);

/** Known already, or computed when the code runs. */
export type Value = number | Step;

/** Straight-line arithmetic, in which nothing is computed twice and nothing that is known is computed at all. */
export class Code {
  /** Operands come before their uses. */
  readonly steps: Step[] = [];
  private readonly known = new Map<string, Step>();

  input(op: 'variable' | 'column', index: number): Value {
    return this.record(`${op} ${index}`, { id: this.steps.length, op, index, operands: [] });
  }

  do(op: Operation, ...operands: Value[]): Value {
    const [a, b] = operands;
    if (operands.every((operand) => typeof operand === 'number')) {
      return (OPERATIONS[op] as (...operands: number[]) => number)(...operands);
    }
    if ((op === 'mul' && a === 1) || (op === 'add' && a === 0)) return b;
    if ((op === 'mul' && b === 1) || (op === 'add' && b === 0)) return a;
    if (op === 'mul' && b === -1) return this.do('neg', a);
    if (op === 'add' && typeof b !== 'number' && b.op === 'neg') return this.do('sub', a, b.operands[0]);
    const key = operands.map((operand) => (typeof operand === 'number' ? operand : `#${operand.id}`));
    return this.record(`${op} ${key.join()}`, { id: this.steps.length, op, operands });
  }

  fold(op: Operation, values: Value[]): Value {
    return values.reduce((a, b) => this.do(op, a, b));
  }

  private record(key: string, step: Step): Step {
    if (!this.known.has(key)) {
      this.known.set(key, step);
      this.steps.push(step);
    }
    return this.known.get(key)!;
  }
}
