import type { Scratch } from '../../../kernels/scratch';
import type { Algebra } from './algebra';
import { ColumnForm } from './column-form';
import type { Curvature, NewtonSystem } from './curvature';
import { RowForm } from './row-form';

/** Eliminates the rows where there are more of them than variables in use, and else the variables. */
export function createNewtonSystem(algebra: Algebra, scratch: Scratch, curvature: Curvature): NewtonSystem {
  const { pieces, fixed } = curvature;
  const rows = pieces.reduce((count, { matrix }) => count + matrix.rows, 0);
  if (rows >= fixed.length || pieces.some(({ blocks, negative }) => blocks || negative)) {
    return new ColumnForm(algebra, scratch, curvature);
  }
  const used = new Uint8Array(fixed.length);
  for (const { matrix } of pieces) {
    if (matrix.kind === 'sparse') for (let k = 0; k < matrix.starts[matrix.rows]; k++) used[matrix.indices[k]] = 1;
    else if (matrix.rows > 0) used.fill(1);
  }
  const columns = used.reduce((count, isUsed, j) => count + (fixed[j] ? 0 : isUsed), 0);
  return new (rows < columns ? RowForm : ColumnForm)(algebra, scratch, curvature);
}
