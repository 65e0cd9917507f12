// The kernels behind core/engine. core/engine/kernel.ts declares these exports.
import { Parts, Term } from './model';
import { proxComponent } from './prox';
import { projectOnto } from './sets';
import { Vector } from './vector';
import { Workspace } from './workspace';

export { addBounds } from './bounds';
export { walk } from './cycle';
export * from './describe';
export { addNorms, addParts, componentNorm, sumPart, sumPenalties } from './pass';
export { canSweep } from './sweeps';
export { evaluateComponent } from './terms';

export function project(space: Workspace, x: Vector): void {
  space.focusOnAll();
  projectOnto(space, space.set, x);
}

export function prox(
  space: Workspace,
  term: Term,
  component: i32,
  parts: Parts,
  x: Vector,
  step: f64,
  constrained: bool,
): void {
  space.focusOnAll();
  proxComponent(space, term, component, parts, x, step, constrained ? space.set : space.space);
}

/** Whether a prox of this cycle could not be solved. */
export function proxFailed(space: Workspace): bool {
  return space.prox.failed;
}

/** The value at the cycle's origin of the terms that were swept. */
export function originValue(space: Workspace): f64 {
  return space.originValue;
}
