// Ordering the entries of a sparse matrix.

/** Puts the entries from `start` up to `end` in the order of their columns. Returns a column that is there twice. */
export function sortEntries(
  indices: Uint32Array,
  values: Float64Array,
  start: number,
  end: number,
): number | undefined {
  let sortedTo = start + 1;
  while (sortedTo < end && indices[sortedTo - 1] < indices[sortedTo]) sortedTo++;
  if (sortedTo >= end) return undefined;
  const [ownIndices, ownValues] = [indices.slice(start, end), values.slice(start, end)];
  const order = [...ownIndices.keys()].sort((a, b) => ownIndices[a] - ownIndices[b]);
  for (const [place, entry] of order.entries()) {
    indices[start + place] = ownIndices[entry];
    values[start + place] = ownValues[entry];
    if (place > 0 && ownIndices[entry] === indices[start + place - 1]) return ownIndices[entry];
  }
  return undefined;
}

/** A stable counting sort: tells `move` where each entry goes, and returns where each group starts. */
export function groupBy(
  groupOf: Uint32Array,
  groups: number,
  move: (entry: number, place: number) => void,
): Uint32Array {
  const starts = new Uint32Array(groups + 2);
  for (let entry = 0; entry < groupOf.length; entry++) starts[groupOf[entry] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  for (let entry = 0; entry < groupOf.length; entry++) move(entry, starts[groupOf[entry] + 1]++);
  return starts.subarray(0, groups + 1);
}
