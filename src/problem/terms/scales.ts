import type { Matrix } from '../../core/matrix';
import type { LoadContext } from '../context';

/** Plain steps slow down with the square of this ratio. */
const WORRYING_RATIO = 1000;
const SAMPLED_ROWS = 2000;
/** Fewer entries of a sparse column say little about its scale. */
const TELLING_ENTRIES = 5;

export function warnOfScales(matrix: Matrix, names: string[] | null, intercept: boolean, context: LoadContext): void {
  const { rows, columns, values } = matrix;
  const largest = new Float64Array(columns);
  const counts = new Uint32Array(columns);
  for (let row = 0; row < rows; row += Math.ceil(rows / SAMPLED_ROWS)) {
    const [start, end] =
      matrix.kind === 'dense' ? [row * columns, (row + 1) * columns] : [matrix.starts[row], matrix.starts[row + 1]];
    for (let at = start; at < end; at++) {
      const column = matrix.kind === 'dense' ? at - start : matrix.indices[at];
      largest[column] = Math.max(largest[column], Math.abs(values[at]));
      counts[column]++;
    }
  }
  let [small, large] = [-1, 0];
  largest.forEach((size, column) => {
    if (size > largest[large]) large = column;
    if (size > 0 && counts[column] >= Math.min(rows, TELLING_ENTRIES) && (small < 0 || size < largest[small]))
      small = column;
  });
  if (small < 0 || largest[large] < WORRYING_RATIO * largest[small]) return;
  const unnamed = (column: number): string =>
    intercept && column === columns - 1 ? 'the intercept' : `x${column + 1}`;
  const show = (column: number): string =>
    `${names ? `"${names[column]}"` : unnamed(column)} about ${Number(largest[column].toPrecision(2))}`;
  context.warn(
    ['data'],
    `The columns have very unequal scales (${show(large)}, ${show(small)}), so plain subgradient steps will crawl. ` +
      'Use the "auto" method, which does not mind, or rescale the columns.',
  );
}
