// Single operations, for the host.
import { Vector } from '../linalg/vector';
import { Parts, Term } from './model';
import { proxComponent } from './prox';
import { projectOnce, projectOnto } from './prox/projection';
import { proxOf } from './prox/state';
import { Workspace } from './workspace';

export function project(space: Workspace, x: Vector): void {
  space.focusOnAll();
  projectOnto(space, space.set, x);
}

/** Projects onto a set with no closed form. Writes the multiplier of each row of its limits, then of each coupling. */
export function projectWithMultipliers(space: Workspace, x: Vector, out: Vector): void {
  space.focusOnAll();
  projectOnce(space, space.set, x);
  const prox = proxOf(space);
  let count = 0;
  for (; count < prox.count; count++) out[count] = prox.atom(count).dual;
  for (let coupling = space.set.couplings; coupling; coupling = coupling!.next) out[count++] = coupling.multiplier;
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

/** What could not be solved since the last call: a `Failure`. */
export function takeFailure(space: Workspace): i32 {
  const failure = space.failure;
  space.failure = 0;
  return failure;
}

/** The value at the cycle's origin of the terms that were swept. */
export function originValue(space: Workspace): f64 {
  return space.originValue;
}
