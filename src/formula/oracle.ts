import type { DenseMatrix } from '../core/matrix';
import type { Oracle } from '../core/oracle';
import type { Bounds } from '../core/sets/set';
import type { Arena } from '../kernels/arena';
import { compile, type Kernel, type KernelKind } from './compile';
import { differentiate } from './differentiate';
import { apply, atomOf, type Expression } from './expression';

export interface FormulaRecipe {
  kind: 'formula';
  expression: Expression;
  /** The columns that the formula uses, in the arena. Without data, one row of none. */
  table: DenseMatrix;
}

/** The domain ends where `depth` rises above 0, and at a `steep` edge the subgradients end at 0 already. */
interface Edge {
  depth: FormulaOracle;
  steep: boolean;
}

/** A component for each row. Each kernel is compiled when it is first needed. */
export class FormulaOracle implements Oracle {
  readonly components: number;
  readonly convex: boolean;
  readonly wall: Oracle['wall'];
  private readonly kernels: Partial<Record<KernelKind, Kernel>> = {};
  private readonly firstRow: number;
  private readonly rowBytes: number;

  constructor(
    readonly recipe: FormulaRecipe,
    private readonly arena: Arena,
  ) {
    const { expression, table } = recipe;
    this.components = table.rows;
    this.convex = expression.convex;
    this.firstRow = table.values.byteOffset;
    this.rowBytes = 8 * table.columns;
    const edged = withEdges(expression);
    let edges: Edge[] | undefined;
    if (edged.length > 0)
      this.wall = (...args) => findWall((edges ??= edged.map((part) => this.edgeOf(part))), ...args);
  }

  evaluate(component: number, x: Float64Array, g: Float64Array | null, scale: number): number {
    return this.evaluateRange(component, component + 1, x, g, scale);
  }

  evaluateRange(first: number, end: number, x: Float64Array, g: Float64Array | null, scale: number): number {
    const kernel = g
      ? (this.kernels.gradient ?? this.compile('gradient'))
      : (this.kernels.value ?? this.compile('value'));
    return kernel(this.firstRow + first * this.rowBytes, end - first, x.byteOffset, g ? g.byteOffset : 0, 0, scale);
  }

  descend(first: number, end: number, x: Float64Array, step: number, box: Bounds | null): void {
    const kind = box ? 'descendInBox' : 'descend';
    const kernel = this.kernels[kind] ?? this.compile(kind);
    const row = this.firstRow + first * this.rowBytes;
    kernel(row, end - first, x.byteOffset, box?.lower.byteOffset ?? 0, box?.upper.byteOffset ?? 0, step);
  }

  private compile(kind: KernelKind): Kernel {
    const { expression, table } = this.recipe;
    const layout = { memory: this.arena.memory, columns: table.columns, partial: !!this.wall };
    return (this.kernels[kind] = compile(differentiate(expression), kind, layout));
  }

  private edgeOf(part: Expression): Edge {
    const depth = new FormulaOracle({ ...this.recipe, expression: apply('negate', [part.args[0]], part) }, this.arena);
    return { depth, steep: atomOf(part).shape(part.args).edge === 'steep' };
  }
}

/** The parts with a limited domain, inner ones first. */
function withEdges(expression: Expression): Expression[] {
  if (expression.constant || expression.op === 'variable') return [];
  const inner = expression.args.flatMap(withEdges);
  return atomOf(expression).shape(expression.args).edge ? [...inner, expression] : inner;
}

/** The deepest row of the first edge that is crossed. An edge that no variable moves, as in sqrt(0*x1), is none. */
function findWall(edges: Edge[], first: number, end: number, x: Float64Array, normal: Float64Array): number {
  for (const { depth, steep } of edges) {
    let deepest = -1;
    let most = -1;
    for (let row = first; row < end; row++) {
      const value = depth.evaluate(row, x, null, 0);
      if (value < 0 || value <= most || (value === 0 && !steep)) continue;
      depth.evaluate(row, x, normal.fill(0), 1);
      if (value > 0 || normal.some((entry) => entry !== 0)) [deepest, most] = [row, value];
    }
    if (deepest >= 0) return depth.evaluate(deepest, x, normal.fill(0), 1);
  }
  return -1;
}
