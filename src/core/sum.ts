/** Neumaier's compensated sum. Its error is that of its terms: a few units in the last place of `size`. */
export class Sum {
  size = 0;
  private sum = 0;
  private lost = 0;

  get value(): number {
    return Number.isFinite(this.sum) ? this.sum + this.lost : this.sum;
  }

  copy(): Sum {
    const copy = new Sum();
    copy.size = this.size;
    copy.sum = this.sum;
    copy.lost = this.lost;
    return copy;
  }

  add(term: number): void {
    const sum = this.sum + term;
    this.lost += Math.abs(this.sum) >= Math.abs(term) ? this.sum - sum + term : term - sum + this.sum;
    this.sum = sum;
    this.size += Math.abs(term);
  }

  /** Adds a · b with its rounding error (Dekker's product), so that the sum is as if made in twice the precision. */
  addProduct(a: number, b: number): void {
    const [aHigh, bHigh] = [highHalf(a), highHalf(b)];
    const [aLow, bLow] = [a - aHigh, b - bHigh];
    const product = a * b;
    this.add(product);
    this.lost += aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  }
}

/** The leading 26 bits, by Veltkamp's splitting. A product of two halves is exact. */
function highHalf(value: number): number {
  const scaled = (2 ** 27 + 1) * value;
  return scaled - (scaled - value);
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}
