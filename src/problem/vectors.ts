import type { LoadContext } from './context';
import type { KeyPath } from './errors';

/** Makes one entry for each variable out of a number or a vector. `null` stands for `absent`. */
export type VectorMaker = (
  given: number | null | undefined | ArrayLike<number | null>,
  path: KeyPath,
  absent?: number,
) => Float64Array;

export const describeVariables = (variables: number, intercept: boolean): string =>
  `the problem has ${variables} variables${intercept ? ', the last being the intercept' : ''}`;

/** `expected` says where the length comes from. */
export function vectorMaker(length: number, expected: string, context: LoadContext): VectorMaker {
  return (given, path, absent = 0) => {
    const vector = context.arena.f64(length);
    if (typeof given !== 'object' || given === null) return vector.fill(given ?? absent);
    if (given.length !== length)
      context.refuse(path, `This has ${given.length} entries, but ${expected}. Give one for each.`);
    for (let j = 0; j < length; j++) vector[j] = given[j] ?? absent;
    return vector;
  };
}
