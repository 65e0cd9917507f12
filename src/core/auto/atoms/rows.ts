import type { Scratch } from '../../../kernels/scratch';
import type { Matrix } from '../../problem';
import type { Algebra } from '../algebra/algebra';
import { createPiece, type Curvature } from '../algebra/curvature';
import { copyRows } from '../algebra/matrices';
import type { Barrier } from '../interior/barrier';
import { RowsBarrier } from '../interior/rows';
import { clamp, type Sum } from '../sum';
import type { Atoms } from './atoms';
import type { LossShape } from './losses';

/** A `LossShape` for each row, with its weight applied. A row of no weight has the range from 0 to 0. */
export interface RowData {
  matrix: Matrix;
  centres: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  softness: Float64Array;
  entropic?: boolean;
  /** Whether a slope rests at an end of its range over a whole stretch of residuals. */
  kinked: boolean;
  /** Constraints have no value; `equation`s have no range either. */
  role: 'loss' | 'inequality' | 'equation';
  /** Rows are the choices of blocks, in each of which the slopes add up to −`weight`. */
  blocks?: { starts: Uint32Array; weight: number };
  /** For bounds, by variable: a slack that is well inside the set. */
  middles?: Float64Array;
  separable?: boolean;
  term?: number;
}

export function shapeRows(
  scratch: Scratch,
  matrix: Matrix,
  shape: LossShape,
  targets: Float64Array,
  weight = 1,
  weights: Float64Array | null = null,
): RowData {
  const { margin, entropic } = shape;
  const [lower, upper, softness] = Array.from({ length: 3 }, () => scratch.f64(matrix.rows));
  for (let i = 0; i < matrix.rows; i++) {
    const factor = weights ? weight * weights[i] : weight;
    if (factor === 0) continue;
    const mirrored = margin !== undefined && targets[i] > 0;
    lower[i] = factor * (mirrored ? -shape.upper : shape.lower);
    upper[i] = factor * (mirrored ? -shape.lower : shape.upper);
    softness[i] = shape.softness / factor;
  }
  const centres = margin === 0 ? scratch.f64(matrix.rows) : targets;
  const open = shape.softness > 0 ? 0 : Number(shape.lower === -Infinity) + Number(shape.upper === Infinity);
  return {
    matrix,
    centres,
    lower,
    upper,
    softness,
    entropic,
    kinked: !entropic && (shape.lower > -Infinity || shape.upper < Infinity),
    role: (['loss', 'inequality', 'equation'] as const)[open],
  };
}

/** Atoms that each depend on one product ⟨a, x⟩: losses, regularisers, linear constraints and choices. */
export class Rows implements Atoms {
  readonly size: number;
  readonly term?: number;
  readonly separable?: boolean;
  readonly scalable: boolean;

  constructor(
    readonly algebra: Algebra,
    readonly data: RowData,
  ) {
    this.size = data.matrix.rows;
    this.term = data.term;
    this.separable = data.separable;
    this.scalable = !data.blocks;
  }

  /** Whether the rows that are far from their kink can be left out of a working set. */
  get canFreeze(): boolean {
    return this.data.kinked && this.term !== undefined;
  }

  /** Some of the rows, in rising order, with their weights times `factor`. */
  select(scratch: Scratch, rows: Uint32Array, factor = 1): Rows {
    const { data } = this;
    const pick = (values: Float64Array, scale: number): Float64Array => {
      const picked = scratch.f64(rows.length);
      for (let i = 0; i < rows.length; i++) picked[i] = scale * values[rows[i]];
      return picked;
    };
    const [lower, upper] = [pick(data.lower, factor), pick(data.upper, factor)];
    const [centres, softness] = [pick(data.centres, 1), pick(data.softness, 1 / factor)];
    const blocks = data.blocks && { ...data.blocks, starts: selectBlocks(scratch, data.blocks.starts, rows) };
    const matrix = copyRows(scratch, data.matrix, rows);
    return new Rows(this.algebra, { ...data, matrix, centres, lower, upper, softness, blocks });
  }

  barrier(scratch: Scratch): Barrier {
    return new RowsBarrier(this, scratch);
  }

  /** out ← Ax − centres */
  residuals(x: Float64Array, out: Float64Array): void {
    this.algebra.multiply(this.data.matrix, x, out);
    this.algebra.addScaled(out, -1, this.data.centres);
  }

  /** Like `residuals`, but those of choices are measured from the cheapest in their block: their reduced costs. */
  reducedResiduals(x: Float64Array, out: Float64Array): void {
    this.residuals(x, out);
    const starts = this.data.blocks?.starts ?? [];
    for (let block = 0; block + 1 < starts.length; block++) {
      let least = Infinity;
      for (let i = starts[block]; i < starts[block + 1]; i++) if (out[i] < least) least = out[i];
      for (let i = starts[block]; i < starts[block + 1]; i++) out[i] -= least;
    }
  }

  /** Sets the slopes of losses or choices to those that belong to their reduced residuals. */
  respond(residuals: Float64Array, y: Float64Array): void {
    const { blocks } = this.data;
    for (let i = 0; i < y.length; i++) y[i] = blocks ? -Number(residuals[i] === 0) : this.slopeAt(i, residuals[i]);
    if (blocks) this.clip(y);
  }

  /** How far each residual may move before its slope should: 0 if that is inside its range, negative if it is wrong. */
  margins(x: Float64Array, y: Float64Array, out: Float64Array): void {
    const { lower, upper, softness, blocks } = this.data;
    this.reducedResiduals(x, out);
    for (let i = 0; i < y.length; i++) {
      const pull = out[i] - softness[i] * y[i];
      if (lower[i] === upper[i]) out[i] = Infinity;
      else if (blocks) out[i] = y[i] < 0 ? 0 : pull || -1;
      else out[i] = y[i] === upper[i] ? pull : y[i] === lower[i] ? -pull : 0;
    }
  }

  /** A row's second derivative on average, with a kink spread out over 1/`bend`. */
  curvatureAt(i: number, bend: number): number {
    const { lower, upper, softness, entropic, blocks } = this.data;
    if (blocks) return (bend * blocks.weight * (blocks.starts.length - 1)) / this.size;
    const width = upper[i] - lower[i];
    return entropic ? width / 8 : Math.min(1 / softness[i], (width * bend) / 4);
  }

  /** A subgradient of a loss at a residual. */
  slopeAt(i: number, residual: number): number {
    const { lower, upper, softness, entropic } = this.data;
    if (!entropic) return residual === 0 ? 0 : clamp(residual / softness[i], lower[i], upper[i]);
    return lower[i] / (1 + Math.exp(residual)) + upper[i] / (1 + Math.exp(-residual));
  }

  /** h(y) */
  penalty(i: number, y: number): number {
    const { lower, upper, softness, entropic } = this.data;
    if (!entropic) return 0.5 * softness[i] * y * y;
    const width = upper[i] - lower[i];
    const share = Math.min(y - lower[i], upper[i] - y) / width;
    return share > 0 ? width * (share * Math.log(share) + (1 - share) * Math.log1p(-share)) : 0;
  }

  lossAt(i: number, residual: number): number {
    const slope = this.slopeAt(i, residual);
    return slope * residual - this.penalty(i, slope);
  }

  clip(y: Float64Array): void {
    const { lower, upper, blocks } = this.data;
    for (let i = 0; i < y.length; i++) y[i] = clamp(y[i], lower[i], upper[i]);
    if (!blocks) return;
    const { starts, weight } = blocks;
    for (let block = 0; block + 1 < starts.length; block++) {
      let total = 0;
      for (let i = starts[block]; i < starts[block + 1]; i++) total -= y[i];
      if (total === 0) y[starts[block]] = -weight;
      else for (let i = starts[block]; i < starts[block + 1]; i++) y[i] = (y[i] / total) * weight;
    }
  }

  addGradient(y: Float64Array, sums: Float64Array): void {
    this.algebra.addExact(this.data.matrix, y, sums);
  }

  addDualValue(y: Float64Array, scale: number, sum: Sum): void {
    const { centres } = this.data;
    for (let i = 0; i < y.length; i++) {
      if (y[i] === 0) continue;
      sum.add(-scale * y[i] * centres[i]);
      sum.add(-this.penalty(i, scale * y[i]));
    }
  }

  loosen(y: Float64Array, price: number, curvature: Curvature, scratch: Scratch): () => void {
    const { matrix, lower, upper, softness, entropic, role, blocks } = this.data;
    const piece = createPiece(scratch, matrix, { blocks: blocks?.starts, exact: role === 'equation' });
    for (let i = 0; i < y.length; i++) {
      // In proportion to the room that a slope has, so that none is pushed out before the others.
      let room = (y[i] - lower[i]) * (upper[i] - y[i]);
      if (role === 'inequality') room = y[i] * (blocks ? -blocks.weight : y[i]);
      const cost = price + (entropic ? upper[i] - lower[i] : 0);
      if (room > 0 && role !== 'equation') piece.weights[i] = 1 / (softness[i] + cost / room);
    }
    curvature.pieces.push(piece);
    return () => {
      for (let i = 0; i < y.length; i++) {
        const moved = y[i] + piece.changes[i];
        // A slope that nearly cancels is one that only 0 will do for.
        y[i] = Math.abs(moved) < 1e-6 * Math.abs(y[i]) ? 0 : moved;
      }
    };
  }
}

/** The starts of the blocks that some rows fall into. */
function selectBlocks(scratch: Scratch, starts: Uint32Array, rows: Uint32Array): Uint32Array {
  const firsts: number[] = [];
  for (let [i, next] = [0, 0]; i < rows.length; i++) {
    if (rows[i] >= starts[next]) firsts.push(i);
    while (rows[i] >= starts[next]) next++;
  }
  const selected = scratch.u32(firsts.length + 1).fill(rows.length);
  selected.set(firsts);
  return selected;
}
