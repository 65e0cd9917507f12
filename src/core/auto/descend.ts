import type { Model } from './atoms/model';
import { Rows } from './atoms/rows';
import { costsOf } from './costs';
import { finishWorkingSet } from './finish';
import { Incremental } from './incremental/incremental';
import { whitens } from './incremental/metric';
import { InteriorPoint } from './interior/interior-point';
import type { Phase, Search } from './search';

const env = (k: string, d: number): number => Number(process.env[k] ?? d);
/** The rows of a first working set, and of the sample that gives a start: so many, and so many more for each variable. */
const WORKING_SET = { rows: 1000, perVariable: env('WS', 20) };

/** The incremental phase, and the working sets that it points out. Returns its best point. */
export function* descend(search: Search, origin: Float64Array): Phase<Float64Array> {
  const { model, scratch } = search;
  const n = origin.length;
  const freezable = model.atoms.reduce((count, group) => count + (group instanceof Rows && group.canFreeze ? group.size : 0), 0);
  let size = WORKING_SET.rows + WORKING_SET.perVariable * n;
  const warm = whitens(model) && freezable > 4 * size;
  const guess = scratch.copy(warm ? solveSample(search, origin, size / freezable) : origin);
  const method = new Incremental(search, guess, warm);
  let least = Infinity;
  for (let cycles = env('CYC', 6); !search.proven; cycles *= 2, size *= 3) {
    for (let cycle = 0; cycle < cycles && !search.proven; cycle++) {
      method.cycle();
      if (search.offer(method.x) < least) {
        least = search.latest.value;
        guess.set(search.latest.x);
      }
      if (env('PROVE', 0)) search.prove(method.slopes, 'light');
      yield search.iterate();
    }
    if (search.proven || 4 * size > freezable) break;
    yield* finishWorkingSet(search, guess, method.slopes, size);
  }
  method.dispose();
  return guess;
}

/** A rough solution for a share of the rows, weighted to stand for all. */
function solveSample({ algebra, model }: Search, origin: Float64Array, share: number): Float64Array {
  return algebra.withScratch((scratch) => {
    const atoms = model.atoms.map((group) => {
      if (!(group instanceof Rows && group.canFreeze)) return group;
      const count = Math.ceil(share * group.size);
      const rows = Uint32Array.from({ length: count }, (_, k) => ((k + ((k * 0.618034) % 1)) * group.size) / count);
      return group.select(scratch, rows, group.size / count);
    });
    const method = new InteriorPoint(algebra, { ...model, atoms }, origin);
    for (let steps = 0; steps < 20 && method.gap > 0.01 * method.spread() && method.step(); ) steps++;
    const x = method.x.slice();
    method.dispose();
    return x;
  });
}
