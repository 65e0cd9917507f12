import { Lanes, Vector } from '../../linalg/vector';
import { ConvexSet } from '../../set';
import { ClosedForm } from '../../sets/table.generated';
import { Workspace } from '../workspace';

/** Projects x in place. Only a separable set may be met with a narrowed support. */
export function projectInClosedForm(space: Workspace, set: ConvexSet, x: Vector): void {
  const support = space.support;
  if (!support) ClosedForm.project(set.shape, set, x, space.variables, space.pairs);
  for (let i = 0; support && set.lower && i < space.size; i++) {
    const j = support[i];
    x[j] = Lanes.clamp(x[j], set.lower![j], set.upper[j]);
  }
  if (set.limits) space.count(set.limits!.matrix.rows * space.variables);
}
