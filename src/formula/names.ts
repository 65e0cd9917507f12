import type { DenseMatrix } from '../core/matrix';
import { MAX_VARIABLES } from '../data/limits';
import { findName, nearestName } from '../data/names';
import type { Arena } from '../kernels/arena';
import type { Range } from './atoms';
import type { Scope } from './build';
import { FormulaError, type Span } from './errors';
import { leaf, number, type Expression } from './expression';
import { FormulaOracle } from './oracle';
import { namesIn, PLAIN_NAME, type Syntax } from './parse';

/** Each takes a few of the 50,000 locals that a WebAssembly function may have. */
const MOST_VARIABLES_USED = 5000;
const NUMBERED = /^x([1-9]\d*)$/;

type Meaning = { op: 'variable' | 'column' | 'number'; value: number };

/** Decides what each name of a formula stands for. Throws FormulaError. */
export class Names {
  /** The table's columns that are used, in the order in which the formula's own table holds them. */
  readonly columns: number[] = [];
  /** One more than the highest index of a variable that is used. */
  variables = 0;
  private readonly meanings = new Map<string, Meaning>();

  constructor(
    syntax: Syntax,
    private readonly declared: string[] | undefined,
    private readonly headings: string[],
  ) {
    let used = 0;
    for (const use of namesIn(syntax)) {
      if (this.meanings.has(use.name)) continue;
      const meaning = this.interpret(use.name, use);
      this.meanings.set(use.name, meaning);
      if (meaning.op !== 'variable') continue;
      this.variables = Math.max(this.variables, meaning.value + 1);
      if (++used > MOST_VARIABLES_USED) {
        throw new FormulaError(`A formula may use at most ${MOST_VARIABLES_USED} variables. Split it into terms.`, use);
      }
    }
    if (headings.length > 0 && this.columns.length === 0) {
      throw new FormulaError(
        `The formula uses no column of its data. Use one (${this.listed()}), or remove "data".`,
        syntax,
      );
    }
  }

  /** `table` holds `columns`. */
  scope(table: DenseMatrix, rangeOfVariable: (index: number) => Range, arena: Arena): Scope {
    const { rows, columns, values } = table;
    const ranges = this.columns.map((_, j) => rangeOver(rows, (row) => values[row * columns + j]));
    return {
      lookUp: (name, span) => {
        const { op, value } = this.meanings.get(name)!;
        return op === 'number'
          ? number(value, span)
          : leaf(op, value, op === 'column' ? ranges[value] : rangeOfVariable(value), span);
      },
      rangeOf: (constant) => rangeOfConstant(constant, table, arena),
    };
  }

  private interpret(name: string, span: Span): Meaning {
    const { declared, headings } = this;
    const numbered = Number(NUMBERED.exec(name)?.[1] ?? 0) - 1;
    const variable = declared ? declared.indexOf(name) : numbered;
    if (variable >= 0 && headings.includes(name)) {
      const message = `"${name}" is both a variable and a column. Give the variables other names, with "variables".`;
      throw new FormulaError(message, span);
    }
    if (variable >= MAX_VARIABLES) throw new FormulaError(`There may be at most ${MAX_VARIABLES} variables.`, span);
    if (variable >= 0) return { op: 'variable', value: variable };
    const column = findName(headings, name);
    if (column >= 0) {
      if (headings.lastIndexOf(headings[column]) !== column) {
        throw new FormulaError(`Two columns are named "${name}". Rename one of them in the data.`, span);
      }
      if (!this.columns.includes(column)) this.columns.push(column);
      return { op: 'column', value: this.columns.indexOf(column) };
    }
    if (declared && numbered >= 0 && numbered < declared.length) return { op: 'variable', value: numbered };
    if (name === 'pi') return { op: 'number', value: Math.PI };
    throw this.unknown(name, span);
  }

  private unknown(name: string, span: Span): FormulaError {
    const { declared, headings } = this;
    const digits = /^x_?0*([1-9]\d*)$/i.exec(name)?.[1];
    const nearest = digits && !declared ? `x${digits}` : nearestName(name, [...(declared ?? []), ...headings]);
    const variables = declared ? declared.slice(0, 10).join(', ') : 'x1, x2, …, unless "variables" names them';
    const known = `The variables are ${variables}${headings.length > 0 ? `; the columns are ${this.listed()}` : ''}.`;
    const written = nearest && asWritten(nearest);
    return new FormulaError(
      `"${name}" is not known. ${written ? `Did you mean ${written}? ` : ''}${known}`,
      span,
      written,
    );
  }

  private listed(): string {
    return this.headings.slice(0, 20).map(asWritten).join(', ') + (this.headings.length > 20 ? ', …' : '');
  }
}

function asWritten(name: string): string {
  if (PLAIN_NAME.exec(name)?.[0] === name) return name;
  return name.includes("'") ? `\`${name}\`` : `'${name}'`;
}

function rangeOver(rows: number, valueAt: (row: number) => number): Range {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < rows; row++) {
    const value = valueAt(row);
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

function rangeOfConstant(expression: Expression, table: DenseMatrix, arena: Arena): Range {
  const oracle = new FormulaOracle({ kind: 'formula', expression, table }, arena);
  return rangeOver(table.rows, (row) => {
    // A constant never looks at x, so any array will do.
    const value = oracle.evaluate(row, table.values, null, 0);
    if (Number.isFinite(value)) return value;
    throw new FormulaError(`This has no finite value in row ${row + 1} of the data.`, expression);
  });
}
