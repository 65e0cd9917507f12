import { ConvexSet, SetKind } from '../model';
import { Lanes, Vector } from '../vector';
import { Workspace } from '../workspace';
import { projectOntoBall } from './ball';
import { projectOntoBox } from './box';
import { projectOntoAffine, projectOntoHalfspace } from './flat';
import { projectOntoL1Ball, projectOntoSimplex } from './simplex';

/** Projects x in place. Only a separable set may be met with a narrowed support. */
export function projectOnto(space: Workspace, set: ConvexSet, x: Vector): void {
  const n = space.variables;
  switch (set.kind) {
    case SetKind.Box:
      if (!space.support) return projectOntoBox(set, x, n);
      for (let i = 0; i < space.size; i++) {
        const j = space.support![i];
        x[j] = Lanes.clamp(x[j], set.lower![j], set.upper[j]);
      }
      return;
    case SetKind.Ball:
      return projectOntoBall(set, x, n);
    case SetKind.L1Ball:
      return projectOntoL1Ball(set, x, n, space.pairs);
    case SetKind.Simplex:
      return projectOntoSimplex(set, x, n);
    case SetKind.Halfspace:
      return projectOntoHalfspace(set, x, n);
    case SetKind.Affine:
      projectOntoAffine(set, x, n);
      space.count(set.basis.rows * n);
  }
}
