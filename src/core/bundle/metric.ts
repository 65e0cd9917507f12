import { combine, dot, norm, rescale } from '../vectors';

/** The coordinates in which a step's length is measured: a move d in them is B·d in the problem's own. */
export interface Metric {
  /** out ← Bᵀ·gradient */
  pull(gradient: Float64Array, out: Float64Array): void;
  /** out ← B·move */
  push(move: Float64Array, out: Float64Array): void;
  /** Takes in the next subgradient, and says whether B has changed. */
  learn(gradient: Float64Array): boolean;
  forget(): void;
}

export const EUCLIDEAN: Metric = {
  pull: (gradient, out) => out.set(gradient),
  push: (move, out) => out.set(move),
  learn: () => false,
  forget() {},
};

const CONTRACTION = 0.7;

/**
 * Shor's dilation of space: steps are made shorter across each jump of the subgradient, and so longer along the
 * valleys. It learns the scales of the variables and their correlations, at a cost of n² for each subgradient.
 */
export class Dilation implements Metric {
  /** The columns of B. They follow `learnt` only now and then, as each change costs a new factorisation. */
  private readonly columns: Float64Array[];
  private readonly learnt: Float64Array[];
  private readonly previous: Float64Array;
  private readonly jump: Float64Array;
  private readonly image: Float64Array;
  private seen = 0;

  constructor(private readonly variables: number) {
    const vector = (): Float64Array => new Float64Array(variables);
    this.columns = Array.from({ length: variables }, vector);
    this.learnt = Array.from({ length: variables }, vector);
    [this.previous, this.jump, this.image] = [vector(), vector(), vector()];
    this.forget();
  }

  pull(gradient: Float64Array, out: Float64Array): void {
    pullThrough(this.columns, gradient, out);
  }

  push(move: Float64Array, out: Float64Array): void {
    pushThrough(this.columns, move, out);
  }

  learn(gradient: Float64Array): boolean {
    const { previous, variables } = this;
    combine(previous, gradient, -1, previous);
    if (this.seen++ > 0) this.contract(previous);
    previous.set(gradient);
    if (this.seen % Math.ceil(variables / 2) !== 0) return false;
    this.columns.forEach((column, i) => column.set(this.learnt[i]));
    return true;
  }

  forget(): void {
    for (const matrix of [this.columns, this.learnt]) matrix.forEach((column, i) => (column.fill(0)[i] = 1));
    this.seen = 0;
  }

  /** Keeps the volume, so that the bundle's t keeps its meaning. */
  private contract(difference: Float64Array): void {
    const { learnt, jump, image } = this;
    pullThrough(learnt, difference, jump);
    const length = norm(jump);
    if (!(length > 0 && length < Infinity)) return;
    rescale(jump, 1 / length);
    pushThrough(learnt, jump, image);
    const growth = CONTRACTION ** (-1 / this.variables);
    learnt.forEach((column, i) => {
      combine(column, column, (CONTRACTION - 1) * jump[i], image);
      rescale(column, growth);
    });
  }
}

function pullThrough(columns: Float64Array[], gradient: Float64Array, out: Float64Array): void {
  for (let i = 0; i < columns.length; i++) out[i] = dot(columns[i], gradient);
}

function pushThrough(columns: Float64Array[], move: Float64Array, out: Float64Array): void {
  out.fill(0);
  for (let i = 0; i < columns.length; i++) combine(out, out, move[i], columns[i]);
}
