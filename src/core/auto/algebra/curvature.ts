import type { Scratch } from '../../../kernels/scratch';
import type { Matrix } from '../../matrix';

/** Rows whose slopes answer a move dx by `changes` = weights ∘ (A·dx + offsets). */
export interface Piece {
  matrix: Matrix;
  weights: Float64Array;
  offsets: Float64Array;
  changes: Float64Array;
  /** Where each block of rows starts. The changes in a block add up to 0: their weighted mean is taken off. */
  blocks?: Uint32Array;
  /** Equations, as if their weights were infinite. */
  exact?: boolean;
  /** The weights are negative, and only the diagonal makes up for them. */
  negative?: boolean;
  /** One row that changes between factorisations. */
  turning?: boolean;
}

/** The matrix diag(diagonal) + Σ AᵀWA, on the variables that are not fixed. */
export interface Curvature {
  diagonal: Float64Array;
  pieces: Piece[];
  fixed: Uint8Array;
}

export function createPiece(
  scratch: Scratch,
  matrix: Matrix,
  kind: Pick<Piece, 'blocks' | 'exact' | 'negative' | 'turning'> = {},
): Piece {
  const { rows } = matrix;
  return { matrix, weights: scratch.f64(rows), offsets: scratch.f64(rows), changes: scratch.f64(rows), ...kind };
}

/** Turns the moves of a piece's rows into the changes of its slopes, in place. Returns Σ move · change. */
export function respond({ weights, blocks }: Piece, moves: Float64Array): number {
  if (blocks) centreBlocks(blocks, weights, moves);
  let energy = 0;
  for (let i = 0; i < moves.length; i++) {
    energy += weights[i] * moves[i] * moves[i];
    moves[i] *= weights[i];
  }
  return energy;
}

function centreBlocks(blocks: Uint32Array, weights: Float64Array, moves: Float64Array): void {
  for (let block = 0; block + 1 < blocks.length; block++) {
    const first = blocks[block];
    const end = blocks[block + 1];
    // Measured from the heaviest row, whose tiny distance from the mean is then exact.
    let heaviest = first;
    for (let i = first + 1; i < end; i++) if (weights[i] > weights[heaviest]) heaviest = i;
    const origin = moves[heaviest];
    let total = 0;
    let sum = 0;
    for (let i = first; i < end; i++) {
      total += weights[i];
      sum += weights[i] * (moves[i] - origin);
    }
    const mean = total > 0 ? sum / total : 0;
    for (let i = first; i < end; i++) moves[i] = moves[i] - origin - mean;
  }
}

/**
 * Splits the curvature of blocks into `own` weights for the rows, and a coupling around a pivot row in each block: the
 * heaviest that has any entries.
 */
export function splitBlocks(
  { matrix, weights }: Piece,
  blocks: Uint32Array,
  own: Float64Array,
  pivots: Uint32Array,
): void {
  const starts = matrix.kind === 'sparse' ? matrix.starts : undefined;
  own.set(weights);
  for (let block = 0; block + 1 < blocks.length; block++) {
    let pivot = blocks[block];
    let heaviest = -1;
    for (let i = blocks[block]; i < blocks[block + 1]; i++) {
      if (weights[i] <= heaviest || (starts && starts[i] === starts[i + 1])) continue;
      pivot = i;
      heaviest = weights[i];
    }
    let others = 0;
    for (let i = blocks[block]; i < blocks[block + 1]; i++) if (i !== pivot) others += weights[i];
    own[pivot] = others > 0 ? weights[pivot] * (others / (weights[pivot] + others)) : 0;
    pivots[block] = pivot;
  }
}

/**
 * Finds the move dx, and the pieces' changes, at which gradient + diagonal ∘ dx + Σ Aᵀ·changes = 0. The weights and
 * the diagonal may change before each `factor`, and the offsets before each `solve`.
 */
export interface NewtonSystem {
  factor(): void;
  solve(gradient: Float64Array, dx: Float64Array): void;
  dispose(): void;
}
