import type { Arena } from '../kernels/arena';
import { refuse, type KeyPath } from './errors';

/** Makes one entry for each variable out of a number or a vector. `null` stands for `absent`. */
export type VectorMaker = (
  given: number | null | undefined | ArrayLike<number | null>,
  path: KeyPath,
  absent?: number,
) => Float64Array;

export function vectorMaker(variables: number, intercept: boolean, arena: Arena): VectorMaker {
  return (given, path, absent = 0) => {
    const vector = arena.f64(variables);
    if (typeof given !== 'object' || given === null) return vector.fill(given ?? absent);
    if (given.length !== variables) {
      const all = `${variables} variables${intercept ? ', the last being the intercept' : ''}`;
      refuse(path, `This has ${given.length} entries, but the problem has ${all}. Give one for each.`);
    }
    for (let j = 0; j < variables; j++) vector[j] = given[j] ?? absent;
    return vector;
  };
}
