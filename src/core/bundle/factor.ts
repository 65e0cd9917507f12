import { combine, dot, norm, rescale } from '../vectors';

/** A column with less than this share of its length outside the span of the others depends on them. */
const DEPENDENT = 1e-12;

/** C = QR for a few long columns that come and go, by Gram-Schmidt and Givens rotations. */
export class Factor {
  size = 0;
  private readonly q: Float64Array[] = [];
  /** By columns. */
  private readonly r: number[][] = [];

  constructor(private readonly rows: number) {}

  /** Adds a column and returns null, or returns the μ with Cμ = column if there is one. */
  append(column: Float64Array): number[] | null {
    const rest = (this.q[this.size] ??= new Float64Array(this.rows));
    rest.set(column);
    const coordinates = this.split(rest);
    const length = norm(rest);
    if (!(length > DEPENDENT * norm(column))) return this.solve(coordinates);
    rescale(rest, 1 / length);
    coordinates.push(length);
    this.r[this.size++] = coordinates;
    return null;
  }

  remove(index: number): void {
    const { q, r } = this;
    r.splice(index, 1);
    this.size--;
    for (let i = index; i < this.size; i++) {
      const length = Math.hypot(r[i][i], r[i][i + 1]);
      const [cos, sin] = [r[i][i] / length, r[i][i + 1] / length];
      for (let k = i; k < this.size; k++) {
        const column = r[k];
        const upper = column[i];
        column[i] = cos * upper + sin * column[i + 1];
        column[i + 1] = cos * column[i + 1] - sin * upper;
      }
      r[i].pop();
      rotate(q[i], q[i + 1], cos, sin);
    }
  }

  /** Takes an earlier column from a later one. */
  subtract(later: number, earlier: number): void {
    for (let i = 0; i <= earlier; i++) this.r[later][i] -= this.r[earlier][i];
  }

  /** Returns Qᵀv, and leaves in v the part outside the span. The second pass removes what rounding left behind. */
  split(v: Float64Array): number[] {
    const coordinates = new Array<number>(this.size).fill(0);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < this.size; i++) {
        const along = dot(this.q[i], v);
        coordinates[i] += along;
        combine(v, v, -along, this.q[i]);
      }
    }
    if (this.size === this.rows) v.fill(0);
    return coordinates;
  }

  /** v ← v + Qy */
  addSpan(v: Float64Array, y: number[]): void {
    for (let i = 0; i < this.size; i++) combine(v, v, y[i], this.q[i]);
  }

  /** R⁻¹b, in place. */
  solve(b: number[]): number[] {
    for (let k = this.size - 1; k >= 0; k--) {
      const column = this.r[k];
      const value = (b[k] /= column[k]);
      for (let i = 0; i < k; i++) b[i] -= value * column[i];
    }
    return b;
  }

  /** R⁻ᵀb, in place. */
  solveTransposed(b: number[]): number[] {
    for (let k = 0; k < this.size; k++) {
      const column = this.r[k];
      let rest = b[k];
      for (let i = 0; i < k; i++) rest -= column[i] * b[i];
      b[k] = rest / column[k];
    }
    return b;
  }
}

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let j = 0; j < a.length; j++) {
    const first = a[j];
    a[j] = cos * first + sin * b[j];
    b[j] = cos * b[j] - sin * first;
  }
}
