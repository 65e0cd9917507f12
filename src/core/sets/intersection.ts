// Sets in standard form, joined into one.
import { denseMatrix, sparseMatrix, startOf, type Matrix } from '../matrix';
import { largestMagnitude } from '../vectors';
import { createSet, variablesOf, type ConvexSet, type Limits, type Memory } from './set';

/** A set of some of a problem's variables, which `on` lists in the set's own order. Null for all. */
export interface PlacedSet {
  set: ConvexSet;
  on: number[] | null;
}

/** Above this share of nonzeros, dense rows are the faster. */
const DENSE = 1 / 2;

/** Gathers rows that are not zero into at most one `Limits` for each sense. */
export class LimitsBuilder {
  private readonly rows = new Map<Limits['sense'], { entries: [number, number][]; target: number }[]>();

  /** `place` gives the variable of each column. The row is scaled by a power of two, which is exact. */
  add(sense: Limits['sense'], matrix: Matrix, row: number, target: number, place: number[] | null): void {
    const start = startOf(matrix, row);
    const values = matrix.values.subarray(start, startOf(matrix, row + 1));
    const scale = 2 ** Math.min(1023, Math.floor(Math.log2(largestMagnitude(values))));
    const entries: [number, number][] = [];
    values.forEach((value, k) => {
      const column = matrix.kind === 'dense' ? k : matrix.indices[start + k];
      if (value !== 0) entries.push([place ? place[column] : column, value / scale]);
    });
    if (!this.rows.has(sense)) this.rows.set(sense, []);
    this.rows.get(sense)!.push({ entries: entries.sort(([a], [b]) => a - b), target: target / scale });
  }

  build(memory: Memory, variables: number): Limits[] {
    return [...this.rows].map(([sense, rows]) => {
      const count = rows.reduce((sum, { entries }) => sum + entries.length, 0);
      const size = rows.length * variables;
      const matrix: Matrix =
        count > DENSE * size
          ? denseMatrix(rows.length, variables, memory.f64(size))
          : sparseMatrix(memory, rows.length, variables, count);
      rows.forEach(({ entries }, i) => {
        const start = startOf(matrix, i);
        entries.forEach(([j, value], k) => {
          matrix.values[start + (matrix.kind === 'dense' ? j : k)] = value;
          if (matrix.kind === 'sparse') matrix.indices[start + k] = j;
        });
        if (matrix.kind === 'sparse') matrix.starts[i + 1] = start + entries.length;
      });
      return { sense, matrix, targets: memory.copy(rows.map(({ target }) => target)) };
    });
  }
}

/** It may be empty. One set of all the variables is returned as it is, with its closed form. */
export function intersect(memory: Memory, variables: number, given: PlacedSet[]): ConvexSet {
  const parts = given.filter(({ set }) => set.kind !== 'free');
  if (parts.length === 1 && !parts[0].on) return parts[0].set;
  const whole = createSet(memory, variables);
  const builder = new LimitsBuilder();
  for (const { set, on } of parts) {
    const place = (k: number): number => (on ? on[k] : k);
    set.lower.forEach((bound, k) => (whole.lower[place(k)] = Math.max(whole.lower[place(k)], bound)));
    set.upper.forEach((bound, k) => (whole.upper[place(k)] = Math.min(whole.upper[place(k)], bound)));
    for (const { sense, matrix, targets } of set.limits)
      targets.forEach((target, i) => builder.add(sense, matrix, i, target, on));
    for (const ball of set.balls) {
      const center = memory.f64(variables);
      ball.center.forEach((entry, k) => (center[place(k)] = entry));
      const own = variablesOf(ball).map(place);
      whole.balls.push({ ...ball, center, on: own.length < variables ? own.sort((a, b) => a - b) : null });
    }
  }
  const limits = builder.build(memory, variables);
  const kind = limits.length + whole.balls.length > 0 ? 'intersection' : parts.length > 0 ? 'box' : 'free';
  return { ...whole, kind, limits };
}
