// The phase that runs dual coordinate ascent, and decides when the interior-point method takes over.
import { evenSample } from '../random';
import { Rows } from './atoms/rows';
import { costsOf } from './costs';
import { crossover } from './crossover';
import { Incremental } from './incremental/incremental';
import { whitens } from './incremental/metric';
import { InteriorPoint } from './interior/interior-point';
import type { Phase, Search } from './search';
import { runWorkingSet } from './second-order';

/**
 * The rows of a first working set, and of the sample that gives a start. A vertex has one row on its kink for each
 * variable, and the rest allow for the error of the guess. Beyond `largestShare` of all rows, freezing saves too little.
 */
const WORKING_SET = { rows: 1000, perVariable: 10, largestShare: 1 / 4 };
/**
 * A working set is chosen once so many cycles gain no more than this share of the value, or after `most`. A set of twice
 * the size costs up to eight times as much, so it waits for an eighth of the gain.
 */
const SETTLED = { cycles: 3, gain: 1e-3, most: 40 };
/** How many interior-point steps a solve takes, and how many passes a cycle, as a rule. */
const [STEPS, PASSES] = [25, 3];
/** Below this much work a step, a few milliseconds, the interior-point method needs only a start: of so many cycles. */
const CHEAP = { work: 2e7, cycles: 2 };
/** A proof with a repair costs a few passes. */
const CYCLES_PER_PROOF = 8;
/** The rate of convergence is trusted after this share of the budget, and must promise a proof within that share. */
const RACE = { trusted: 1 / 16, promised: 1 / 2 };
/** A sample has its own error of a few percent, so it is solved no further than that. */
const ROUGHLY = { gap: 0.03, steps: 20 };

/**
 * The incremental phase, and the working sets that it points out. Returns its best point. A start that `isWarm` is taken
 * to be near the solution, so the slopes start from their values there.
 */
export function* runFirstOrder(search: Search, origin: Float64Array, isWarm: boolean): Phase<Float64Array> {
  const freezable = search.composite.atoms.reduce(
    (count, group) => count + (group instanceof Rows && group.canFreeze ? group.size : 0),
    0,
  );
  const first = WORKING_SET.rows + WORKING_SET.perVariable * origin.length;
  const pays = (size: number): boolean => size <= WORKING_SET.largestShare * freezable;
  const samples = !isWarm && pays(first) && whitens(search.composite);
  const descent = new Descent(
    search,
    samples ? solveSample(search, origin, first / freezable) : origin,
    isWarm || samples,
  );
  if (!pays(first)) yield* descent.race();
  for (let size = first; pays(size) && !search.proven; size *= 2) {
    yield* descent.settle(SETTLED.gain * (first / size) ** 3);
    if (!search.proven) yield* runWorkingSet(search, descent.best, descent.method.slopes, size);
  }
  descent.method.dispose();
  return descent.best;
}

class Descent {
  readonly method: Incremental;
  /** Of this phase alone. */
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
    for (let cycles = 1; cycles <= Math.max(SETTLED.most, first); cycles++) {
      const value = this.cycle();
      const [earlier, least] = [values.at(-SETTLED.cycles) ?? Infinity, values.at(-1) ?? Infinity];
      yield this.search.iterate();
      if (cycles >= SETTLED.cycles && Math.max(earlier, value) - least <= tolerance * Math.abs(least)) return;
    }
  }

  /** Cycles for as long as that promises a proof sooner than the interior-point method would give one. */
  *race(): Phase {
    const { search } = this;
    const { pass, step } = costsOf(search.composite);
    const budget = step < CHEAP.work ? CHEAP.cycles : (STEPS * step) / (PASSES * pass);
    const gaps: number[] = [];
    for (let cycles = 1; cycles <= budget; cycles++) {
      this.cycle();
      const due = cycles % CYCLES_PER_PROOF === 0;
      if (due || cycles < CYCLES_PER_PROOF) search.prove(this.method.slopes, due ? 'light' : 'check');
      if (search.proven) crossover(search);
      yield search.iterate();
      if (!due) continue;
      gaps.push(search.best.value - search.prover.bound);
      const half = gaps.length >> 1;
      const rate = Math.log(gaps[gaps.length - 1 - half] / gaps[gaps.length - 1]) / (half * CYCLES_PER_PROOF);
      const needed = Math.log(gaps[gaps.length - 1] / search.tolerance) / rate;
      if (half > 0 && cycles > RACE.trusted * budget && !(needed < RACE.promised * budget)) return;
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
function solveSample({ algebra, composite }: Search, origin: Float64Array, share: number): Float64Array {
  return algebra.withScratch((scratch) => {
    const atoms = composite.atoms.map((group) => {
      if (!(group instanceof Rows && group.canFreeze)) return group;
      const count = Math.ceil(share * group.size);
      return group.select(scratch, evenSample(group.size, count), group.size / count);
    });
    const method = new InteriorPoint(algebra, { ...composite, atoms }, origin);
    for (let steps = 0; steps < ROUGHLY.steps && method.gap > ROUGHLY.gap * method.excess() && method.step();) steps++;
    const x = method.x.slice();
    method.dispose();
    return x;
  });
}
