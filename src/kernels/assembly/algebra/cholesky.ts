// Cholesky's RᵀR with the largest pivot first, which shows the rank. R takes the place of the Gram matrix.
import { addPanels, DEPTH, pack } from './gram';
import { add, axpy, dot, get, index, put, putIndex, rowAt } from './rows';

function exchange(a: usize, i: i32, b: usize, j: i32): void {
  const value = get(a, i);
  put(a, i, get(b, j));
  put(b, j, value);
}

/** Exchanges variables k < p, in the finished rows of R and in the rest of the matrix. */
function swap(gram: usize, width: i32, size: i32, k: i32, p: i32): void {
  const rowK = rowAt(gram, width, k);
  const rowP = rowAt(gram, width, p);
  for (let i = 0; i < k; i++) exchange(rowAt(gram, width, i), k, rowAt(gram, width, i), p);
  exchange(rowK, k, rowP, p);
  for (let i = k + 1; i < p; i++) exchange(rowK, i, rowAt(gram, width, i), p);
  for (let j = p + 1; j < size; j++) exchange(rowK, j, rowP, j);
}

/**
 * Factors one panel of rows from `first` on, and updates the rest. Returns how many rows of R are then done: fewer
 * than a whole panel more once no pivot is above `least`. `order` follows the exchanges.
 */
export function factorPanel(gram: usize, size: i32, first: i32, order: usize, least: f64): i32 {
  const width = (size + 3) & ~3;
  const left = rowAt(gram, width, width);
  const right = rowAt(left, width, DEPTH);
  const pivots = rowAt(left, width, 2 * DEPTH);
  const end = min(size, first + DEPTH);
  for (let i = first; i < size; i++) put(pivots, i, get(rowAt(gram, width, i), i));
  for (let k = first; k < end; k++) {
    let p = k;
    let largest = get(pivots, k);
    // Exchanges are slow, and a pivot near the largest is as good.
    for (let i = k + 1; i < size; i++) {
      if (get(pivots, i) <= largest || get(pivots, i) <= 4 * get(pivots, k)) continue;
      largest = get(pivots, i);
      p = i;
    }
    if (!(largest > least)) return k;
    if (p !== k) {
      swap(gram, width, size, k, p);
      exchange(pivots, k, pivots, p);
      const variable = index(order, k);
      putIndex(order, k, index(order, p));
      putIndex(order, p, variable);
    }
    const row = rowAt(gram, width, k);
    const rest = (<usize>(k + 1)) << 3;
    for (let i = first; i < k; i++) {
      const done = rowAt(gram, width, i);
      if (get(done, k) !== 0) axpy(row + rest, -get(done, k), done + rest, size - k - 1);
    }
    const root = sqrt(largest);
    const inverse = 1 / root;
    put(row, k, root);
    for (let j = k + 1; j < size; j++) {
      const entry = get(row, j) * inverse;
      put(row, j, entry);
      add(pivots, j, -entry * entry);
    }
  }
  if (end === size) return end;
  for (let k = first; k < end; k++) pack(rowAt(gram, width, k), width, end >> 2, -1, left, right, k - first);
  addPanels(gram, width, end >> 2, left, right, DEPTH);
  return end;
}

/** x ← (RᵀR)⁻¹x, for the first `rank` rows and columns of R. */
export function solveFactored(factor: usize, size: i32, rank: i32, x: usize): void {
  const width = (size + 3) & ~3;
  for (let k = 0; k < rank; k++) {
    const row = rowAt(factor, width, k);
    const rest = (<usize>(k + 1)) << 3;
    put(x, k, get(x, k) / get(row, k));
    axpy(x + rest, -get(x, k), row + rest, rank - k - 1);
  }
  for (let k = rank - 1; k >= 0; k--) {
    const row = rowAt(factor, width, k);
    const rest = (<usize>(k + 1)) << 3;
    put(x, k, (get(x, k) - dot(row + rest, x + rest, rank - k - 1)) / get(row, k));
  }
}
