import { Code, type Value } from './code';
import { atomOf, type Expression } from './expression';

/** The arithmetic of one row. */
export interface Program {
  code: Code;
  value: Value;
  /** By the index of each variable that occurs. */
  gradient: Map<number, Value>;
}

/** Reverse mode. Where the composition rules hold, the chain rule on the atoms' subgradients gives a subgradient. */
export function differentiate(root: Expression): Program {
  const code = new Code();
  const values = new Map<Expression, Value>();
  const gradient = new Map<number, Value>();

  function forward(expression: Expression): Value {
    const { op, args } = expression;
    let value: Value = expression.value;
    if (op === 'variable' || op === 'column') value = code.input(op, expression.value);
    else if (op !== 'number') value = atomOf(expression).value(code, args.map(forward));
    values.set(expression, value);
    return value;
  }

  function backward(expression: Expression, adjoint: Value): void {
    const { op, args, value } = expression;
    if (op === 'variable') gradient.set(value, code.do('add', gradient.get(value) ?? 0, adjoint));
    if (op === 'variable' || expression.constant) return;
    const operands = args.map((arg) => values.get(arg)!);
    const partials = atomOf(expression).partials(code, operands, values.get(expression)!);
    args.forEach((arg, i) => backward(arg, code.do('mul', adjoint, partials[i])));
  }

  const value = forward(root);
  backward(root, 1);
  return { code, value, gradient };
}
