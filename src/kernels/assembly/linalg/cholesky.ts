// Cholesky's RᵀR with the largest pivot first, which shows the rank. R takes the place of the Gram matrix.
import { addPanels, DEPTH, pack, widthOf } from './gram';
import { addScaled, dot, Indices, Vector } from './vector';

function exchange(a: Vector, i: i32, b: Vector, j: i32): void {
  const value = a[i];
  a[i] = b[j];
  b[j] = value;
}

/** Exchanges variables k < p, in the finished rows of R and in the rest of the matrix. */
function swap(gram: Vector, width: i32, size: i32, k: i32, p: i32): void {
  const rowK = gram.from(k * width);
  const rowP = gram.from(p * width);
  for (let i = 0; i < k; i++) exchange(gram, i * width + k, gram, i * width + p);
  exchange(rowK, k, rowP, p);
  for (let i = k + 1; i < p; i++) exchange(rowK, i, gram, i * width + p);
  for (let j = p + 1; j < size; j++) exchange(rowK, j, rowP, j);
}

/**
 * Factors one panel of rows from `first` on, and updates the rest. Returns how many rows of R are then done: fewer
 * than a whole panel more once no pivot is above `least`. `order` follows the exchanges.
 */
export function factorPanel(gram: Vector, size: i32, first: i32, order: Indices, least: f64): i32 {
  const width = widthOf(size);
  const left = gram.from(width * width);
  const right = left.from(DEPTH * width);
  const pivots = right.from(DEPTH * width);
  const end = min(size, first + DEPTH);
  for (let i = first; i < size; i++) pivots[i] = gram[i * width + i];

  for (let k = first; k < end; k++) {
    let p = k;
    let largest = pivots[k];
    // Exchanges are slow, and a pivot near the largest is as good.
    for (let i = k + 1; i < size; i++) {
      if (pivots[i] <= largest || pivots[i] <= 4 * pivots[k]) continue;
      largest = pivots[i];
      p = i;
    }
    if (!(largest > least)) return k;
    if (p !== k) {
      swap(gram, width, size, k, p);
      exchange(pivots, k, pivots, p);
      const variable = order[k];
      order[k] = order[p];
      order[p] = variable;
    }

    const row = gram.from(k * width);
    for (let i = first; i < k; i++) {
      const done = gram.from(i * width);
      if (done[k] !== 0) addScaled(row.from(k + 1), -done[k], done.from(k + 1), size - k - 1);
    }
    const root = sqrt(largest);
    const inverse = 1 / root;
    row[k] = root;
    for (let j = k + 1; j < size; j++) {
      const entry = row[j] * inverse;
      row[j] = entry;
      pivots[j] -= entry * entry;
    }
  }

  if (end === size) return end;
  for (let k = first; k < end; k++) pack(gram.from(k * width), width, end >> 2, -1, left, right, k - first);
  addPanels(gram, width, end >> 2, left, right, DEPTH);
  return end;
}

/** x ← (RᵀR)⁻¹x, for the first `rank` rows and columns of R. */
export function solveFactored(factor: Vector, size: i32, rank: i32, x: Vector): void {
  const width = widthOf(size);
  for (let k = 0; k < rank; k++) {
    const row = factor.from(k * width);
    x[k] /= row[k];
    addScaled(x.from(k + 1), -x[k], row.from(k + 1), rank - k - 1);
  }
  for (let k = rank - 1; k >= 0; k--) {
    const row = factor.from(k * width);
    x[k] = (x[k] - dot(row.from(k + 1), x.from(k + 1), rank - k - 1)) / row[k];
  }
}
