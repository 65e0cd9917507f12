import { spreadRows } from './algebra/matrices';
import { Rows } from './atoms/rows';
import { costsOf } from './costs';
import { finishWorkingSet } from './finish';
import { Incremental } from './incremental/incremental';
import { whitens } from './incremental/metric';
import { InteriorPoint } from './interior/interior-point';
import type { Phase, Search } from './search';
import { tidy } from './tidy';

/** The rows of a first working set, and of the sample that gives a start: so many, and so many more for each variable. */
const WORKING_SET = { rows: 1000, perVariable: 10, largestShare: 1 / 4 };
/** A working set is chosen once three cycles gain no more than this share of the value. */
const SETTLED = 1e-3;
/** How many interior-point steps a solve takes, and how many passes a cycle. */
const [STEPS, PASSES] = [25, 3];
/** Below this much work a step, the interior-point method needs no help. */
const LITTLE_WORK = 2e7;
const CYCLES_PER_PROOF = 8;

/** The incremental phase, and the working sets that it points out. Returns its best point. */
export function* descend(search: Search, origin: Float64Array): Phase<Float64Array> {
  const freezable = search.model.atoms.reduce(
    (count, group) => count + (group instanceof Rows && group.canFreeze ? group.size : 0),
    0,
  );
  const first = WORKING_SET.rows + WORKING_SET.perVariable * origin.length;
  const pays = (size: number): boolean => size <= WORKING_SET.largestShare * freezable;
  const warm = pays(first) && whitens(search.model);
  const descent = new Descent(search, warm ? solveSample(search, origin, first / freezable) : origin, warm);
  if (!pays(first)) yield* descent.race();
  for (let size = first; pays(size) && !search.proven; size *= 2) {
    yield* descent.settle((SETTLED * first ** 3) / size ** 3);
    if (!search.proven) yield* finishWorkingSet(search, descent.best, descent.method.slopes, size);
  }
  descent.method.dispose();
  return descent.best;
}

class Descent {
  readonly method: Incremental;
  /** Unlike the best point of the search, this owes nothing to the user's start. */
  readonly best: Float64Array;
  /** The least value after each cycle. */
  private readonly values: number[];

  constructor(
    private readonly search: Search,
    start: Float64Array,
    warm: boolean,
  ) {
    this.best = search.scratch.copy(start);
    this.values = [search.offer(start)];
    this.method = new Incremental(search, this.best, warm);
  }

  /** Cycles until the value hardly falls any more. */
  *settle(tolerance: number): Phase {
    const { values } = this;
    const first = values.length;
    for (let cycles = 1; cycles <= Math.max(40, first); cycles++) {
      const value = this.cycle();
      const [earlier, least] = [values.at(-3) ?? Infinity, values.at(-1) ?? Infinity];
      yield this.search.iterate();
      if (cycles >= 3 && Math.max(earlier, value) - least <= tolerance * Math.abs(least)) return;
    }
  }

  /** Cycles for as long as that promises a proof sooner than the interior-point method would give one. */
  *race(): Phase {
    const { search } = this;
    const { pass, step } = costsOf(search.model);
    const budget = step < LITTLE_WORK ? 2 : (STEPS * step) / (PASSES * pass);
    const gaps: number[] = [];
    for (let cycles = 1; cycles <= budget; cycles++) {
      this.cycle();
      const due = cycles % CYCLES_PER_PROOF === 0;
      if (due || cycles < CYCLES_PER_PROOF) search.prove(this.method.slopes, due ? 'light' : 'check');
      if (search.proven) tidy(search);
      yield search.iterate();
      if (!due) continue;
      gaps.push(search.best.value - search.prover.bound);
      const half = gaps.length >> 1;
      const rate = Math.log(gaps[gaps.length - 1 - half] / gaps[gaps.length - 1]) / (half * CYCLES_PER_PROOF);
      const needed = Math.log(gaps[gaps.length - 1] / search.slack) / rate;
      if (half > 0 && cycles > budget / 16 && !(needed < budget / 2)) return;
    }
  }

  private cycle(): number {
    const { search, method, values } = this;
    method.cycle();
    const [value, least] = [search.offer(method.point()), values[values.length - 1]];
    if (value < least) this.best.set(search.latest.x);
    values.push(value < least ? value : least);
    return value;
  }
}

/** A rough solution for a share of the rows, weighted to stand for all. */
function solveSample({ algebra, model }: Search, origin: Float64Array, share: number): Float64Array {
  return algebra.withScratch((scratch) => {
    const atoms = model.atoms.map((group) => {
      if (!(group instanceof Rows && group.canFreeze)) return group;
      const count = Math.ceil(share * group.size);
      return group.select(scratch, spreadRows(count, group.size), group.size / count);
    });
    const method = new InteriorPoint(algebra, { ...model, atoms }, origin);
    for (let steps = 0; steps < 20 && method.gap > 0.03 * method.spread() && method.step();) steps++;
    const x = method.x.slice();
    method.dispose();
    return x;
  });
}
