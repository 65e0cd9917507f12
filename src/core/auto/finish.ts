import { proveUnbounded } from '../duals/prove';
import type { Slopes } from './atoms/atoms';
import type { Model } from './atoms/model';
import { costsOf } from './costs';
import { InteriorPoint } from './interior/interior-point';
import type { Phase, Search } from './search';
import { tidy } from './tidy';

const MOST_STEPS = 200;
/** Steps without progress, once the method's own gap is closed, after which it gives up. */
const PATIENCE = 8;
/** Where steps are cheap, a few more after the proof make x as accurate as its value. */
const POLISH = { steps: 4, work: 3e7, share: 1e-6 };
/** Below this much work a step, every step gets a bound. */
const SMALL_WORK = 1e6;

/** Solves the whole model, with a cycle for each step. Returns when the gap is closed or no step helps. */
export function* finish(search: Search, start: Float64Array): Phase {
  const { algebra, model, workspace } = search;
  const method = new InteriorPoint(algebra, model, start);
  const small = costsOf(model).step < SMALL_WORK;
  let [idle, lastGap] = [0, Infinity];
  for (let steps = 0; steps < MOST_STEPS && idle < PATIENCE && method.step(); steps++) {
    const before = search.best.value;
    search.offer(method.x);
    const closed = method.gap <= search.slack;
    search.prove(method.slopes, closed || small ? 'full' : 'check');
    if (!search.proven && method.gap < 1e-9 * method.firstGap) search.allowForNoise(false);
    if (search.proven) {
      polish(search, model, method, (slopes) => slopes);
      break;
    }
    const message = proveUnbounded(workspace.problem, method.x);
    yield search.iterate(message ? { status: 'unbounded', message } : undefined);
    const gap = search.best.value - search.prover.bound;
    idle = !closed || gap < 0.9 * lastGap || before - search.best.value > search.slack / 10 ? 0 : idle + 1;
    lastGap = gap;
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
