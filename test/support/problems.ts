// Core problems from plain arrays.
import { uniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import type { LossName } from '../../src/core/functions';
import type { DenseMatrix, SparseMatrix } from '../../src/core/matrix';
import type { Oracle } from '../../src/core/oracle';
import type {
  ChoicesTerm,
  DistanceTerm,
  LossTerm,
  OracleTerm,
  Problem,
  RegulariserTerm,
  Term,
} from '../../src/core/problem';
import type { ConvexSet } from '../../src/core/sets/set';
import type { RegulariserName } from '../../src/core/functions';
import { createSet } from '../../src/core/sets/set';
import { Arena } from '../../src/kernels/arena';

/** A set as a textbook gives it. An intersection is given in the core's standard form. */
export type PlainSet =
  | { kind: 'free' }
  | { kind: 'box'; lower: Float64Array; upper: Float64Array }
  | { kind: 'ball' | 'l1Ball'; center: Float64Array; radius: number }
  | { kind: 'simplex'; total: number }
  | { kind: 'halfspace'; normal: Float64Array; offset: number }
  | { kind: 'affine'; basis: DenseMatrix; offsets: Float64Array }
  | { kind: 'custom'; project(x: Float64Array): void }
  | (ConvexSet & { kind: 'intersection' });
export type PlainProblem = Problem & { set: PlainSet };

type Shared = Partial<Pick<Term, 'weight' | 'step'>>;
type RowsOptions = Shared & { weights?: number[]; rowsPerComponent?: number };

/** Seeded numbers, uniform between `low` and `high`. */
export function seeded(seed: number) {
  let generator = xoroshiro128plus(seed).jump!();
  const next = (low = -1, high = 1) => {
    const [integer, rest] = uniformIntDistribution(0, 2 ** 32 - 1, generator);
    generator = rest;
    return low + ((high - low) * integer) / 2 ** 32;
  };
  const vector = (length: number, low = -1, high = 1) => Array.from({ length }, () => next(low, high));
  const matrix = (rows: number, columns: number, low = -1, high = 1) =>
    Array.from({ length: rows }, () => vector(columns, low, high));
  return { next, vector, matrix };
}

/** Builds the terms, sets and problems of `variables` variables, in one arena. */
export class Builder {
  constructor(
    readonly variables: number,
    readonly arena = new Arena(),
  ) {}

  vector(values: number | ArrayLike<number>): Float64Array {
    return typeof values === 'number' ? this.arena.f64(this.variables).fill(values) : this.arena.copy(values);
  }

  indices(values: number[]): Uint32Array {
    const array = this.arena.u32(values.length);
    array.set(values);
    return array;
  }

  dense(rows: number[][]): DenseMatrix {
    return { kind: 'dense', rows: rows.length, columns: this.variables, values: this.arena.copy(rows.flat()) };
  }

  sparse(rows: number[][]): SparseMatrix {
    const columns = rows.map((row) => row.flatMap((entry, j) => (entry === 0 ? [] : [j])));
    const values = this.arena.copy(rows.flat().filter((entry) => entry !== 0));
    const [starts, indices] = [this.starts(columns), this.indices(columns.flat())];
    return { kind: 'sparse', rows: rows.length, columns: this.variables, starts, indices, values };
  }

  loss(
    loss: LossName,
    rows: number[][],
    targets: number[],
    options: RowsOptions & { parameter?: number; sparse?: boolean } = {},
  ): LossTerm {
    const matrix = options.sparse ? this.sparse(rows) : this.dense(rows);
    return {
      kind: 'loss',
      loss,
      parameter: options.parameter ?? 0,
      matrix,
      targets: this.vector(targets),
      ...this.rows(options),
    };
  }

  distance(points: number[][], options: RowsOptions = {}): DistanceTerm {
    return { kind: 'distance', points: this.dense(points), ...this.rows(options) };
  }

  regulariser(
    regulariser: RegulariserName,
    options: Shared & {
      center?: number | number[];
      covered?: number;
      spread?: boolean;
      factors?: number[];
      scales?: number[];
    } = {},
  ): RegulariserTerm {
    const { weight = 1, step = 'proximal', center = 0, covered = this.variables, spread = false } = options;
    const [factors, scales] = [options.factors, options.scales].map((values) => (values ? this.vector(values) : null));
    const settings = { weight, step, center: this.vector(center), covered, spread, factors, scales };
    return { kind: 'regulariser', regulariser, ...settings };
  }

  /** `groupL2` on pairs of variables that lie apart, and on any that is left over. A group has one factor. */
  groups(options: Parameters<Builder['regulariser']>[1] = {}): RegulariserTerm {
    const { covered = this.variables } = options;
    const half = Math.ceil(covered / 2);
    const groups = Array.from({ length: half }, (_, j) => [j, j + half].filter((member) => member < covered));
    const factors = Array.from({ length: this.variables }, (_, j) =>
      j < covered ? (options.factors?.[j % half] ?? 1) : 0,
    );
    return { ...this.regulariser('groupL2', { ...options, factors }), groups };
  }

  choices(blocks: { cost: number; uses: number[] }[][], limits: number[], options: Shared = {}): ChoicesTerm {
    return {
      kind: 'choices',
      family: 'general',
      weight: options.weight ?? 1,
      step: options.step ?? 'subgradient',
      blockStarts: this.starts(blocks),
      costs: this.vector(blocks.flat().map(({ cost }) => cost)),
      uses: this.sparse(blocks.flat().map(({ uses }) => uses)),
      limits: this.vector(limits),
      maximises: false,
    };
  }

  oracle(oracle: Oracle, { weight = 1, step = 'subgradient' }: Shared = {}): OracleTerm {
    return { kind: 'oracle', oracle, weight, step };
  }

  box(lower: number | number[], upper: number | number[] = Infinity): PlainSet {
    return { kind: 'box', lower: this.vector(lower), upper: this.vector(upper) };
  }

  /** The core's standard form, beside the plain fields that the references read. */
  set(plain: PlainSet): ConvexSet & PlainSet {
    const create = (parts: Partial<ConvexSet> = {}) =>
      createSet(this.arena, this.variables, { ...plain, ...parts }) as ConvexSet & PlainSet;
    const row = (sense: 0 | 1, values: Float64Array, target: number) => [
      { sense, matrix: this.dense([[...values]]), targets: this.vector([target]) },
    ];
    switch (plain.kind) {
      case 'ball':
      case 'l1Ball': {
        const { center, radius } = plain;
        if (radius === 0) return create({ kind: 'box', lower: center, upper: center });
        return create({ balls: [{ norm: plain.kind === 'ball' ? 2 : 1, center, radius, on: null }] });
      }
      case 'simplex':
        return create({ lower: this.vector(0), limits: row(0, this.vector(1), plain.total) });
      case 'halfspace':
        return create({ limits: row(1, plain.normal, plain.offset) });
      case 'affine':
        return create({ limits: [{ sense: 0, matrix: plain.basis, targets: plain.offsets }] });
      default:
        return create();
    }
  }

  /** An intersection, from its standard form in plain arrays. A row is its entries, then its sense and its target. */
  intersection(parts: {
    lower?: number | number[];
    upper?: number | number[];
    rows?: [number[], -1 | 0 | 1, number][];
    balls?: { norm: 1 | 2; center: number[]; radius: number; on?: number[] }[];
    sparse?: boolean;
  }): PlainSet {
    const limits = ([-1, 0, 1] as const).flatMap((sense) => {
      const rows = (parts.rows ?? []).filter(([entries, own]) => own === sense && entries.some(Boolean));
      if (rows.length === 0) return [];
      const matrix = this[parts.sparse ? 'sparse' : 'dense'](rows.map(([entries]) => entries));
      return { sense, matrix, targets: this.vector(rows.map(([, , target]) => target)) };
    });
    const balls = (parts.balls ?? []).map((ball) => ({
      ...ball,
      center: this.vector(ball.center),
      on: ball.on ?? null,
    }));
    const [lower, upper] = [this.vector(parts.lower ?? -Infinity), this.vector(parts.upper ?? Infinity)];
    return { kind: 'intersection', lower, upper, limits, balls };
  }

  problem(terms: Term[], plain: PlainSet = { kind: 'free' }, start: number | number[] = 0): PlainProblem {
    const set = this.set(plain);
    const { variables } = this;
    const variableNames = Array.from({ length: variables }, (_, j) => `x${j + 1}`);
    return { variables, variableNames, sense: 'min', terms, set, start: this.vector(start), optimum: {} };
  }

  private starts(groups: unknown[][]): Uint32Array {
    const starts = this.arena.u32(groups.length + 1);
    groups.forEach((group, index) => (starts[index + 1] = starts[index] + group.length));
    return starts;
  }

  private rows({ weight = 1, step = 'subgradient', weights, rowsPerComponent = 1 }: RowsOptions) {
    return { weight, step, weights: weights ? this.vector(weights) : null, rowsPerComponent };
  }
}
