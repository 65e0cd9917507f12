// Core problems from plain arrays.
import { uniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import type { Oracle } from '../../src/core/oracle';
import type {
  ChoicesTerm,
  ConvexSet,
  DenseMatrix,
  DistanceTerm,
  LossName,
  LossTerm,
  OracleTerm,
  Problem,
  RegulariserTerm,
  SparseMatrix,
  Term,
} from '../../src/core/problem';
import { Arena } from '../../src/kernels/arena';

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
    kind: 'l1' | 'l2Squared',
    options: Shared & { center?: number | number[]; covered?: number; spread?: boolean } = {},
  ): RegulariserTerm {
    const { weight = 1, step = 'proximal', center = 0, covered = this.variables, spread = false } = options;
    return { kind, weight, step, center: this.vector(center), covered, spread };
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

  box(lower: number | number[], upper: number | number[] = Infinity): ConvexSet {
    return { kind: 'box', lower: this.vector(lower), upper: this.vector(upper) };
  }

  problem(terms: Term[], set: ConvexSet = { kind: 'free' }, start: number | number[] = 0): Problem {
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
