// A cover from the multipliers: greedy, then local search that raises the weight of rows that stay uncovered.
import { Random } from '../random';
import { priceOf, smallest, suppliersOf, type Blocks } from './blocks';

/** Of each row, only the columns that are cheapest at the multipliers are tried. */
const CANDIDATES = 8;
const STEPS_PER_ROW = 30;
const MAX_STEPS = 30_000;

/** A column is known by its choice "take". */
class Search {
  readonly taken = new Set<number>();
  readonly uncovered: number[];
  cost = 0;
  private readonly coverCounts: Uint32Array;
  private readonly weights: Float64Array;
  /** The weight that a column would cover if it were added, or that would be uncovered if it were removed. */
  private readonly scores: Float64Array;
  private readonly lastMoved: Float64Array;
  private readonly columnsOf: number[][];
  private readonly random = new Random(1);
  private moves = 0;

  constructor(
    private readonly blocks: Blocks,
    core: Set<number>,
  ) {
    const rows = blocks.limits.length;
    this.uncovered = Array.from({ length: rows }, (_, row) => row);
    this.coverCounts = new Uint32Array(rows);
    this.weights = new Float64Array(rows).fill(1);
    this.scores = new Float64Array(blocks.costs.length);
    this.lastMoved = this.scores.slice();
    this.columnsOf = this.uncovered.map((): number[] => []);
    for (const column of core) {
      for (const row of this.rowsOf(column)) this.columnsOf[row].push(column);
      this.scores[column] = this.rowsOf(column).length;
    }
  }

  /** Takes a column that is out, or drops one that is in. */
  flip(column: number): void {
    const change = this.taken.delete(column) ? -1 : 1;
    if (change > 0) this.taken.add(column);
    this.cost += change * this.blocks.costs[column];
    this.lastMoved[column] = ++this.moves;
    for (const row of this.rowsOf(column)) {
      const others = this.coverCounts[row] - Number(change < 0);
      this.coverCounts[row] += change;
      if (others > 1) continue;
      if (others === 0 && change < 0) this.uncovered.push(row);
      else if (others === 0) this.uncovered.splice(this.uncovered.indexOf(row), 1);
      for (const other of this.columnsOf[row]) {
        if (other !== column && (others === 0 || this.taken.has(other)))
          this.scores[other] -= change * this.weights[row];
      }
    }
  }

  /** The best column for a random uncovered row, other than the one that was just dropped. */
  nextToTake(): number {
    const row = this.uncovered[this.random.integer(0, this.uncovered.length - 1)];
    return this.pick(this.columnsOf[row], 1) ?? this.columnsOf[row][0];
  }

  /** The column that is least missed, other than the one that was just taken. */
  nextToDrop(): number | undefined {
    return this.pick(this.taken, -1);
  }

  isRedundant(column: number): boolean {
    return this.scores[column] === 0;
  }

  stressUncovered(): void {
    for (const row of this.uncovered) {
      this.weights[row]++;
      for (const column of this.columnsOf[row]) this.scores[column]++;
    }
  }

  private pick(columns: Iterable<number>, sign: number): number | undefined {
    const { scores, lastMoved, blocks } = this;
    let best: number | undefined;
    let bestMerit = -Infinity;
    for (const column of columns) {
      if (blocks.costs[column] <= 0 || (lastMoved[column] === this.moves && this.moves > 0)) continue;
      const merit = (sign * scores[column]) / blocks.costs[column];
      if (merit < bestMerit || (merit === bestMerit && lastMoved[column] >= lastMoved[best ?? column])) continue;
      [best, bestMerit] = [column, merit];
    }
    return best;
  }

  private rowsOf(column: number): Uint32Array {
    const { starts, indices } = this.blocks.uses;
    return indices.subarray(starts[column], starts[column + 1]);
  }
}

/** The choice of each column, or null where a row cannot be covered. */
export function searchCover(blocks: Blocks, prices: ArrayLike<number>, interrupted: () => boolean): Uint32Array | null {
  const suppliers = suppliersOf(blocks);
  if (suppliers.some((columns) => columns.length === 0)) return null;
  const reduced = blocks.costs.map((cost, choice) => cost + priceOf(blocks, choice, prices));
  const leaves = blocks.blockStarts.slice(0, -1);
  const free = Array.from(leaves, (leave) => leave + 1).filter((column) => blocks.costs[column] <= 0);
  const cheapest = suppliers.flatMap((columns) => smallest(columns, reduced, CANDIDATES));
  const search = new Search(blocks, new Set([...free, ...cheapest]));
  for (const column of free) search.flip(column);
  while (search.uncovered.length > 0) search.flip(search.nextToTake());

  let best = { cost: Infinity, taken: search.taken };
  const steps = Math.min(MAX_STEPS, STEPS_PER_ROW * suppliers.length);
  for (let step = 0; step < steps && (step % 256 !== 255 || !interrupted()); step++) {
    if (search.uncovered.length > 0) search.flip(search.nextToTake());
    for (let column = search.nextToDrop(); ; column = search.nextToDrop()) {
      const covers = search.uncovered.length === 0;
      const canSpare = column !== undefined && search.isRedundant(column);
      if (covers && !canSpare && search.cost < best.cost) best = { cost: search.cost, taken: new Set(search.taken) };
      if (column === undefined || !(covers || search.cost >= best.cost)) break;
      search.flip(column);
    }
    search.stressUncovered();
  }
  return leaves.map((leave) => leave + Number(best.taken.has(leave + 1)));
}
