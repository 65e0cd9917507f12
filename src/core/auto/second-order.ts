// The phases that run the interior-point method: on the whole problem, or on a working set of its rows.
import type { Composite, Slopes } from './atoms/atoms';
import { costsOf } from './costs';
import { crossover } from './crossover';
import { InteriorPoint } from './interior/interior-point';
import { explainUnbounded } from './proof/unbounded';
import type { Phase, Search } from './search';
import { WorkingSet } from './working-set';

/** A solve takes 10 to 50 steps. One that takes several times as many is held up by rounding. */
const MOST_STEPS = 200;
/** A warm start that takes longer than a cold one would was not near, and has jammed against the boundary. */
const MOST_WARM_STEPS = 20;
/** Steps without progress, once the method's own gap is closed, after which it gives up. */
const PATIENCE = 8;
/** A step makes progress if it leaves this share of the gap, or gains this share of the tolerance, or comes twice as near. */
const PROGRESS = { gap: 0.9, gain: 0.1, distance: 1 / 2 };
/** A repair costs about a step. So it is made each time that the gap has fallen by this factor, or always if steps are this cheap. */
const REPAIR = { fall: 100, work: 1e6 };
/** With this share of the first gap left and no proof, the value may be zero but for rounding. */
const SUSPICIOUS = 1e-9;
/** Where steps are cheap, a few more after the proof make x as accurate as its value: by up to `share` of the tolerance. */
const POLISH = { steps: 4, work: 3e7, share: 1e-6 };
/** A working set that takes more rounds, or grows further, was a poor guess. Each round adds a share of its first size. */
const GROWTH = { rounds: 5, most: 3, share: 1 / 8 };
/**
 * A working set is solved to half the tolerance, and to an infeasibility that a repair can mend. A few steps later its
 * proof is given up. A gap that grows by the factor `unbounded` is that of a working set with no finite minimum.
 */
const REDUCED = { tolerance: 1 / 2, infeasibility: 1e-6, attempts: 3, unbounded: 100 };

/** Tells whether the steps of the interior-point method still lead anywhere. */
class Progress {
  idleSteps = 0;
  private value: number;
  private gap = Infinity;
  /** The least by which a point has been above the best one. */
  private leastExcess = Infinity;

  constructor(private readonly search: Search) {
    this.value = search.best.value;
  }

  observe(isConverged: boolean): void {
    const { best, latest, prover, tolerance } = this.search;
    const [gap, excess] = [best.value - prover.bound, latest.value - best.value];
    const narrowsGap = gap < PROGRESS.gap * this.gap;
    const lowersValue = this.value - best.value > PROGRESS.gain * tolerance;
    const approachesBest = excess > tolerance && excess < PROGRESS.distance * this.leastExcess;
    this.idleSteps = !isConverged || narrowsGap || lowersValue || approachesBest ? 0 : this.idleSteps + 1;
    [this.value, this.gap] = [best.value, gap];
    if (approachesBest || !isConverged) this.leastExcess = excess > tolerance ? excess : Infinity;
  }
}

/** Solves the whole problem, with a cycle for each step. Returns when the gap is closed or no step helps. */
export function* runInteriorPoint(search: Search, start: Float64Array, isWarm: boolean): Phase {
  const { algebra, composite } = search;
  const method = new InteriorPoint(algebra, composite, start, { isWarm });
  const isCheap = costsOf(composite).step < REPAIR.work;
  const progress = new Progress(search);
  const most = isWarm ? MOST_WARM_STEPS : MOST_STEPS;
  let repairAt = method.firstGap / REPAIR.fall;
  for (let steps = 0; steps < most && progress.idleSteps < PATIENCE && !search.separated && method.step(); steps++) {
    search.offer(method.x);
    const isConverged = method.gap <= search.tolerance;
    const repairs = isConverged || isCheap || method.gap < repairAt;
    if (repairs) repairAt = method.gap / REPAIR.fall;
    search.prove(method.slopes, repairs ? 'full' : 'check');
    if (!search.proven && method.gap < SUSPICIOUS * method.firstGap) search.allowForNoise();
    if (search.proven) {
      polish(search, composite, method, (slopes) => slopes);
      break;
    }

    const message = search.prover.bound > -Infinity ? null : explainUnbounded(search, method.x);
    yield search.iterate(message ? { status: 'unbounded', message } : undefined);
    progress.observe(isConverged);
  }
  method.dispose();
}

export function polish(
  search: Search,
  composite: Composite,
  method: InteriorPoint,
  expand: (slopes: Slopes) => Slopes,
): void {
  const steps = Math.min(POLISH.steps, Math.floor(POLISH.work / costsOf(composite).step));
  let taken = 0;
  while (taken < steps && method.gap > POLISH.share * search.tolerance && method.step()) taken++;
  if (taken > 0) {
    search.offer(method.x);
    search.prove(expand(method.slopes), 'check');
  }
  crossover(search);
}

/**
 * The preprocessing of Portnoy and Koenker (1997), for any loss with kinks.
 * Solves a working set, and takes in the rows that its solution shows to be missing, with a cycle for each solve.
 * Returns when the gap is closed, or when the incremental phase has to make a better guess.
 */
export function* runWorkingSet(search: Search, start: Float64Array, slopes: Slopes, size: number): Phase {
  const { algebra, composite } = search;
  const scratch = algebra.scratch();
  const set = new WorkingSet(algebra, scratch, composite, slopes);
  set.widen(start, size);
  const limit = GROWTH.most * set.size;
  for (let round = 0; round < GROWTH.rounds && set.size <= limit; round++) {
    const grow = algebra.withScratch((own) => solveWorkingSet(search, set, set.reduced(own), start));
    yield search.iterate();
    if (!grow) break;
    set.widen(search.latest.x, GROWTH.share * size);
  }
  algebra.release(scratch);
}

/** Offers the solution. Returns whether frozen rows are all that keeps the gap open. */
function solveWorkingSet(search: Search, set: WorkingSet, reduced: Composite, x: Float64Array): boolean {
  const method = new InteriorPoint(search.algebra, reduced, x);
  const expand = (slopes: Slopes): Slopes => (set.update(slopes), set.slopes);
  let grow = false;
  for (let [steps, attempts] = [0, 0]; steps < MOST_STEPS / 2 && attempts < REDUCED.attempts; steps++) {
    if (method.gap > REDUCED.unbounded * method.firstGap || !method.step()) break;
    if (method.gap > REDUCED.tolerance * search.tolerance || method.infeasibility > REDUCED.infeasibility) continue;
    attempts++;
    search.offer(method.x);
    expand(method.slopes);
    grow = set.violations(search.latest.x) > 0;
    search.prove(set.slopes, 'full');
    if (search.proven) polish(search, reduced, method, expand);
    if (search.proven || grow) break;
  }
  method.dispose();
  return grow && !search.proven;
}
