import type { Arena } from '../../../kernels/arena';
import { addressOf, loadKernel, type Address, type SolverKernel } from '../../../kernels/load';
import { Scratch } from '../../../kernels/scratch';
import type { Task, TaskArguments } from '../../../kernels/team';
import { Interrupted } from '../../engine';
import { describeMatrix } from '../../engine/records';
import { entriesOf, type Matrix } from '../../matrix';
import type { Workspace } from '../../method';

/** A pass is split by its size alone. A part of this many entries takes about 0.1 ms, several times a thread's waking. */
const ENTRIES_PER_PART = 250_000;
/** Passes are bound by memory, which more threads than this do not speed up. */
const MOST_PARTS = 8;
/** Each part clears and adds a whole vector of sums, which should be a small share of its work. */
const ENTRIES_PER_SUM = 16;

/** Runs a kernel that sums over rows, given the arguments that all of those begin with. */
type Pass = (parts: number, ...sums: [parts: number, matrix: Address, out: Address, stride: number]) => void;

/** Products with matrices, on the kernels and the run's team. All arrays lie in the arena. */
export class Algebra {
  readonly kernel: SolverKernel;
  readonly arena: Arena;
  private readonly open = new Set<Scratch>();
  private readonly record: Address;
  private partials: Float64Array;

  constructor(private readonly workspace: Pick<Workspace, 'scratch' | 'team' | 'interrupted'>) {
    this.arena = workspace.scratch.arena;
    this.kernel = loadKernel('solver', this.arena);
    this.record = workspace.scratch.u8(this.kernel.recordBytes()).byteOffset;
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

  /** The matrix as the kernels take it, until the next call. */
  describe(matrix: Matrix): Address {
    return describeMatrix(this.kernel, this.record, matrix);
  }

  run<Name extends Task>(task: Name, parts: number, ...args: TaskArguments<Name>): void {
    this.poll();
    this.workspace.team.run(task, parts, ...args);
  }

  /** to ← to + factor · a */
  addScaled(to: Float64Array, factor: number, a: Float64Array): void {
    this.kernel.addScaled(to.byteOffset, factor, a.byteOffset, to.length);
  }

  /** out ← Ax */
  multiply(matrix: Matrix, x: Float64Array, out: Float64Array): void {
    const parts = partsFor(matrix);
    this.run('multiply', parts, parts, this.describe(matrix), x.byteOffset, out.byteOffset);
  }

  /** out += Aᵀy */
  addTransposed(matrix: Matrix, y: Float64Array, out: Float64Array): void {
    this.sumRows(matrix, out, (parts, ...sums) => this.run('addTransposed', parts, ...sums, y.byteOffset));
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
    const arrays = [weights.byteOffset, x.byteOffset, addressOf(centres), y.byteOffset] as const;
    this.sumRows(matrix, out, (parts, ...sums) => this.run('addResiduals', parts, ...sums, ...arrays));
  }

  /** outⱼ += Σᵢ |weightsᵢ| aᵢⱼ² */
  addSquares(matrix: Matrix, weights: Float64Array, out: Float64Array): void {
    this.sumRows(matrix, out, (parts, ...sums) => this.run('addSquares', parts, ...sums, weights.byteOffset));
  }

  /** Adds Aᵀy to n sums, their n rounding errors, and the n sums of the absolute values of their terms. */
  addExact(matrix: Matrix, y: Float64Array, out: Float64Array): void {
    const n = matrix.columns;
    const pass: Pass = (parts, ...sums) => this.run('addExact', parts, ...sums, y.byteOffset);
    this.sumRows(matrix, out, pass, (part) => {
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
    matrix: Matrix,
    out: Float64Array,
    pass: Pass,
    join = (part: Float64Array): void => this.addScaled(out, 1, part),
  ): void {
    const parts = Math.max(
      1,
      Math.min(partsFor(matrix), Math.floor(entriesOf(matrix) / (ENTRIES_PER_SUM * out.length))),
    );
    if (parts === 1) return pass(1, 1, this.describe(matrix), out.byteOffset, 0);
    // Whole cache lines keep the threads apart.
    const stride = 16 * Math.ceil(out.length / 16 + 1);
    if (this.partials.length < parts * stride) this.partials = this.arena.resize(this.partials, parts * stride);
    this.partials.fill(0, 0, parts * stride);
    pass(parts, parts, this.describe(matrix), this.partials.byteOffset, stride);
    for (let part = 0; part < parts; part++) join(this.partials.subarray(part * stride, part * stride + out.length));
  }
}

/** An even number where it is above 1, which suits two cores. */
export function partsForWork(entries: number): number {
  return Math.max(1, Math.min(MOST_PARTS, 2 * Math.floor(entries / (2 * ENTRIES_PER_PART))));
}

const partsFor = (matrix: Matrix): number => partsForWork(entriesOf(matrix));
