import { ConvexSet } from '../model';
import { distance, Vector } from '../vector';

export function projectOntoBall(set: ConvexSet, x: Vector, n: i32): void {
  const center = set.vector;
  const length = distance(x, center, n);
  if (length <= set.level) return;
  const shrink = set.level / length;
  for (let j = 0; j < n; j++) x[j] = center[j] + shrink * (x[j] - center[j]);
}
