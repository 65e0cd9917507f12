// Takes the chosen columns of sparse data, which stays sparse, and where its values lie.
import type { SparseMatrix } from '../../core/matrix';
import { DataError, quote } from '../errors';
import type { Block } from '../growing';
import { checkSize } from '../limits';
import type { SparseData } from '../source';
import { isMissingNumber } from '../table/cells';
import { isClassified, type RowsRequest } from '../types';
import { selectColumns, type Selection } from './columns';
import { sortEntries } from './entries';
import type { Level } from './levels';
import { Responses, type Collected } from './responses';

export function collectSparse(data: SparseData, request: RowsRequest, block: Block): Collected {
  if (request.categorical?.length) {
    throw new DataError('A sparse file has no columns of categories. Remove "categorical".', {
      setting: ['categorical'],
    });
  }
  const columns = { width: data.columns, names: null };
  const selection = selectColumns(columns, request, data.labels !== undefined);
  const responses = new Responses(columns, selection, request, data.locate);
  compact(data, block.values, selection, request, responses);
  responses.checkAnyKept();
  const matrix = moveToArena(data, block, responses.count, selection.features.length, request.intercept ?? false);
  return { matrix, names: null, ...responses.finish(block.arena) };
}

/** Leaves only the kept rows and the features in `data`, and hands the rest to `responses`. */
function compact(
  data: SparseData,
  values: Float64Array,
  selection: Selection,
  request: RowsRequest,
  responses: Responses,
): void {
  const { starts, indices } = data;
  const { features, target, weights } = selection;
  const slots = new Int32Array(data.columns).fill(-1);
  features.forEach((column, slot) => (slots[column] = slot));
  const usesLabels = target === undefined && request.response !== 'none';
  for (let row = 0, entry = 0; row < starts.length - 1; row++) {
    const first = starts[responses.count];
    let count = first;
    let response = usesLabels ? labelOf(data, row, request, responses) : 0;
    let weight = 0;
    let isComplete = !Number.isNaN(response);
    for (const end = starts[row + 1]; entry < end; entry++) {
      const column = indices[entry];
      const value = values[entry];
      if (slots[column] < 0 && column !== target && column !== weights) continue;
      if (Number.isNaN(value)) {
        responses.noteMissing('NaN', row + 1, column);
        isComplete = false;
      }
      if (column === target) response = value;
      if (column === weights) weight = value;
      if (slots[column] < 0 || value === 0) continue;
      indices[count] = slots[column];
      values[count++] = value;
    }
    if (!isComplete) responses.drop();
    else {
      if (request.features) sortEntries(indices, values, first, count);
      responses.keep(response, weight, row + 1);
      starts[responses.count] = count;
    }
  }
}

function labelOf({ labels, locate }: SparseData, row: number, request: RowsRequest, responses: Responses): Level {
  const label = labels?.[row] ?? '';
  if (typeof label === 'number') return label;
  if (isMissingNumber(label)) {
    responses.noteMissing(label, row + 1);
    return NaN;
  }
  if (isClassified(request.response)) return label;
  throw locate(
    `The target ${quote(label)} is not a number. Correct it, or for two classes use a hinge or logistic loss.`,
    row + 1,
  );
}

function moveToArena(data: SparseData, block: Block, rows: number, features: number, intercept: boolean): SparseMatrix {
  const extra = intercept ? 1 : 0;
  const nonzeros = data.starts[rows] + extra * rows;
  checkSize({ rows, columns: features + extra, nonzeros });
  const values = block.resize(nonzeros);
  const [starts, indices] = [block.arena.u32(rows + 1), block.arena.u32(nonzeros)];
  // From the end, so that making room for the intercepts overwrites nothing.
  for (let row = rows - 1, to = nonzeros; row >= 0; row--) {
    starts[row + 1] = to;
    if (intercept) {
      indices[--to] = features;
      values[to] = 1;
    }
    for (let from = data.starts[row + 1] - 1; from >= data.starts[row]; from--) {
      indices[--to] = data.indices[from];
      values[to] = values[from];
    }
  }
  return { kind: 'sparse', rows, columns: features + extra, starts, indices, values };
}
