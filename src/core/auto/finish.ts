import type { Slopes } from './atoms/atoms';
import type { Model } from './atoms/model';
import { costsOf } from './costs';
import { InteriorPoint } from './interior/interior-point';
import { explainUnbounded } from './proof/unbounded';
import type { Phase, Search } from './search';
import { tidy } from './tidy';
import { WorkingSet } from './working-set';

const MOST_STEPS = 200;
const MOST_ROUNDS = 5;
/** Steps without progress, once the method's own gap is closed, after which it gives up. */
const PATIENCE = 8;
/** Where steps are cheap, a few more after the proof make x as accurate as its value. */
const POLISH = { steps: 4, work: 3e7, share: 1e-6 };
/** Below this much work a step, every step gets a bound. */
const SMALL_WORK = 1e6;

/** Solves the whole model, with a cycle for each step. Returns when the gap is closed or no step helps. */
export function* finish(search: Search, start: Float64Array): Phase {
  const { algebra, model } = search;
  const method = new InteriorPoint(algebra, model, start);
  const small = costsOf(model).step < SMALL_WORK;
  let [idle, lastGap, leastExcess, repairAt] = [0, Infinity, Infinity, method.firstGap / 100];
  for (let steps = 0; steps < MOST_STEPS && idle < PATIENCE && !search.separated && method.step(); steps++) {
    const before = search.best.value;
    search.offer(method.x);
    const closed = method.gap <= search.slack;
    const repair = closed || small || method.gap < repairAt;
    if (repair) repairAt = method.gap / 100;
    search.prove(method.slopes, repair ? 'full' : 'check');
    if (!search.proven && method.gap < 1e-9 * method.firstGap) search.allowForNoise();
    if (search.proven) {
      polish(search, model, method, (slopes) => slopes);
      break;
    }
    const message = search.prover.bound > -Infinity ? null : explainUnbounded(search, method.x);
    yield search.iterate(message ? { status: 'unbounded', message } : undefined);
    const gap = search.best.value - search.prover.bound;
    // A point that is still far above the best one makes progress by coming nearer than it has been.
    const excess = search.latest.value - search.best.value;
    const nearer = excess > search.slack && excess < leastExcess / 2;
    idle = !closed || nearer || gap < 0.9 * lastGap || before - search.best.value > search.slack / 10 ? 0 : idle + 1;
    lastGap = gap;
    if (nearer || !closed) leastExcess = excess > search.slack ? excess : Infinity;
  }
  method.dispose();
}

export function polish(search: Search, model: Model, method: InteriorPoint, expand: (slopes: Slopes) => Slopes): void {
  const steps = Math.min(POLISH.steps, Math.floor(POLISH.work / costsOf(model).step));
  let taken = 0;
  while (taken < steps && method.gap > POLISH.share * search.slack && method.step()) taken++;
  if (taken > 0) {
    search.offer(method.x);
    search.prove(expand(method.slopes), 'check');
  }
  tidy(search);
}

/**
 * Solves a working set, and takes in the rows that its solution shows to be missing, with a cycle for each solve.
 * Returns when the gap is closed, or when the incremental phase has to make a better guess.
 */
export function* finishWorkingSet(search: Search, start: Float64Array, slopes: Slopes, size: number): Phase {
  const { algebra, model } = search;
  const scratch = algebra.scratch();
  const set = new WorkingSet(algebra, scratch, model, slopes);
  set.widen(start, size);
  const limit = 3 * set.size;
  for (let round = 0; round < MOST_ROUNDS && set.size <= limit; round++) {
    const grow = algebra.withScratch((own) => solveWorkingSet(search, set, set.submodel(own), start));
    yield search.iterate();
    if (!grow) break;
    set.widen(search.latest.x, size / 8);
  }
  algebra.release(scratch);
}

/** Offers the solution. Returns whether frozen rows are all that keeps the gap open. */
function solveWorkingSet(search: Search, set: WorkingSet, submodel: Model, x: Float64Array): boolean {
  const method = new InteriorPoint(search.algebra, submodel, x);
  const expand = (slopes: Slopes): Slopes => (set.update(slopes), set.slopes);
  let grow = false;
  for (let [steps, idle] = [0, 0]; steps < MOST_STEPS / 2 && idle < 3; steps++) {
    // A gap that grows is that of a working set whose minimum is not finite.
    if (method.gap > 100 * method.firstGap || !method.step()) break;
    if (method.gap > search.slack / 2 || method.infeasibility > 1e-6) continue;
    idle++;
    search.offer(method.x);
    expand(method.slopes);
    grow = set.violations(search.latest.x) > 0;
    search.prove(set.slopes, 'full');
    if (search.proven) polish(search, submodel, method, expand);
    if (search.proven || grow) break;
  }
  method.dispose();
  return grow && !search.proven;
}
