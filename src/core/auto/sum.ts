/** Neumaier's compensated sum. Its error is that of its terms: a few units in the last place of `size`. */
export class Sum {
  size = 0;
  private sum = 0;
  private lost = 0;

  get value(): number {
    return Number.isFinite(this.sum) ? this.sum + this.lost : this.sum;
  }

  add(term: number): void {
    const sum = this.sum + term;
    this.lost += Math.abs(this.sum) >= Math.abs(term) ? this.sum - sum + term : term - sum + this.sum;
    this.sum = sum;
    this.size += Math.abs(term);
  }
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}
