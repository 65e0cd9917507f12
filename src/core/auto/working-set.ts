import type { Scratch } from '../../kernels/scratch';
import type { Matrix } from '../matrix';
import { evenSample } from '../random';
import type { Algebra } from './algebra/algebra';
import type { Composite, Slopes } from './atoms/atoms';
import { Linear } from './atoms/linear';
import { Rows } from './atoms/rows';

/** Each variable gets this many rows beyond the others, or one that few rows involve would be free to run away. */
const SPARE_ROWS = 2;
/** With so many of a sample below a quantile, the count of all below it is right to about 7%. */
const SAMPLED_BELOW = 200;

/** The rows of one group that are in the working set. */
interface Selection {
  group: Rows;
  /** Its place among the atoms. */
  index: number;
  kept: Uint8Array;
  list: Uint32Array;
}

/** The rows and choices that are near a kink. The slopes of all others are frozen, which makes them a linear term. */
export class WorkingSet {
  /** Of the whole problem. */
  readonly slopes: Slopes;
  private readonly selections: Selection[];

  constructor(
    private readonly algebra: Algebra,
    scratch: Scratch,
    private readonly composite: Composite,
    slopes: Slopes,
  ) {
    this.slopes = slopes.map((values) => scratch.copy(values));
    this.selections = composite.atoms.flatMap((group, index) =>
      group instanceof Rows && group.canFreeze
        ? { group, index, kept: new Uint8Array(group.size), list: new Uint32Array() }
        : [],
    );
  }

  get size(): number {
    return this.selections.reduce((count, { list }) => count + list.length, 0);
  }

  /** Takes in the rows whose slopes x would change, and from each group the `count` others that are nearest to that. */
  widen(x: Float64Array, count: number): void {
    for (const selection of this.selections) {
      const { group, kept } = selection;
      this.algebra.withScratch((scratch) => {
        const margins = scratch.f64(group.size);
        group.margins(x, this.slopes[selection.index], margins);
        const limit = positiveQuantile(margins, count);
        for (let i = 0; i < kept.length; i++) if (margins[i] <= limit) kept[i] = 1;
        for (let pass = 0; pass < SPARE_ROWS; pass++) keepNearestOfEachColumn(group.data.matrix, margins, kept);
      });
      selection.list = listOf(kept, group.data.blocks?.starts);
    }
  }

  /** How many frozen rows have a slope that does not belong to x. */
  violations(x: Float64Array): number {
    let count = 0;
    for (const { group, index, kept } of this.selections) {
      this.algebra.withScratch((scratch) => {
        const margins = scratch.f64(group.size);
        group.margins(x, this.slopes[index], margins);
        for (let i = 0; i < kept.length; i++) if (margins[i] < 0 && !kept[i]) count++;
      });
    }
    return count;
  }

  /** The atoms, in their order, cut down to the working set; then the linear term. */
  reduced(scratch: Scratch): Composite {
    const { algebra, composite } = this;
    const atoms = [...composite.atoms];
    const gradient = scratch.f64(composite.fixed.length);
    for (const { group, index, list } of this.selections) {
      atoms[index] = group.select(scratch, list);
      algebra.withScratch((own) => {
        const frozen = own.copy(this.slopes[index]);
        for (const row of list) frozen[row] = 0;
        algebra.addTransposed(group.data.matrix, frozen, gradient);
      });
    }
    return { atoms: [...atoms, new Linear(algebra, scratch, gradient, 1)], fixed: composite.fixed };
  }

  /** Takes over the slopes of the reduced problem. */
  update(slopes: Slopes): void {
    this.slopes.forEach((values, g) => {
      const list = this.selections.find(({ index }) => index === g)?.list;
      if (list) list.forEach((row, i) => (values[row] = slopes[g][i]));
      else values.set(slopes[g]);
    });
  }
}

function keepNearestOfEachColumn(matrix: Matrix, margins: Float64Array, kept: Uint8Array): void {
  if (matrix.kind === 'dense') return;
  const { starts, indices } = matrix;
  const least = new Float64Array(matrix.columns).fill(Infinity);
  const nearest = new Int32Array(matrix.columns).fill(-1);
  for (let i = 0; i < kept.length; i++) {
    if (kept[i]) continue;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (margins[i] >= least[indices[k]]) continue;
      least[indices[k]] = margins[i];
      nearest[indices[k]] = i;
    }
  }
  for (const row of nearest) if (row >= 0) kept[row] = 1;
}

/** About the `count`-th smallest of the positive values, from an even sample. */
function positiveQuantile(values: Float64Array, count: number): number {
  const sample = Float64Array.from(
    evenSample(values.length, Math.ceil((SAMPLED_BELOW * values.length) / count)),
    (i) => values[i],
  );
  const positive = sample.filter((value) => value > 0 && value < Infinity).sort();
  return positive[Math.min(positive.length - 1, Math.floor((count * sample.length) / values.length))] ?? 0;
}

/** The rows that are marked. A block with one choice left has nothing to choose, and stays frozen. */
function listOf(kept: Uint8Array, blocks: Uint32Array | undefined): Uint32Array {
  const list: number[] = [];
  const starts = blocks ?? [0, kept.length];
  for (let block = 0; block + 1 < starts.length; block++) {
    const before = list.length;
    for (let i = starts[block]; i < starts[block + 1]; i++) if (kept[i]) list.push(i);
    if (blocks && list.length === before + 1) list.pop();
  }
  return Uint32Array.from(list);
}
