import type { Arena } from '../../../kernels/arena';
import { loadKernel } from '../../../kernels/load';
import { Scratch } from '../../../kernels/scratch';
import { Interrupted } from '../../engine';
import type { Workspace } from '../../method';
import type { Matrix } from '../../problem';
import { entriesOf } from './matrices';

export type Kernel = Record<string, (...args: number[]) => number>;

/** A pass is split by its size alone, into parts of at least this many entries. */
const ENTRIES_PER_PART = 250_000;
const MOST_PARTS = 8;

/** A matrix as the kernels take it. */
export function addressesOf(matrix: Matrix): [values: number, starts: number, indices: number, columns: number] {
  const sparse = matrix.kind === 'sparse';
  return [
    matrix.values.byteOffset,
    sparse ? matrix.starts.byteOffset : 0,
    sparse ? matrix.indices.byteOffset : 0,
    matrix.columns,
  ];
}

/** Products with matrices, on the kernels and the run's team. All arrays lie in the arena. */
export class Algebra {
  readonly kernel: Kernel;
  readonly arena: Arena;
  private readonly open = new Set<Scratch>();
  private partials: Float64Array;

  constructor(private readonly workspace: Pick<Workspace, 'scratch' | 'team' | 'interrupted'>) {
    this.arena = workspace.scratch.arena;
    this.kernel = loadKernel<Kernel>('algebra', this.arena);
    this.partials = this.arena.f64(0);
  }

  /** Working memory that `release` gives back, or at the latest `dispose`. */
  scratch(): Scratch {
    const scratch = new Scratch(this.arena);
    this.open.add(scratch);
    return scratch;
  }

  release(scratch: Scratch): void {
    scratch.release();
    this.open.delete(scratch);
  }

  withScratch<T>(work: (scratch: Scratch) => T): T {
    const scratch = this.scratch();
    const result = work(scratch);
    this.release(scratch);
    return result;
  }

  dispose(): void {
    for (const scratch of this.open) this.release(scratch);
    this.arena.free(this.partials);
  }

  poll(): void {
    if (this.workspace.interrupted()) throw new Interrupted();
  }

  run(task: string, parts: number, ...args: number[]): void {
    this.poll();
    if (parts === 1) this.kernel[task](0, 1, ...args);
    else this.workspace.team.run('algebra', task, parts, parts, ...args);
  }

  /** to ← to + factor · a */
  addScaled(to: Float64Array, factor: number, a: Float64Array): void {
    this.kernel.addScaled(to.byteOffset, factor, a.byteOffset, to.length);
  }

  /** out ← Ax */
  multiply(matrix: Matrix, x: Float64Array, out: Float64Array): void {
    this.run('multiply', partsFor(matrix), matrix.rows, ...addressesOf(matrix), x.byteOffset, out.byteOffset);
  }

  /** out += Aᵀy */
  addTransposed(matrix: Matrix, y: Float64Array, out: Float64Array): void {
    this.sumRows('addTransposed', matrix, [y], out);
  }

  /** y ← weights ∘ (Ax − centres), and out += Aᵀy, in one pass. */
  addResiduals(
    matrix: Matrix,
    weights: Float64Array,
    x: Float64Array,
    centres: Float64Array | null,
    y: Float64Array,
    out: Float64Array,
  ): void {
    this.sumRows('addResiduals', matrix, [weights, x, centres, y], out);
  }

  /** outⱼ += Σᵢ |weightsᵢ| aᵢⱼ² */
  addSquares(matrix: Matrix, weights: Float64Array, out: Float64Array): void {
    this.sumRows('addSquares', matrix, [weights], out);
  }

  /** Adds Aᵀy to n sums, their n rounding errors, and the n sums of the absolute values of their terms. */
  addExact(matrix: Matrix, y: Float64Array, out: Float64Array): void {
    const n = matrix.columns;
    this.sumRows('addExact', matrix, [y], out, (part) => {
      for (let j = 0; j < n; j++) {
        const sum = out[j] + part[j];
        const taken = sum - out[j];
        out[n + j] += out[j] - (sum - taken) + (part[j] - taken) + part[n + j];
        out[2 * n + j] += part[2 * n + j];
        out[j] = sum;
      }
    });
  }

  private sumRows(
    task: string,
    matrix: Matrix,
    arrays: (Float64Array | null)[],
    out: Float64Array,
    join = (part: Float64Array): void => this.addScaled(out, 1, part),
  ): void {
    const parts = Math.max(1, Math.min(partsFor(matrix), Math.floor(entriesOf(matrix) / (16 * out.length))));
    const args = [matrix.rows, ...addressesOf(matrix), ...arrays.map((array) => array?.byteOffset ?? 0)];
    if (parts === 1) return this.run(task, 1, ...args, out.byteOffset, 0);
    // Whole cache lines keep the threads apart.
    const stride = 16 * Math.ceil(out.length / 16 + 1);
    if (this.partials.length < parts * stride) this.partials = this.arena.resize(this.partials, parts * stride);
    this.partials.fill(0, 0, parts * stride);
    this.run(task, parts, ...args, this.partials.byteOffset, 8 * stride);
    for (let part = 0; part < parts; part++) join(this.partials.subarray(part * stride, part * stride + out.length));
  }
}

/** An even number where it is above 1, which suits two cores. */
export function partsForWork(entries: number): number {
  return Math.max(1, Math.min(MOST_PARTS, 2 * Math.floor(entries / (2 * ENTRIES_PER_PART))));
}

const partsFor = (matrix: Matrix): number => partsForWork(entriesOf(matrix));
