// Gram matrices of chosen columns. Only the upper triangle is kept, in rows of `width` entries, a multiple of 4.
import { Matrix } from './matrix';
import { firstOf } from './products';
import { Indices, Lanes, Vector } from './vector';

/** The rows that are multiplied at a time. A panel holds them in strips of four columns, strip after strip. */
export const DEPTH = 48;
const STRIP: usize = DEPTH * 32;

export function panelDepth(): i32 {
  return DEPTH;
}

export function widthOf(size: i32): i32 {
  return (size + 3) & ~3;
}

/** The numbers that a Gram matrix takes, with the two panels and two rows of work space behind it. */
export function gramSpace(size: i32): i32 {
  return widthOf(size) * (widthOf(size) + 2 * DEPTH + 2);
}

function addTo(row: usize, low: v128, high: v128): void {
  v128.store(row, f64x2.add(v128.load(row), low));
  v128.store(row, f64x2.add(v128.load(row, 16), high), 16);
}

/** gram += leftᵀ · right for the strips from `first` on, a 4 × 4 tile at a time. */
export function addPanels(gram: Vector, width: i32, first: i32, left: Vector, right: Vector, depth: i32): void {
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
      let a = left.address + <usize>i * STRIP;
      let b = right.address + <usize>j * STRIP;
      const end = a + ((<usize>depth) << 5);
      do {
        const low = v128.load(b);
        const high = v128.load(b, 16);
        let factor = v128.load64_splat(a);
        s0 = Lanes.addProduct(s0, factor, low);
        s1 = Lanes.addProduct(s1, factor, high);
        factor = v128.load64_splat(a, 8);
        s2 = Lanes.addProduct(s2, factor, low);
        s3 = Lanes.addProduct(s3, factor, high);
        factor = v128.load64_splat(a, 16);
        s4 = Lanes.addProduct(s4, factor, low);
        s5 = Lanes.addProduct(s5, factor, high);
        factor = v128.load64_splat(a, 24);
        s6 = Lanes.addProduct(s6, factor, low);
        s7 = Lanes.addProduct(s7, factor, high);
        a += 32;
        b += 32;
      } while (a < end);
      const tile = gram.from((i * width + j) << 2).address;
      addTo(tile, s0, s1);
      addTo(tile + line, s2, s3);
      addTo(tile + 2 * line, s4, s5);
      addTo(tile + 3 * line, s6, s7);
    }
  }
}

/** Writes a row, from strip `first` on, into `right`, and `weight` times it into `left`. */
export function pack(row: Vector, width: i32, first: i32, weight: f64, left: Vector, right: Vector, depth: i32): void {
  const w = f64x2.splat(weight);
  const end = row.from(width).address;
  let at = <usize>first * STRIP + ((<usize>depth) << 5);
  for (let from = row.from(first << 2).address; from < end; from += 32, at += STRIP) {
    const low = v128.load(from);
    const high = v128.load(from, 16);
    v128.store(right.address + at, low);
    v128.store(right.address + at, high, 16);
    v128.store(left.address + at, f64x2.mul(w, low));
    v128.store(left.address + at, f64x2.mul(w, high), 16);
  }
}

function addDense(
  matrix: Matrix,
  first: i32,
  end: i32,
  weights: Vector,
  chosen: Indices,
  size: i32,
  gram: Vector,
): void {
  const width = widthOf(size);
  const left = gram.from(width * width);
  const right = left.from(DEPTH * width);
  const gathered = right.from(DEPTH * width);
  let depth = 0;
  for (let i = first; i < end; i++) {
    if (weights[i] === 0) continue;
    // With all columns chosen, what is read past the row's end lands in the padding of the Gram matrix.
    let row = matrix.denseRow(i);
    if (size < matrix.columns) {
      for (let j = 0; j < size; j++) gathered[j] = row[chosen[j]];
      row = gathered;
    }
    pack(row, width, 0, weights[i], left, right, depth);
    if (++depth < DEPTH) continue;
    addPanels(gram, width, 0, left, right, depth);
    depth = 0;
  }
  if (depth > 0) addPanels(gram, width, 0, left, right, depth);
}

function addSparse(
  matrix: Matrix,
  first: i32,
  end: i32,
  weights: Vector,
  places: Indices,
  size: i32,
  gram: Vector,
): void {
  const width = widthOf(size);
  const entries = gram.from(width * width);
  const columns = changetype<Indices>(entries.from(width));
  for (let i = first; i < end; i++) {
    const weight = weights[i];
    if (weight === 0) continue;
    let count = 0;
    for (let k = matrix.start(i), last = matrix.start(i + 1); k < last; k++) {
      const place = places[matrix.indices[k]];
      if (place < 0) continue;
      entries[count] = matrix.values[k];
      columns[count++] = place;
    }
    for (let a = 0; a < count; a++) {
      const row = gram.from(columns[a] * width);
      const factor = weight * entries[a];
      for (let b = a; b < count; b++) row.add(columns[b], factor * entries[b]);
    }
  }
}

/**
 * gram += AᵀWA for the rows from `from` up to `to`. `chosen` lists the `size` columns, and `places` gives each column's
 * place in that list, or −1. Each part has a `gramSpace` of its own in `out`.
 */
export function addGram(
  part: i32,
  parts: i32,
  matrix: Matrix,
  from: i32,
  to: i32,
  weights: Vector,
  chosen: Indices,
  places: Indices,
  size: i32,
  out: Vector,
): void {
  const first = from + firstOf(part, parts, to - from);
  const end = from + firstOf(part + 1, parts, to - from);
  const gram = out.from(part * gramSpace(size));
  if (matrix.sparse) addSparse(matrix, first, end, weights, places, size, gram);
  else addDense(matrix, first, end, weights, chosen, size, gram);
}

/**
 * Slopes that keep their sum in each block couple its rows. With u the block's pivot row, w its weight, g the weighted
 * sum of the other rows and T the sum of all weights, this subtracts (ggᵀ + w·guᵀ + w·ugᵀ)/T, in which nothing large
 * cancels. The work space behind the Gram matrix is used.
 */
export function addBlockCoupling(
  matrix: Matrix,
  blocks: i32,
  blockStarts: Indices,
  pivots: Indices,
  weights: Vector,
  places: Indices,
  size: i32,
  gram: Vector,
): void {
  const width = widthOf(size);
  const others = gram.from(width * width);
  const pivot = others.from(width);
  const seen = changetype<Indices>(pivot.from(width));
  const touched = changetype<Indices>(pivot.from(2 * width));
  memory.fill(others.address, 0, (<usize>(3 * width)) << 3);

  for (let block = 0; block < blocks; block++) {
    const first = blockStarts[block];
    const end = blockStarts[block + 1];
    const own = pivots[block];
    if (matrix.start(end) - matrix.start(first) === matrix.start(own + 1) - matrix.start(own)) continue;

    let count = 0;
    let total = 0.0;
    for (let i = first; i < end; i++) {
      const weight = weights[i];
      if (weight === 0) continue;
      total += weight;
      const sum = i === own ? pivot : others;
      for (let k = matrix.start(i), last = matrix.start(i + 1); k < last; k++) {
        const place = places[matrix.indices[k]];
        if (place < 0) continue;
        if (!seen[place]) touched[count++] = place;
        seen[place] = 1;
        sum.add(place, weight * matrix.values[k]);
      }
    }

    for (let a = 0; a < count; a++) {
      const i = touched[a];
      const g = others[i] / total;
      const both = g + pivot[i] / total;
      for (let b = a; b < count; b++) {
        const j = touched[b];
        gram.add(min(i, j) * width + max(i, j), -both * others[j] - g * pivot[j]);
      }
      others[i] = 0;
      pivot[i] = 0;
      seen[i] = 0;
    }
  }
}

/** gramᵢⱼ ← scalesᵢ · gramᵢⱼ · scalesⱼ, with the padding cleared. */
export function scaleGram(gram: Vector, size: i32, scales: Vector): void {
  const width = widthOf(size);
  for (let i = 0; i < size; i++) {
    const row = gram.from(i * width);
    const scale = scales[i];
    for (let j = i; j < size; j++) row[j] = row[j] * scale * scales[j];
    for (let j = size; j < width; j++) row[j] = 0;
  }
}
