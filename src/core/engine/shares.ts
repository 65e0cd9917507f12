import type { Scratch } from '../../kernels/scratch';
import type { SparseMatrix } from '../matrix';
import type { ChoicesTerm } from '../problem';

/**
 * A row for each block, with its share of the limit of each resource that it uses. The first block also has the
 * resources that none uses. Columns are in no order.
 */
export function shareLimits(term: ChoicesTerm, scratch: Scratch): SparseMatrix {
  const { columns } = term.uses;
  const rows = term.blockStarts.length - 1;
  const users = new Uint32Array(columns);
  const starts = scratch.u32(rows + 1);
  const used = listResources(term, starts, users);

  const unused = users.reduce((count, blocks) => count + (blocks === 0 ? 1 : 0), 0);
  const indices = scratch.u32(unused + used.length);
  for (let column = 0, at = 0; column < columns; column++) if (users[column] === 0) indices[at++] = column;
  indices.set(used, unused);
  for (let block = 1; block <= rows; block++) starts[block] += unused;

  const share = term.limits.map((limit, column) => limit / Math.max(users[column], 1));
  const values = scratch.f64(indices.length);
  for (let at = 0; at < indices.length; at++) values[at] = share[indices[at]];
  return { kind: 'sparse', rows, columns, starts, indices, values };
}

/** Each block's resources, once each. Fills in where the blocks start, and how many blocks use each resource. */
function listResources({ uses, blockStarts }: ChoicesTerm, starts: Uint32Array, users: Uint32Array): Uint32Array {
  const list = new Uint32Array(uses.starts[uses.rows]);
  const lastUser = new Int32Array(uses.columns).fill(-1);
  let count = 0;
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    const end = uses.starts[blockStarts[block + 1]];
    for (let at = uses.starts[blockStarts[block]]; at < end; at++) {
      const column = uses.indices[at];
      if (lastUser[column] === block) continue;
      lastUser[column] = block;
      users[column]++;
      list[count++] = column;
    }
    starts[block + 1] = count;
  }
  return list.subarray(0, count);
}
