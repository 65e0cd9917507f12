import { addScaled, dot, Indices, Vector } from './vector';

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
    const values = this.values;
    const indices = this.indices;
    const end = this.starts![row + 1];
    let k = this.starts![row];
    let even: f64 = 0;
    let odd: f64 = 0;
    for (; k + 1 < end; k += 2) {
      even += values[k] * x[indices[k]];
      odd += values[k + 1] * x[indices[k + 1]];
    }
    if (k < end) even += values[k] * x[indices[k]];
    return even + odd;
  }

  sparseAddTo(y: Vector, scale: f64, row: i32): void {
    const values = this.values;
    const indices = this.indices;
    for (let k = this.starts![row], end = this.starts![row + 1]; k < end; k++) y[indices[k]] += scale * values[k];
  }
}
