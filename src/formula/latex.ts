import { FormulaError } from './errors';
import { parseFormula, type Syntax } from './parse';

const tex = String.raw;

/** How to write what is not structure. `text` must escape its argument. */
export interface Lettering {
  number(value: number): string;
  text(name: string): string;
}

/** How tightly each kind holds together. */
const BINDING: Record<Syntax['kind'], number> = {
  sum: 0,
  negate: 1,
  product: 2,
  divisor: 5,
  power: 3,
  number: 5,
  name: 5,
  call: 5,
};

const NORMS: Record<string, string> = { norm: '2', norm1: '1', norm2: '2', norminf: tex`\infty` };

/** Null where the formula has a syntax error. */
export function formulaLatex(text: string, lettering: Lettering): string | null {
  try {
    return new Typesetter(lettering).write(parseFormula(text));
  } catch (error) {
    if (error instanceof FormulaError) return null;
    throw error;
  }
}

class Typesetter {
  constructor(private readonly lettering: Lettering) {}

  /** In brackets, unless it binds at least as tightly as `least`. */
  write(syntax: Syntax, least = 0): string {
    const latex = this.bare(syntax);
    const loose = BINDING[syntax.kind] < least || (least > 3 && syntax.kind === 'number' && latex.includes('^'));
    return loose ? `(${latex})` : latex;
  }

  private bare(syntax: Syntax): string {
    if (syntax.kind === 'number') return this.lettering.number(syntax.value);
    if (syntax.kind === 'name') return this.name(syntax.name);
    const [first, second] = syntax.args;
    switch (syntax.kind) {
      case 'sum':
        return syntax.args
          .map((arg) => this.write(arg, 1))
          .reduce((sum, next) => `${sum} ${next.startsWith('-') ? '' : '+ '}${next}`);
      case 'negate':
        return `-${this.write(first, first.kind === 'product' && first.args[0].kind === 'negate' ? 3 : 2)}`;
      case 'divisor':
        return `/${this.write(first, 3)}`;
      case 'product':
        return syntax.args.map((arg, i) => this.factor(arg, syntax.args[i - 1])).join('');
      case 'power':
        return `${this.write(first, 4)}^{${this.write(second)}}`;
      case 'call':
        return this.call(syntax.name, syntax.args);
    }
  }

  private factor(factor: Syntax, before: Syntax | undefined): string {
    const latex = this.write(factor, before ? 2 : 1);
    if (!before || factor.kind === 'divisor') return latex;
    return (/^\d/.test(latex) || before.kind === 'divisor' ? tex`\cdot ` : tex`\,`) + latex;
  }

  private name(name: string): string {
    const [, letter, index] = /^([A-Za-z])(\d*)$/.exec(name) ?? [];
    if (letter) return index ? `${letter}_{${index}}` : letter;
    return this.lettering.text(name);
  }

  private call(written: string, args: Syntax[]): string {
    const name = written.replaceAll('_', '').toLowerCase();
    const inside = args.map((arg) => this.write(arg)).join(tex`,\, `);
    if (name === 'abs') return tex`\lvert ${inside}\rvert `;
    if (name === 'sqrt') return tex`\sqrt{${inside}}`;
    if (Object.hasOwn(NORMS, name)) return tex`\lVert (${inside})\rVert_{${NORMS[name]}}`;
    return `${['max', 'min', 'exp', 'log'].includes(name) ? `\\${name}` : this.lettering.text(written)}(${inside})`;
  }
}
