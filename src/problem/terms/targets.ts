// Targets that do not come from the same file as their rows.
import { startOf } from '../../core/matrix';
import { compareLevels, type Level } from '../../data/rows/levels';
import { negativeCount } from '../../data/rows/responses';
import { ambiguity, areShares, meanLabel } from '../../data/rows/shares';
import { isClassified, type Response, type Rows } from '../../data/types';
import type { LoadContext } from '../context';

type Label = number | string | boolean;

const levelOf = (label: Label): Level => (typeof label === 'boolean' ? String(label) : label);

export function inlineTargets(
  b: ArrayLike<Label>,
  response: Response,
  hasWeights: boolean,
  context: LoadContext,
): Pick<Rows, 'targets' | 'labels' | 'shares'> {
  const targets = context.arena.f64(b.length);
  if (!isClassified(response)) {
    for (let row = 0; row < b.length; row++) {
      const target = b[row];
      if (typeof target !== 'number') context.refuse(['data', 'b', row], 'This must be a number, without quotes.');
      if (response === 'counts' && target < 0) context.refuse(['data', 'b', row], negativeCount(target));
      targets[row] = target;
    }
    return { targets };
  }
  let labels = [...new Set(Array.from(b))].sort((one, other) => compareLevels(levelOf(one), levelOf(other)));
  if (response === 'shares') {
    const levels = labels.map(levelOf);
    const doubt = ambiguity(levels, hasWeights);
    if (doubt) context.warn(['data', 'b'], doubt);
    if (areShares(levels, hasWeights)) {
      for (let row = 0; row < b.length; row++) targets[row] = meanLabel(b[row] as number);
      return { targets, shares: true };
    }
  }
  // A lone class says which side it is on only where it is written as ±1.
  if (labels.length === 1 && (labels[0] === 1 || labels[0] === -1)) labels = [-1, 1];
  if (labels.length !== 2) {
    const found = `${labels.length}: ${labels.slice(0, 5).join(', ')}${labels.length > 5 ? ', …' : ''}`;
    const cure = `Relabel the rows${response === 'shares' && labels.length > 2 ? ', or give shares from 0 to 1' : ''}.`;
    context.refuse(['data', 'b'], `There must be two classes, and there are ${found}. ${cure}`);
  }
  for (let row = 0; row < b.length; row++) targets[row] = b[row] === labels[1] ? 1 : -1;
  return { targets, labels: [String(labels[0]), String(labels[1])] };
}

/** Keeps, in place, the rows that were not dropped and whose target is not NaN. `targets` covers dropped rows too. */
export function dropMissingTargets(
  rows: Pick<Rows, 'matrix' | 'weights' | 'dropped'>,
  targets: Float64Array,
): Pick<Rows, 'matrix' | 'weights' | 'dropped' | 'targets'> {
  const { matrix, weights } = rows;
  const gone = new Set(rows.dropped);
  const dropped: number[] = [];
  let [kept, entries] = [0, 0];
  for (let original = 0, row = 0; original < targets.length; original++) {
    if (gone.has(original) || Number.isNaN(targets[original])) dropped.push(original);
    else {
      const [start, end] = [startOf(matrix, row), startOf(matrix, row + 1)];
      if (start > entries) matrix.values.copyWithin(entries, start, end);
      if (matrix.kind === 'sparse') {
        if (start > entries) matrix.indices.copyWithin(entries, start, end);
        matrix.starts[kept] = entries;
      }
      if (weights) weights[kept] = weights[row];
      targets[kept++] = targets[original];
      entries += end - start;
    }
    if (!gone.has(original)) row++;
  }
  const shorter = { ...matrix, rows: kept, values: matrix.values.subarray(0, entries) };
  if (shorter.kind === 'sparse') {
    shorter.starts = shorter.starts.fill(entries, kept).subarray(0, kept + 1);
    shorter.indices = shorter.indices.subarray(0, entries);
  }
  return {
    matrix: shorter,
    weights: weights && weights.subarray(0, kept),
    targets: targets.subarray(0, kept),
    dropped,
  };
}
