import type { Problem } from '../problem';
import { blocksOf, splitShares, takeCheapest, type Blocks } from './blocks';

/**
 * Recovers a fractional solution of the original problem as a weighted mean of the best choices at the iterates.
 * Early iterates are far off, so the mean forgets: it covers between a half and three quarters of them, the latest.
 */
export class Recovery {
  private readonly blocks: Blocks;
  private earlier: Float64Array;
  private recent: Float64Array;
  private observed = 0;

  constructor(private readonly problem: Problem) {
    this.blocks = blocksOf(problem);
    this.earlier = new Float64Array(this.blocks.costs.length);
    this.recent = this.earlier.slice();
  }

  observe(x: Float64Array, weight: number): void {
    this.observed++;
    if ((this.observed & (this.observed - 1)) === 0) [this.earlier, this.recent] = [this.recent, this.earlier.fill(0)];
    takeCheapest(this.blocks, x, 1, this.recent, weight);
  }

  shares(): Float64Array[] {
    const sums = this.recent.map((share, choice) => share + this.earlier[choice]);
    return splitShares(this.problem, normalise(this.blocks, sums));
  }
}

/** Makes the shares of each block add up to 1, in place. A block with no positive share gets equal ones. */
export function normalise({ blockStarts }: Blocks, shares: Float64Array): Float64Array {
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    const [start, end] = [blockStarts[block], blockStarts[block + 1]];
    let total = 0;
    for (let choice = start; choice < end; choice++) {
      if (shares[choice] > 0) total += shares[choice];
      else shares[choice] = 0;
    }
    if (total > 0 && total < Infinity) for (let choice = start; choice < end; choice++) shares[choice] /= total;
    else shares.fill(1 / (end - start), start, end);
  }
  return shares;
}
