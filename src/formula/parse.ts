import jsep from 'jsep';
import { FormulaError, type Span } from './errors';

export const MOST_CHARACTERS = 200_000;
export const MOST_NESTING = 100;

/** A formula as it was written. A `sum` or a `product` has a `negate` or a `divisor` for each − or /. */
export type Syntax = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'name'; name: string }
    | { kind: 'call'; name: string; args: Syntax[] }
    | { kind: 'sum' | 'negate' | 'product' | 'divisor' | 'power'; args: Syntax[] }
  );

export const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_.]*/u;
const QUOTED_NAME = /^(?:'([^']+)'|`([^`]+)`|"([^"]+)")/;

/** jsep's nodes. Those that `Parser` makes itself hold their `syntax`. */
interface Parsed {
  syntax?: Syntax;
  operator?: string;
  left?: Parsed;
  right?: Parsed;
}

/** The class behind jsep, which its own types leave out. */
interface Jsep {
  readonly expr: string;
  readonly char: string;
  index: number;
  gobbleSpaces(): void;
  gobbleBinaryExpression(): Parsed | false;
  gobbleBinaryOp(): string | false;
  gobbleNumericLiteral(): { value: number };
}

/** jsep reads numbers and operators. Its operands are JavaScript's, and have no positions, so these replace them. */
class Parser extends (jsep as unknown as { Jsep: new (text: string) => Jsep }).Jsep {
  private depth = 0;

  formula(): Syntax {
    const syntax = this.expression();
    if (this.char) this.unexpected('an operator');
    return syntax;
  }

  override gobbleBinaryOp(): string | false {
    this.skipSpaces();
    return /[-+*/]/.test(this.char) && super.gobbleBinaryOp();
  }

  gobbleToken(): Parsed {
    return { syntax: this.signed() };
  }

  private expression(): Syntax {
    return flatten(this.gobbleBinaryExpression() as Parsed);
  }

  /** −x^2 is −(x^2), and 2^3^2 is 2^(3^2). */
  private signed(): Syntax {
    this.skipSpaces();
    const start = this.index;
    if (++this.depth > MOST_NESTING) this.fail(`A formula may be nested at most ${MOST_NESTING} levels deep.`);
    let syntax: Syntax;
    if (this.accept('+')) syntax = this.signed();
    else if (this.accept('-')) syntax = join('negate', [this.signed()], start);
    else {
      syntax = this.operand();
      if (this.accept('^') || this.accept('**')) syntax = join('power', [syntax, this.signed()]);
    }
    this.depth--;
    return syntax;
  }

  private operand(): Syntax {
    const start = this.index;
    if (/[\d.]/.test(this.char)) return this.number();
    if (this.accept('(')) {
      const inner = this.expression();
      this.close(start, 'an operator or ")"');
      return { ...inner, start, end: this.index };
    }
    const rest = this.expr.slice(start);
    const match = PLAIN_NAME.exec(rest) ?? QUOTED_NAME.exec(rest) ?? this.unexpected('a number, a name or "("');
    const end = (this.index += match[0].length);
    const quoted = match[1] ?? match[2] ?? match[3];
    if (quoted || !this.accept('(')) return { kind: 'name', name: quoted ?? match[0], start, end };
    const opening = this.index - 1;
    const args = [this.expression()];
    while (this.accept(',')) args.push(this.expression());
    this.close(opening, 'an operator, "," or ")"');
    return { kind: 'call', name: match[0], args, start, end: this.index };
  }

  private number(): Syntax {
    const start = this.index;
    let value: number;
    try {
      value = this.gobbleNumericLiteral().value;
    } catch {
      const stray = /^[\d.]+(?:e[-+]?\d+)?(?=[^\d.])/i.exec(this.expr.slice(start));
      if (!stray || Number.isNaN(Number(stray[0]))) this.fail('This is not a number.', start);
      this.index = start + stray[0].length;
      this.unexpected('an operator');
    }
    if (!Number.isFinite(value)) this.fail('This number is too large.', start);
    return { kind: 'number', value, start, end: this.index };
  }

  private skipSpaces(): void {
    while (/\s/.test(this.char)) this.index++;
  }

  private accept(token: string): boolean {
    this.skipSpaces();
    const found = this.expr.startsWith(token, this.index);
    if (found) this.index += token.length;
    return found;
  }

  private close(opening: number, expected: string): void {
    if (this.accept(')')) return;
    if (!this.char) this.fail('This "(" is never closed.', opening);
    this.unexpected(expected);
  }

  private unexpected(expected: string): never {
    if (!this.char) this.fail(`The formula ends where ${expected} should follow.`, this.expr.trimEnd().length - 1);
    const hint = HINTS.find(([pattern]) => pattern.test(this.char))?.[1] ?? '';
    this.fail(`Expected ${expected}, but found "${this.char}". ${hint}`.trim());
  }

  private fail(message: string, at = this.index): never {
    throw new FormulaError(message, { start: Math.max(at, 0), end: at + 1 });
  }
}

const HINTS: [RegExp, string][] = [
  [/[\p{L}\d(]/u, "Write a product as 2*x1, and a name with spaces as 'Air Flow'."],
  [/\|/, 'Write |u| as abs(u).'],
  [/[<>=≤≥]/, 'A formula is a value; a condition on the variables belongs in "constraint".'],
  [/[[{]/, 'Use round brackets, and write the variables as x1, x2, …'],
  [/['"`]/, 'A quoted name needs both its quotes.'],
  [/[−–]/, 'Write a minus as "-".'],
  [/[×·]/, 'Write a product with "*".'],
  [/[²³]/, 'Write a power with "^".'],
  [/,/, 'Decimals take a point.'],
];

function join(kind: 'sum' | 'negate' | 'product' | 'divisor' | 'power', args: Syntax[], start = args[0].start): Syntax {
  return { kind, args, start, end: args[args.length - 1].end };
}

/** Turns a chain such as a − b + c into one node, in a loop: it may have thousands of links. */
function flatten(parsed: Parsed): Syntax {
  if (parsed.syntax) return parsed.syntax;
  const [operators, kind, inverse] = '+-'.includes(parsed.operator!)
    ? (['+-', 'sum', 'negate'] as const)
    : (['*/', 'product', 'divisor'] as const);
  const args: Syntax[] = [];
  let link = parsed;
  for (; link.operator && operators.includes(link.operator); link = link.left!) {
    const operand = flatten(link.right!);
    args.push(link.operator === operators[0] ? operand : join(inverse, [operand]));
  }
  args.push(flatten(link));
  return join(kind, args.reverse());
}

/** Throws FormulaError. */
export function parseFormula(text: string): Syntax {
  if (text.length > MOST_CHARACTERS) {
    const message = `A formula may have at most ${MOST_CHARACTERS} characters. Put its numbers in "data", or use a module.`;
    throw new FormulaError(message, { start: MOST_CHARACTERS, end: text.length });
  }
  return new Parser(text).formula();
}

/** Every use of a name, in the order of the text. */
export function namesIn(syntax: Syntax): Extract<Syntax, { kind: 'name' }>[] {
  if (syntax.kind === 'name') return [syntax];
  return syntax.kind === 'number' ? [] : syntax.args.flatMap(namesIn);
}
