import { readCover } from '../../data/read';
import type { LoadContext } from '../context';
import { generateCover } from '../generators/originals';
import type { TermOf } from '../schema';
import { ChoicesBuilder, originOf, type Origin } from './choices';
import type { TermDraft } from './context';
import { requireRoom } from './matrix';

type Spec = TermOf<'setCoverDual'>;

interface Original extends Origin {
  rows: number;
  costs: ArrayLike<number>;
  /** The rows that a column covers, rising from 0. */
  covered(column: number): Iterable<number>;
}

async function load({ data }: Spec, context: LoadContext): Promise<Original> {
  if (typeof data === 'string') {
    const read = await context.read('data', data, (file, reading) => readCover(file, {}, reading));
    const { columns: rows, starts, indices } = read.columns;
    return { ...read, rows, source: data, covered: (column) => indices.subarray(starts[column], starts[column + 1]) };
  }
  if ('generate' in data) {
    const nonzeros = 8 * (data.rows * data.columns * data.density + data.columns);
    requireRoom({ rows: data.columns, columns: data.rows, nonzeros }, context);
  }
  const { costs, rows } = 'generate' in data ? generateCover(data) : data;
  if (costs.length === 0) context.refuse(['data', 'costs'], 'There are no columns. Give the cost of at least one.');
  const columns = Array.from(costs, () => new Set<number>());
  for (const [row, numbers] of rows.entries()) {
    for (const [at, number] of numbers.entries()) {
      if (number > costs.length) context.refuse(['data', 'rows', row, at], `"costs" has only ${costs.length} columns.`);
      columns[number - 1].add(row);
    }
  }
  return { rows: rows.length, costs, covered: (column) => columns[column], ...originOf(data) };
}

/** "Each row is covered" is written as −(columns taken that cover it) ≤ −1. */
export async function draftCover(spec: Spec, context: LoadContext): Promise<TermDraft> {
  const original = await load(spec, context);
  const builder = new ChoicesBuilder(spec, context);
  for (let column = 0; column < original.costs.length; column++) {
    builder.endChoice(0);
    for (const row of original.covered(column)) builder.use(row, -1);
    builder.endChoice(original.costs[column]);
    builder.endBlock();
  }
  const names = Array.from({ length: original.rows }, (_, row) => `row ${row + 1}`);
  return builder.draft({ family: 'cover' }, { names, limits: names.map(() => -1) }, original);
}
