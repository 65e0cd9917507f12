import type { Scratch } from '../../../kernels/scratch';
import { copyRows } from '../../matrix';
import { clamp, type Sum } from '../../sum';
import { createPiece, type Curvature } from '../algebra/curvature';
import type { Barrier } from '../interior/barrier';
import { RowsBarrier } from '../interior/rows';
import type { Atoms } from './atoms';
import { LossTable } from './table';

/** A slope that a repair cancels to this share of itself is one that only 0 will do for. */
const CANCELLED = 1e-6;

/** Atoms that each depend on one product ⟨a, x⟩: losses, regularisers, linear constraints and choices. */
export class Rows extends LossTable implements Atoms {
  get term(): number | undefined {
    return this.data.term;
  }

  get separable(): boolean | undefined {
    return this.data.separable;
  }

  get scalable(): boolean {
    return !this.data.blocks;
  }

  /** Whether the rows that are far from their kink can be left out of a working set. */
  get canFreeze(): boolean {
    return this.kinked && this.term !== undefined;
  }

  /** Some of the rows, in rising order, with their weights times `factor`. */
  select(scratch: Scratch, rows: Uint32Array, factor = 1): Rows {
    const { data } = this;
    const pick = (values: Float64Array): Float64Array => {
      const picked = scratch.f64(rows.length);
      for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
      return picked;
    };
    return new Rows(this.algebra, scratch, {
      ...data,
      matrix: copyRows(scratch, data.matrix, rows),
      targets: pick(data.targets),
      weight: factor * (data.weight ?? 1),
      weights: data.weights && pick(data.weights),
      blocks: data.blocks && { ...data.blocks, starts: selectBlocks(scratch, data.blocks.starts, rows) },
    });
  }

  barrier(scratch: Scratch): Barrier {
    return new RowsBarrier(this, scratch);
  }

  /** Sets the slopes of losses or choices to those that belong to their reduced residuals. */
  respond(residuals: Float64Array, y: Float64Array): void {
    if (!this.data.blocks) return this.slopesAt(residuals, y);
    for (let i = 0; i < y.length; i++) y[i] = -Number(residuals[i] === 0);
    this.clip(y);
  }

  /** How far each residual may move before its slope should: 0 if that is inside its range, negative if it is wrong. */
  margins(x: Float64Array, y: Float64Array, out: Float64Array): void {
    const { lower, upper, smoothing } = this;
    const { blocks } = this.data;
    this.reducedResiduals(x, out);
    for (let i = 0; i < y.length; i++) {
      const pull = out[i] - smoothing[i] * y[i];
      if (lower[i] === upper[i]) out[i] = Infinity;
      else if (blocks) out[i] = y[i] < 0 ? 0 : pull || -1;
      else out[i] = y[i] === upper[i] ? pull : y[i] === lower[i] ? -pull : 0;
    }
  }

  /** out ← each row's second derivative on average, for residuals of about `typical`, over which a kink is smeared. */
  meanCurvatures(typical: number, out: Float64Array): void {
    const { lower, upper, smoothing } = this;
    const { blocks } = this.data;
    if (blocks) out.fill((blocks.weight * (blocks.starts.length - 1)) / (typical * this.size));
    else if (this.steep) {
      // Half of the curvature at the centre, from which it falls off on one side at least.
      this.slopesAt(out.fill(0), out);
      this.conjugateCurvaturesAt(out, out);
      for (let i = 0; i < out.length; i++) out[i] = out[i] && 1 / (2 * out[i]);
    } else {
      for (let i = 0; i < out.length; i++) out[i] = Math.min(1 / smoothing[i], (upper[i] - lower[i]) / (4 * typical));
    }
  }

  clip(y: Float64Array): void {
    const { lower, upper } = this;
    const { blocks } = this.data;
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
    const { centres, steep } = this;
    this.algebra.withScratch((scratch) => {
      const conjugates = scratch.f64(y.length);
      this.conjugatesAt(y, scale, conjugates);
      for (let i = 0; i < y.length; i++) {
        if (y[i] !== 0) sum.add(-scale * y[i] * centres[i]);
        if (conjugates[i] !== 0) sum.add(-conjugates[i]);
        // A steep h may be a difference of numbers as large as y.
        if (steep) sum.size += Math.abs(y[i]);
      }
    });
  }

  addSensitivity(y: Float64Array, mu: number, curvature: Curvature, scratch: Scratch): () => void {
    const { lower, upper, role } = this;
    const { matrix, blocks } = this.data;
    const piece = createPiece(scratch, matrix, { blocks: blocks?.starts, exact: role === 'equation' });
    const { weights, changes } = piece;
    if (role !== 'equation') this.conjugateCurvaturesAt(y, weights);
    for (let i = 0; i < y.length && role !== 'equation'; i++) {
      // In proportion to the room that a slope has, as in affine scaling (Dikin), so that none is pushed out early.
      const [below, above] = [y[i] - lower[i], upper[i] - y[i]];
      const nearer = Math.min(below, above);
      const room = blocks ? nearer * blocks.weight : below + above < Infinity ? below * above : nearer * nearer;
      weights[i] = room > 0 ? 1 / (weights[i] + mu / room) : 0;
    }
    curvature.pieces.push(piece);
    return () => {
      for (let i = 0; i < y.length; i++) {
        const moved = y[i] + changes[i];
        y[i] = Math.abs(moved) < CANCELLED * Math.abs(y[i]) ? 0 : moved;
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
