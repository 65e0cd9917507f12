import { addScaled, dot, Indices, Lanes, Vector } from './vector';

/** Dense or sparse rows. Entry k of the whole matrix is `values[k]`. */
@unmanaged
export class Matrix {
  rows: i32;
  columns: i32;
  values: Vector;
  /** Null for dense rows. */
  starts: Indices | null;
  indices: Indices;

  @inline get sparse(): bool {
    return this.starts !== null;
  }

  /** The row's first entry. */
  @inline start(row: i32): i32 {
    return this.sparse ? this.starts![row] : row * this.columns;
  }

  @inline column(entry: i32, rowStart: i32): i32 {
    return this.sparse ? this.indices[entry] : entry - rowStart;
  }

  @inline denseRow(row: i32): Vector {
    return this.values.from(row * this.columns);
  }

  @inline dot(row: i32, x: Vector): f64 {
    return this.sparse ? this.sparseDot(row, x) : dot(this.denseRow(row), x, this.columns);
  }

  /** y += scale·row */
  @inline addTo(y: Vector, scale: f64, row: i32): void {
    if (this.sparse) this.sparseAddTo(y, scale, row);
    else addScaled(y, scale, this.denseRow(row), this.columns);
  }

  squaredNorm(row: i32): f64 {
    const start = this.start(row);
    const values = this.values.from(start);
    return dot(values, values, this.start(row + 1) - start);
  }

  /** Σ |aⱼ|·sizesⱼ */
  absoluteDot(row: i32, sizes: Vector): f64 {
    const start = this.start(row);
    let sum: f64 = 0;
    for (let k = start, end = this.start(row + 1); k < end; k++) {
      sum += abs(this.values[k]) * sizes[this.column(k, start)];
    }
    return sum;
  }

  @inline sparseDot(row: i32, x: Vector): f64 {
    return Lanes.sum(this.gather(row, x, false));
  }

  /**
   * A sparse row's product with x, as two partial sums. If `paired`, x holds two vectors entry by entry, and the result
   * is the two products.
   */
  @inline gather(row: i32, x: Vector, paired: bool): v128 {
    const start = this.starts![row];
    const end = changetype<usize>(this.indices.from(this.starts![row + 1]));
    let index = changetype<usize>(this.indices.from(start));
    let value = this.values.from(start).address;
    let low = f64x2.splat(0);
    let high = low;
    for (; index + 16 <= end; index += 16, value += 32) {
      low = f64x2.add(low, Matrix.products(x, paired, load<u32>(index), load<u32>(index, 4), value));
      high = f64x2.add(high, Matrix.products(x, paired, load<u32>(index, 8), load<u32>(index, 12), value + 16));
    }
    for (; index < end; index += 4, value += 8) {
      const entry = Matrix.entry(x, paired, load<u32>(index));
      low = Lanes.addProduct(low, v128.load64_splat(value), paired ? v128.load(entry) : v128.load64_zero(entry));
    }
    return f64x2.add(low, high);
  }

  /** y += scale·row, for a sparse row. If `paired`, y is the first of two vectors. */
  @inline scatter(y: Vector, paired: bool, scale: f64, row: i32): void {
    const start = this.starts![row];
    const end = changetype<usize>(this.indices.from(this.starts![row + 1]));
    let index = changetype<usize>(this.indices.from(start));
    let value = this.values.from(start).address;
    const scales = f64x2.splat(scale);
    for (; index + 16 <= end; index += 16, value += 32) {
      // A row's columns differ, so all four can be loaded before any is stored.
      const a = Matrix.entry(y, paired, load<u32>(index));
      const b = Matrix.entry(y, paired, load<u32>(index, 4));
      const c = Matrix.entry(y, paired, load<u32>(index, 8));
      const d = Matrix.entry(y, paired, load<u32>(index, 12));
      const low = Lanes.addProduct(Matrix.both(a, b), scales, v128.load(value));
      const high = Lanes.addProduct(Matrix.both(c, d), scales, v128.load(value, 16));
      v128.store64_lane(a, low, 0);
      v128.store64_lane(b, low, 1);
      v128.store64_lane(c, high, 0);
      v128.store64_lane(d, high, 1);
    }
    for (; index < end; index += 4, value += 8) {
      const entry = Matrix.entry(y, paired, load<u32>(index));
      store<f64>(entry, load<f64>(entry) + scale * load<f64>(value));
    }
  }

  sparseAddTo(y: Vector, scale: f64, row: i32): void {
    this.scatter(y, false, scale, row);
  }

  @inline private static entry(x: Vector, paired: bool, column: u32): usize {
    return x.address + (column << (paired ? 4 : 3));
  }

  @inline private static products(x: Vector, paired: bool, first: u32, second: u32, values: usize): v128 {
    const one = Matrix.entry(x, paired, first);
    const other = Matrix.entry(x, paired, second);
    if (!paired) return f64x2.mul(v128.load(values), Matrix.both(one, other));
    const product = f64x2.mul(v128.load64_splat(values), v128.load(one));
    return Lanes.addProduct(product, v128.load64_splat(values, 8), v128.load(other));
  }

  @inline private static both(one: usize, other: usize): v128 {
    return v128.load64_lane(other, v128.load64_zero(one), 1);
  }
}
