import type { Scratch } from '../../kernels/scratch';
import { dot } from '../vectors';
import type { Algebra } from './algebra/algebra';
import { Cholesky } from './algebra/cholesky';
import { gramWork, spreadRows } from './algebra/matrices';
import { DENSE_COLUMNS } from './algebra/normal';
import { Linear } from './atoms/linear';
import { LOSSES } from './atoms/losses';
import type { Model } from './atoms/model';
import { Rows, shapeRows } from './atoms/rows';
import { costsOf } from './costs';
import { polish } from './finish';
import { InteriorPoint } from './interior/interior-point';
import type { Phase, Search } from './search';

/** Collapsing pays for a squared loss with this many rows for each variable, and this much work in a step. */
const TALL = { rowsPerVariable: 4, work: 3e6 };
/** A Gram matrix of more work than this is first taken from a sample of rows. */
const SAMPLE = { work: 1e7, rowsPerVariable: 40 };
const MOST_STEPS = 60;

/** Where a tall squared loss is nearly all of the work, solves with n rows in its place. May leave the gap open. */
export function* solveCollapsed(search: Search, origin: Float64Array): Phase {
  const { model, algebra } = search;
  const n = origin.length;
  const index = model.atoms.findIndex((group) => isTallSquares(group, model));
  const group = model.atoms[index];
  if (!(group instanceof Rows) || n > DENSE_COLUMNS.most) return;
  const few = 1000 + SAMPLE.rowsPerVariable * n;
  const sampled = gramWork(group.data.matrix) > SAMPLE.work && 3 * few < group.size;
  for (const count of sampled ? [few, group.size] : [group.size]) {
    algebra.withScratch((scratch) => solveWith(search, new Surrogate(algebra, scratch, group, count), index, origin));
    yield search.iterate();
  }
}

function isTallSquares(group: Model['atoms'][number], model: Model): boolean {
  if (!(group instanceof Rows) || group.separable) return false;
  const { kinked, entropic, role } = group.data;
  if (kinked || entropic || role !== 'loss' || group.size < TALL.rowsPerVariable * model.fixed.length) return false;
  const rest = costsOf({ ...model, atoms: model.atoms.filter((other) => other !== group) });
  return costsOf(model).pass > 5 * rest.pass && costsOf(model).step > TALL.work;
}

/** Runs the interior-point method, and moves the surrogate's centre to x whenever its error outweighs the gap. */
function solveWith(search: Search, surrogate: Surrogate, index: number, origin: Float64Array): void {
  const { algebra, model } = search;
  if (surrogate.missesColumns) return;
  const size = surrogate.centreOn(origin, 'sample');
  const submodel = { ...model, atoms: [...model.atoms.with(index, surrogate.rows), surrogate.linear] };
  const method = new InteriorPoint(algebra, submodel, origin, size);
  let [lastError, failures, exact] = [Infinity, 0, false];
  let value = size;
  for (let steps = 0; steps < MOST_STEPS && failures < 2 && !search.proven && method.step(); steps++) {
    const slack = Math.min(search.slack, search.workspace.gap * value);
    const error = exact ? surrogate.errorAt(method.x) : value;
    if (method.gap > Math.max(slack / 4, surrogate.accuracy * error)) continue;
    if (error <= slack / 2 || (exact && surrogate.accuracy === 0)) {
      search.offer(method.x);
      const expand = (): Float64Array[] => method.slopes.with(index, surrogate.slopesFor(method, index));
      search.prove(expand(), 'full');
      if (search.proven) polish(search, submodel, method, expand);
      failures++;
    } else if (error > lastError / 3) break;
    if (search.proven) break;
    if (exact) lastError = error;
    value = surrogate.centreOn(method.x, 'all') + method.spread(index);
    method.slopes[index].fill(0);
    exact = true;
  }
  method.dispose();
}

/** A squared loss near a centre z, as ⟨gradient, x⟩ + ½‖R(x − z)‖². RᵀR is the Gram matrix of a sample of its rows. */
class Surrogate {
  readonly rows: Rows;
  readonly linear: Linear;
  /** The share of `errorAt` that is still there after a move of the centre. */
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
    const { matrix, softness } = group.data;
    const n = matrix.columns;
    const [all, sample] = [scratch.f64(group.size), scratch.f64(group.size)];
    for (let i = 0; i < all.length; i++) all[i] = softness[i] > 0 ? 1 / softness[i] : 0;
    for (const i of spreadRows(count, group.size)) sample[i] += (all[i] * group.size) / count;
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
    this.rows = new Rows(algebra, shapeRows(scratch, factor, LOSSES.squared(0), scratch.f64(factor.rows)));
    this.linear = new Linear(algebra, scratch, this.gradient, 1);
    this.accuracy = count < group.size ? n / group.size / 10 : 0;
    this.missesColumns = count < group.size && factor.rows < n;
  }

  /** Takes the gradient of the loss, or of its sample, at a new centre. Returns the value there. */
  centreOn(x: Float64Array, over: 'all' | 'sample'): number {
    const { algebra, group, slopes } = this;
    const weights = this.weights[over];
    algebra.addResiduals(group.data.matrix, weights, x, group.data.centres, slopes, this.gradient.fill(0));
    algebra.multiply(this.rows.data.matrix, x, this.rows.data.centres);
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
