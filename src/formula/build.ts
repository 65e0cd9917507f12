import { nearestName } from '../data/names';
import { signOf, type Range } from './atoms';
import { FormulaError, type Span } from './errors';
import { apply, number, same, sumOf, summands, times, type Expression } from './expression';
import type { Syntax } from './parse';
import { gatherQuadratic, rootOfQuadratic } from './quadratic';

/** What the names of a formula stand for. */
export interface Scope {
  lookUp(name: string, span: Span): Expression;
  /** Over the rows, of an expression in columns alone. Throws where it has no finite value. */
  rangeOf(constant: Expression): Range;
}

/** Multiplied one after the other, the factors of a product nest as deep as they are many. */
const MOST_FACTORS = 20;

type Make = (builder: Builder, args: Expression[], span: Span) => Expression;
const absolutes = (args: Expression[]): Expression[] => args.map((arg) => apply('abs', [arg], arg));

/** `count` is the number of arguments, where it is fixed. */
const FUNCTIONS: Record<string, { count?: number; make: Make }> = {
  abs: { count: 1, make: (_, args, span) => apply('abs', args, span) },
  exp: { count: 1, make: (_, args, span) => apply('exp', args, span) },
  log: { count: 1, make: (builder, [u], span) => builder.log(u, span) },
  sqrt: { count: 1, make: (builder, [u], span) => builder.power(u, number(0.5, span), span) },
  pow: { count: 2, make: (builder, [u, p], span) => builder.power(u, p, span) },
  max: { make: (_, args, span) => apply('max', args, span) },
  min: { make: (_, args, span) => apply('min', args, span) },
  norm: { make: (_, args, span) => apply('norm', args, span) },
  norm1: { make: (_, args, span) => apply('sum', absolutes(args), span) },
  norm2: { make: (_, args, span) => apply('norm', args, span) },
  normInf: { make: (_, args, span) => apply('max', absolutes(args), span) },
};

/** Turns what was written into atoms, choosing those that show convexity and keep their digits. Throws FormulaError. */
export function buildExpression(syntax: Syntax, scope: Scope): Expression {
  return new Builder(scope).build(syntax);
}

class Builder {
  constructor(private readonly scope: Scope) {}

  build(syntax: Syntax): Expression {
    return this.measured({ ...this.translate(syntax), start: syntax.start, end: syntax.end });
  }

  power(u: Expression, p: Expression, span: Span): Expression {
    if (!p.constant) {
      const logarithm = this.measured(this.log(u, u));
      return apply('exp', [this.product([logarithm, p], [], span)], span);
    }
    if (u.constant) return apply('power', [u, p], span);
    if (p.op !== 'number') return apply(signOf(u) > 0 ? 'positivePower' : 'power', [u, p], span);
    if (p.value === 0 || p.value === 1) return p.value === 0 ? number(1, span) : u;
    const norm = p.value === 0.5 && (this.rootOfSquares(u, span) ?? rootOfQuadratic(u, span));
    if (norm) return norm;
    if (!Number.isInteger(p.value)) return apply('positivePower', [u, p], span);
    const even = p.value % 2 === 0;
    if ((even && p.value > 0) || signOf(u) === 0) return apply('power', [u, p], span);
    if (signOf(u) > 0) return apply('positivePower', [u, p], span);
    const mirrored = apply('positivePower', [apply('negate', [u], u), p], span);
    return even ? mirrored : apply('negate', [mirrored], span);
  }

  /** The logarithm of a sum of exponentials is convex, though `log` is not. */
  log(u: Expression, span: Span): Expression {
    const exponents = this.eachSummand(u, (factor, part) => {
      if (!(factor.range[0] > 0) || !(part?.op === 'exp' || !part)) return null;
      return sumOf([apply('log', [factor], span), ...(part?.args ?? [])], part ?? span);
    });
    return exponents ? addExponentials(exponents, span) : apply('log', [u], span);
  }

  private translate(syntax: Syntax): Expression {
    if (syntax.kind === 'number') return number(syntax.value, syntax);
    if (syntax.kind === 'name') return this.scope.lookUp(syntax.name, syntax);
    const make = syntax.kind === 'call' && findFunction(syntax.name, syntax.args.length, syntax);
    const args = syntax.args.map((arg) => this.build(arg));
    if (make) return make(this, args, syntax);
    if (syntax.kind === 'power') return this.power(args[0], args[1], syntax);
    if (syntax.kind === 'negate') return apply('negate', args, syntax);
    if (syntax.kind === 'divisor') return args[0];
    if (syntax.kind === 'product') {
      const [above, below] = [false, true].map((divides) =>
        args.filter((_, i) => (syntax.args[i].kind === 'divisor') === divides),
      );
      return gatherQuadratic(this.product(above, below, syntax));
    }
    return gatherQuadratic(apply('sum', args, syntax));
  }

  /** Constants go to the front, so that w*x1*x1 is seen as w times a square. */
  private product(above: Expression[], below: Expression[], span: Span): Expression {
    if (above.length + below.length > MOST_FACTORS) {
      throw new FormulaError(`A product may have at most ${MOST_FACTORS} factors. Write repeats as a power.`, span);
    }
    const zero = below.find(({ constant, range }) => constant && range[0] === 0 && range[1] === 0);
    if (zero) throw new FormulaError('This divides by zero.', zero);
    const factors = above.flatMap(withoutSign);
    const multiply = (all: Expression[]): Expression => all.reduce((a, b) => times(a, b, span), number(1, span));
    const [constant, divisor] = [factors, below].map((all) => this.measured(multiply(all.filter((u) => u.constant))));
    const varying = factors.filter((u) => !u.constant);
    for (const u of below) if (!u.constant) varying.push(this.reciprocal(u, span));
    const whole = varying.length === 0 ? constant : times(constant, this.pair(varying) ?? multiply(varying), span);
    if (!below.some((u) => u.constant)) return whole;
    if (!whole.constant) this.measured(apply('quotient', [number(1, span), divisor], span));
    return apply('quotient', [whole, divisor], span);
  }

  /** 1/u² is convex where u keeps its sign, which shows only when it is written u⁻². */
  private reciprocal(u: Expression, span: Span): Expression {
    const [base, exponent] = u.op === 'power' || u.op === 'positivePower' ? u.args : [u, number(1, u)];
    return this.power(base, this.measured(apply('negate', [exponent], exponent)), span);
  }

  /** u*u and u*log(u) are convex, though products in general are not. */
  private pair(factors: Expression[]): Expression | null {
    const [a, b] = factors;
    const span = { start: a.start, end: factors[factors.length - 1].end };
    if (factors.every((u) => same(u, a))) return this.power(a, number(factors.length, span), span);
    const [u, logarithm] = a.op === 'log' ? [b, a] : [a, b];
    return factors.length === 2 && logarithm.op === 'log' && same(u, logarithm.args[0])
      ? apply('entropy', [u], span)
      : null;
  }

  private rootOfSquares(radicand: Expression, span: Span): Expression | null {
    const sides = this.eachSummand(radicand, (factor, part) => {
      if (signOf(factor) <= 0) return null;
      const root = this.measured(apply('power', [factor, number(0.5, span)], span));
      if (!part) return root;
      if (part.op !== 'power' || !part.convex) return null;
      const [base, exponent] = part.args;
      const half = number(exponent.range[0] / 2, span);
      return times(root, this.power(half.value > 1 ? apply('abs', [base], base) : base, half, part));
    });
    return sides && apply('norm', sides, span);
  }

  /** Converts each summand of a varying sum, given as a constant and what it multiplies; null unless all convert. */
  private eachSummand(
    sum: Expression,
    convert: (factor: Expression, part: Expression | null) => Expression | null,
  ): Expression[] | null {
    if (sum.constant) return null;
    const converted: Expression[] = [];
    for (const [factor, part] of summands(sum)) {
      const next = convert(this.measured(part.constant ? times(factor, part) : factor), part.constant ? null : part);
      if (!next) return null;
      converted.push(next);
    }
    return converted;
  }

  /** Gives a constant its exact range, from the data. */
  private measured(expression: Expression): Expression {
    if (expression.op === 'number' && !Number.isFinite(expression.value)) {
      throw new FormulaError('This has no finite value.', expression);
    }
    if (!expression.constant || expression.args.length === 0) return expression;
    return { ...expression, range: this.scope.rangeOf(expression) };
  }
}

function withoutSign(u: Expression): Expression[] {
  return u.op === 'negate' && !u.constant ? [number(-1, u), u.args[0]] : [u];
}

/** By halves, which keeps the tree shallow. */
function addExponentials(exponents: Expression[], span: Span): Expression {
  if (exponents.length === 1) return exponents[0];
  const middle = exponents.length >> 1;
  const halves = [exponents.slice(0, middle), exponents.slice(middle)].map((half) => addExponentials(half, span));
  return apply('logAddExp', halves, span);
}

function findFunction(written: string, count: number, { start }: Span): Make {
  const span = { start, end: start + written.length };
  const names = Object.keys(FUNCTIONS);
  const name = names.find((known) => known.toLowerCase() === written.replaceAll('_', '').toLowerCase());
  if (!name) {
    const nearest = written === 'ln' ? 'log' : nearestName(written, names);
    const cure = nearest ? `Did you mean "${nearest}"?` : `The functions are ${names.join(', ')}; a product needs "*".`;
    throw new FormulaError(`There is no function "${written}". ${cure}`, span, nearest);
  }
  const wanted = FUNCTIONS[name].count ?? count;
  if (wanted !== count) {
    throw new FormulaError(`${name} takes ${wanted === 1 ? 'one argument' : 'two arguments'}, not ${count}.`, span);
  }
  return FUNCTIONS[name].make;
}
