// A tall squared loss, replaced by the Cholesky factor of its Gram matrix. With that of a sample of rows and exact
// gradients, this is the iterative Hessian sketch of Pilanci and Wainwright (2016).
import { LOSS_CODES } from '../../kernels/generated/codes';
import type { Scratch } from '../../kernels/scratch';
import { gramWork } from '../matrix';
import { evenSample } from '../random';
import { dot } from '../vectors';
import type { Algebra } from './algebra/algebra';
import { Cholesky } from './algebra/cholesky';
import { DENSE_COLUMNS } from './algebra/normal';
import type { Composite } from './atoms/atoms';
import { Linear } from './atoms/linear';
import { Rows } from './atoms/rows';
import { costsOf } from './costs';
import { InteriorPoint } from './interior/interior-point';
import type { Phase, Search } from './search';
import { polish } from './second-order';

/** A factor pays for a squared loss with this many rows for each variable, this much work in a step, and most of a pass. */
const TALL = { rowsPerVariable: 4, work: 3e6, timesTheRest: 5 };
/**
 * A Gram matrix of more work than this is first taken from a sample, if that is under a third of the rows. With 40 rows
 * for each variable its eigenvalues are right to about a third, and each new centre gains over a digit of the gap.
 */
const SAMPLE = { work: 1e7, rows: 1000, rowsPerVariable: 40, largestShare: 1 / 3 };
/** Of the tolerance: what the method's own gap may take, and what the error of the sample may. */
const SHARES = { gap: 1 / 4, sample: 1 / 2 };
/** The sample is given up where a new centre leaves more than this share of the error, or after so many failed proofs. */
const GIVE_UP = { contraction: 1 / 3, failures: 2, steps: 60 };

/** Where a tall squared loss is nearly all of the work, solves with n rows in its place. May leave the gap open. */
export function* solveSketched(search: Search, origin: Float64Array, isWarm: boolean): Phase {
  const { composite, algebra } = search;
  const n = origin.length;
  const index = composite.atoms.findIndex((group) => isTallSquares(group, composite));
  const group = composite.atoms[index];
  if (!(group instanceof Rows) || n > DENSE_COLUMNS.most) return;
  const few = SAMPLE.rows + SAMPLE.rowsPerVariable * n;
  const sampled = gramWork(group.data.matrix) > SAMPLE.work && few < SAMPLE.largestShare * group.size;
  for (const count of sampled ? [few, group.size] : [group.size]) {
    algebra.withScratch((scratch) =>
      solveWith(search, new Surrogate(algebra, scratch, group, count), index, origin, isWarm),
    );
    yield search.iterate();
  }
}

function isTallSquares(group: Composite['atoms'][number], composite: Composite): boolean {
  if (!(group instanceof Rows) || group.separable) return false;
  const { kinked, steep, role } = group;
  if (kinked || steep || role !== 'loss' || group.size < TALL.rowsPerVariable * composite.fixed.length) return false;
  const rest = costsOf({ ...composite, atoms: composite.atoms.filter((other) => other !== group) });
  return costsOf(composite).pass > TALL.timesTheRest * rest.pass && costsOf(composite).step > TALL.work;
}

/** Runs the interior-point method, and moves the surrogate's centre to x whenever its error outweighs the gap. */
function solveWith(search: Search, surrogate: Surrogate, index: number, origin: Float64Array, isWarm: boolean): void {
  const { algebra, composite } = search;
  if (surrogate.missesColumns) return;
  const size = surrogate.centreOn(origin, isWarm ? 'all' : 'sample');
  const reduced = { ...composite, atoms: [...composite.atoms.with(index, surrogate.rows), surrogate.linear] };
  const method = new InteriorPoint(algebra, reduced, origin, { unseen: size, isWarm });
  let [lastError, failures, exact] = [Infinity, 0, isWarm];
  let value = size;
  for (
    let steps = 0;
    steps < GIVE_UP.steps && failures < GIVE_UP.failures && !search.proven && method.step();
    steps++
  ) {
    const tolerance = Math.min(search.tolerance, search.workspace.gap * value);
    const error = exact ? surrogate.errorAt(method.x) : value;
    if (method.gap > Math.max(SHARES.gap * tolerance, surrogate.accuracy * error)) continue;
    if (error <= SHARES.sample * tolerance || (exact && surrogate.accuracy === 0)) {
      search.offer(method.x);
      const expand = (): Float64Array[] => method.slopes.with(index, surrogate.slopesFor(method, index));
      search.prove(expand(), 'full');
      if (search.proven) polish(search, reduced, method, expand);
      failures++;
    } else if (error > GIVE_UP.contraction * lastError) break;
    if (search.proven) break;
    if (exact) lastError = error;
    value = surrogate.centreOn(method.x, 'all') + method.excess(index);
    method.slopes[index].fill(0);
    exact = true;
  }
  method.dispose();
}

/** A squared loss near a centre z, as ⟨gradient, x⟩ + ½‖R(x − z)‖². RᵀR is the Gram matrix of a sample of its rows. */
class Surrogate {
  readonly rows: Rows;
  readonly linear: Linear;
  /** The share of `errorAt` below which steps are wasted: a tenth of the n/m that a move of the centre leaves of it. */
  readonly accuracy: number;
  readonly missesColumns: boolean;
  private readonly cholesky: Cholesky;
  private readonly weights: { all: Float64Array; sample: Float64Array };
  private readonly gradient: Float64Array;
  /** The loss's own slopes at the centre. */
  private readonly slopes: Float64Array;
  private readonly changes: Float64Array;
  private readonly work: Float64Array[];

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly group: Rows,
    private readonly count: number,
  ) {
    const { smoothing } = group;
    const { matrix } = group.data;
    const n = matrix.columns;
    const [all, sample] = [scratch.f64(group.size), scratch.f64(group.size)];
    for (let i = 0; i < all.length; i++) all[i] = smoothing[i] > 0 ? 1 / smoothing[i] : 0;
    for (const i of evenSample(group.size, count)) sample[i] += (all[i] * group.size) / count;
    this.weights = { all, sample };
    [this.slopes, this.changes] = [scratch.f64(group.size), scratch.f64(group.size)];
    [this.gradient, ...this.work] = Array.from({ length: 3 }, () => scratch.f64(n));

    const [diagonal] = this.work;
    algebra.addSquares(matrix, sample, diagonal);
    const columns = [...diagonal.keys()].filter((j) => diagonal[j] > 0);
    this.cholesky = new Cholesky(algebra, scratch, n, columns.length);
    this.cholesky.begin(columns, this.gradient);
    this.cholesky.add(matrix, sample);
    this.cholesky.factor(diagonal);
    const factor = this.cholesky.factorRows(scratch);
    this.rows = new Rows(algebra, scratch, {
      matrix: factor,
      targets: scratch.f64(factor.rows),
      loss: LOSS_CODES.squared.code,
    });
    this.linear = new Linear(algebra, scratch, this.gradient, 1);
    this.accuracy = count < group.size ? n / group.size / 10 : 0;
    this.missesColumns = count < group.size && factor.rows < n;
  }

  /** Takes the gradient of the loss, or of its sample, at a new centre. Returns the value there. */
  centreOn(x: Float64Array, over: 'all' | 'sample'): number {
    const { algebra, group, slopes } = this;
    const weights = this.weights[over];
    algebra.addResiduals(group.data.matrix, weights, x, group.centres, slopes, this.gradient.fill(0));
    algebra.multiply(this.rows.data.matrix, x, this.rows.data.targets);
    this.rows.tabulate();
    let value = 0;
    for (let i = 0; i < slopes.length; i++) if (weights[i] > 0) value += (slopes[i] * slopes[i]) / (2 * weights[i]);
    return value;
  }

  /** What the bound loses when the sample alone answers for the move from the centre to x. */
  errorAt(x: Float64Array): number {
    const moves = this.work[0].subarray(0, this.rows.size);
    this.rows.residuals(x, moves);
    return (dot(moves, moves) * this.group.size) / (2 * this.count);
  }

  /** Slopes of the loss that balance those of the method's other atoms. */
  slopesFor(method: InteriorPoint, index: number): Float64Array {
    const { algebra, changes } = this;
    const [imbalance, move] = this.work;
    method.sumSlopes(imbalance, index);
    this.cholesky.solve(imbalance, move.fill(0));
    algebra.addResiduals(this.group.data.matrix, this.weights.sample, move, null, changes, imbalance);
    for (let i = 0; i < changes.length; i++) changes[i] = this.slopes[i] - changes[i];
    return changes;
  }
}
