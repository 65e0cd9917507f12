import { ATOMS, type Argument, type AtomName, type Range } from './atoms';
import { Code } from './code';
import type { Span } from './errors';

/** A formula as it is computed, with what the composition rules show of each part. Plain data. */
export interface Expression extends Span, Argument {
  op: AtomName | 'number' | 'variable' | 'column';
  args: Expression[];
  /** The number, or the index of the variable or column. */
  value: number;
  convex: boolean;
  concave: boolean;
}

export type Curvature = 'convex' | 'concave';

export function leaf(
  op: 'number' | 'variable' | 'column',
  value: number,
  range: Range,
  { start, end }: Span,
): Expression {
  return { op, args: [], value, range, constant: op !== 'variable', convex: true, concave: true, start, end };
}

export const number = (value: number, span: Span): Expression => leaf('number', value, [value, value], span);

export const atomOf = ({ op }: Expression): (typeof ATOMS)[AtomName] => ATOMS[op as AtomName];

/** What an argument must be for an atom with this trend in it to be `wanted`. */
export function demands(wanted: Curvature, trend: number): Curvature[] {
  if (trend === 0) return ['convex', 'concave'];
  return [trend > 0 === (wanted === 'convex') ? 'convex' : 'concave'];
}

/** Applies an atom, and the composition rule. */
export function apply(op: AtomName, args: Expression[], span: Span): Expression {
  if (args.every((arg) => arg.op === 'number')) {
    const values = args.map(({ value }) => value);
    return number(ATOMS[op].value(new Code(), values) as number, span);
  }
  const shape = ATOMS[op].shape(args);
  const constant = args.every((arg) => arg.constant);
  const is = (wanted: Curvature): boolean =>
    constant || (shape[wanted] && args.every((arg, i) => demands(wanted, shape.trends[i]).every((need) => arg[need])));
  const { start, end } = span;
  return { op, args, value: 0, range: shape.range, constant, convex: is('convex'), concave: is('concave'), start, end };
}

export function sumOf(args: Expression[], span: Span): Expression {
  return args.length === 1 ? args[0] : args.length === 0 ? number(0, span) : apply('sum', args, span);
}

export function times(factor: Expression, expression: Expression, span: Span = expression): Expression {
  return factor.op === 'number' && factor.value === 1 ? expression : apply('product', [factor, expression], span);
}

export function same(a: Expression, b: Expression): boolean {
  return (
    a.op === b.op &&
    a.value === b.value &&
    a.args.length === b.args.length &&
    a.args.every((arg, i) => same(arg, b.args[i]))
  );
}

/** A sum with its brackets multiplied out: each part, and the constant that it is multiplied by. */
export function summands(expression: Expression, factor = number(1, expression)): [Expression, Expression][] {
  const { op, args } = expression;
  if (expression.constant) return [[factor, expression]];
  if (op === 'sum') return args.flatMap((arg) => summands(arg, factor));
  if (op === 'negate') return summands(args[0], apply('negate', [factor], factor));
  if (op === 'product' && args[0].constant) return summands(args[1], times(factor, args[0]));
  if (op === 'quotient' && args[1].constant) return summands(args[0], apply('quotient', [factor, args[1]], args[1]));
  return [[factor, expression]];
}
