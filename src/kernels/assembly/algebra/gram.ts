// Gram matrices of chosen columns. Only the upper triangle is kept, in rows of `width` entries, a multiple of 4.
import { add, firstOf, get, index, Lanes, put, putIndex, rowAt } from './rows';

/** The rows that are multiplied at a time. A panel holds them in strips of four columns, strip after strip. */
export const DEPTH = 48;
export const STRIP: usize = DEPTH * 32;

function addTo(row: usize, low: v128, high: v128): void {
  v128.store(row, f64x2.add(v128.load(row), low));
  v128.store(row, f64x2.add(v128.load(row, 16), high), 16);
}

/** gram += leftᵀ · right for the strips from `first` on, a 4 × 4 tile at a time. */
export function addPanels(gram: usize, width: i32, first: i32, left: usize, right: usize, depth: i32): void {
  const line = (<usize>width) << 3;
  for (let i = first; i < width >> 2; i++) {
    for (let j = i; j < width >> 2; j++) {
      let s0 = f64x2.splat(0),
        s1 = s0,
        s2 = s0,
        s3 = s0,
        s4 = s0,
        s5 = s0,
        s6 = s0,
        s7 = s0;
      let a = left + <usize>i * STRIP;
      let b = right + <usize>j * STRIP;
      const end = a + ((<usize>depth) << 5);
      do {
        const low = v128.load(b);
        const high = v128.load(b, 16);
        let factor = v128.load64_splat(a);
        s0 = Lanes.mulAdd(s0, factor, low);
        s1 = Lanes.mulAdd(s1, factor, high);
        factor = v128.load64_splat(a, 8);
        s2 = Lanes.mulAdd(s2, factor, low);
        s3 = Lanes.mulAdd(s3, factor, high);
        factor = v128.load64_splat(a, 16);
        s4 = Lanes.mulAdd(s4, factor, low);
        s5 = Lanes.mulAdd(s5, factor, high);
        factor = v128.load64_splat(a, 24);
        s6 = Lanes.mulAdd(s6, factor, low);
        s7 = Lanes.mulAdd(s7, factor, high);
        a += 32;
        b += 32;
      } while (a < end);
      const tile = rowAt(gram, width, i << 2) + ((<usize>j) << 5);
      addTo(tile, s0, s1);
      addTo(tile + line, s2, s3);
      addTo(tile + 2 * line, s4, s5);
      addTo(tile + 3 * line, s6, s7);
    }
  }
}

/** Writes a row, from strip `first` on, into `right`, and `weight` times it into `left`. */
export function pack(row: usize, width: i32, first: i32, weight: f64, left: usize, right: usize, depth: i32): void {
  const w = f64x2.splat(weight);
  let at = <usize>first * STRIP + ((<usize>depth) << 5);
  const end = row + ((<usize>width) << 3);
  for (row += (<usize>first) << 5; row < end; row += 32, at += STRIP) {
    const low = v128.load(row);
    const high = v128.load(row, 16);
    v128.store(right + at, low);
    v128.store(right + at, high, 16);
    v128.store(left + at, f64x2.mul(w, low));
    v128.store(left + at, f64x2.mul(w, high), 16);
  }
}

function addDense(
  first: i32,
  end: i32,
  values: usize,
  n: i32,
  weights: usize,
  chosen: usize,
  size: i32,
  gram: usize,
  work: usize,
): void {
  const width = (size + 3) & ~3;
  const left = work;
  const right = rowAt(work, width, DEPTH);
  const gathered = rowAt(work, width, 2 * DEPTH);
  let depth = 0;
  for (let i = first; i < end; i++) {
    if (get(weights, i) === 0) continue;
    // With all columns chosen, what is read past the row's end lands in the padding of the Gram matrix.
    let row = rowAt(values, n, i);
    if (size < n) {
      for (let j = 0; j < size; j++) put(gathered, j, get(row, index(chosen, j)));
      row = gathered;
    }
    pack(row, width, 0, get(weights, i), left, right, depth);
    if (++depth < DEPTH) continue;
    addPanels(gram, width, 0, left, right, depth);
    depth = 0;
  }
  if (depth > 0) addPanels(gram, width, 0, left, right, depth);
}

function addSparse(
  first: i32,
  end: i32,
  values: usize,
  starts: usize,
  indices: usize,
  weights: usize,
  places: usize,
  size: i32,
  gram: usize,
  work: usize,
): void {
  const width = (size + 3) & ~3;
  const columns = rowAt(work, width, 1);
  for (let i = first; i < end; i++) {
    const weight = get(weights, i);
    if (weight === 0) continue;
    let count = 0;
    for (let k = index(starts, i), last = index(starts, i + 1); k < last; k++) {
      const place = index(places, index(indices, k));
      if (place < 0) continue;
      put(work, count, get(values, k));
      putIndex(columns, count++, place);
    }
    for (let a = 0; a < count; a++) {
      const row = rowAt(gram, width, index(columns, a));
      const factor = weight * get(work, a);
      for (let b = a; b < count; b++) add(row, index(columns, b), factor * get(work, b));
    }
  }
}

/**
 * gram += AᵀWA for the rows from `from` up to `to`. `chosen` lists the `size` columns, and `places` gives each column's
 * place in that list, or −1. Each part has `stride` bytes of its own, for its Gram matrix and then its panels.
 */
export function addGram(
  part: i32,
  parts: i32,
  from: i32,
  to: i32,
  values: usize,
  starts: usize,
  indices: usize,
  n: i32,
  weights: usize,
  chosen: usize,
  places: usize,
  size: i32,
  out: usize,
  stride: usize,
): void {
  const first = from + firstOf(part, parts, to - from);
  const end = from + firstOf(part + 1, parts, to - from);
  const width = (size + 3) & ~3;
  const gram = out + <usize>part * stride;
  const work = rowAt(gram, width, width);
  if (starts) addSparse(first, end, values, starts, indices, weights, places, size, gram, work);
  else addDense(first, end, values, n, weights, chosen, size, gram, work);
}

/**
 * Slopes that keep their sum in each block couple its rows. With u the block's pivot row, w its weight, g the weighted
 * sum of the other rows and T the sum of all weights, this subtracts (ggᵀ + w·guᵀ + w·ugᵀ)/T, in which nothing large
 * cancels. The work space behind the Gram matrix is used.
 */
export function addBlockCoupling(
  blocks: i32,
  blockStarts: usize,
  pivots: usize,
  values: usize,
  starts: usize,
  indices: usize,
  weights: usize,
  places: usize,
  size: i32,
  gram: usize,
): void {
  const width = (size + 3) & ~3;
  const others = rowAt(gram, width, width);
  const pivot = rowAt(others, width, 1);
  const seen = rowAt(others, width, 2);
  const touched = rowAt(others, width, 3);
  memory.fill(others, 0, touched - others);
  for (let block = 0; block < blocks; block++) {
    const first = index(blockStarts, block);
    const end = index(blockStarts, block + 1);
    const own = index(pivots, block);
    if (index(starts, end) - index(starts, first) === index(starts, own + 1) - index(starts, own)) continue;
    let count = 0;
    let total = 0.0;
    for (let i = first; i < end; i++) {
      const weight = get(weights, i);
      if (weight === 0) continue;
      total += weight;
      for (let k = index(starts, i), last = index(starts, i + 1); k < last; k++) {
        const place = index(places, index(indices, k));
        if (place < 0) continue;
        if (!index(seen, place)) putIndex(touched, count++, place);
        putIndex(seen, place, 1);
        add(i === own ? pivot : others, place, weight * get(values, k));
      }
    }
    for (let a = 0; a < count; a++) {
      const i = index(touched, a);
      const g = get(others, i) / total;
      const both = g + get(pivot, i) / total;
      for (let b = a; b < count; b++) {
        const j = index(touched, b);
        add(rowAt(gram, width, min(i, j)), max(i, j), -both * get(others, j) - g * get(pivot, j));
      }
      put(others, i, 0);
      put(pivot, i, 0);
      putIndex(seen, i, 0);
    }
  }
}

/** gramᵢⱼ ← scalesᵢ · gramᵢⱼ · scalesⱼ, with the padding cleared. */
export function scaleGram(gram: usize, size: i32, scales: usize): void {
  const width = (size + 3) & ~3;
  for (let i = 0; i < size; i++) {
    const row = rowAt(gram, width, i);
    const scale = get(scales, i);
    for (let j = i; j < size; j++) put(row, j, get(row, j) * scale * get(scales, j));
    for (let j = size; j < width; j++) put(row, j, 0);
  }
}
