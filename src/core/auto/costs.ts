import { entriesOf, gramWork } from '../matrix';
import { DENSE_COLUMNS } from './algebra/normal';
import type { Composite } from './atoms/atoms';
import { Rows } from './atoms/rows';

/** What an entry of a pass and an atom's own arithmetic cost, in the multiplications of a dense Gram matrix. */
const ENTRY = { dense: 4, sparse: 8 };
const ATOM = { pass: 150, step: 600 };
/** The products of two solves and a proof, and with conjugate gradients those of their steps. */
const PASSES_PER_STEP = { factored: 8, iterative: 200 };

/** Rough counts of the work of an incremental pass and of an interior-point step. They depend on sizes alone. */
export function costsOf({ atoms, fixed }: Composite): { pass: number; step: number } {
  let [entries, slopes, rows, gram] = [0, 0, 0, 0];
  for (const group of atoms) {
    slopes += group.size;
    if (!(group instanceof Rows) || group.separable) continue;
    const { matrix } = group.data;
    entries += entriesOf(matrix) * ENTRY[matrix.kind];
    rows += matrix.rows;
    gram += gramWork(matrix) * Math.min(1, matrix.rows / matrix.columns);
  }
  const size = Math.min(rows, fixed.length);
  const passes = size > DENSE_COLUMNS.first ? PASSES_PER_STEP.iterative : PASSES_PER_STEP.factored;
  const factor = Math.min(size, DENSE_COLUMNS.first) ** 3 / 6;
  return {
    pass: entries + ATOM.pass * (slopes + 2 * fixed.length),
    step: passes * entries + ATOM.step * slopes + gram + factor,
  };
}
