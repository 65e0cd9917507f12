import { Vector } from '../../linalg/vector';
import { ConvexSet } from '../../set';
import { Parts, Term, TermKind } from '../model';
import { Row } from '../terms/rows';
import { Workspace } from '../workspace';
import { addChoices, addRows } from './atoms';
import { solveAtoms } from './dual';
import { proxPoints } from './points';
import { isOutOfReach, projectOnto } from './projection';
import { proxSeparable } from './separable';
import { proxOf } from './state';

/** x ← argmin over the set of f(u) + ‖u − x‖²/(2·step), where f is some parts of a component. */
export function proxComponent(
  space: Workspace,
  term: Term,
  component: i32,
  parts: Parts,
  x: Vector,
  step: f64,
  set: ConvexSet,
): void {
  const penalty = term.penalty(parts);
  const hasRows = term.hasRows(parts) && term.weight > 0;
  if (step === 0 || !(penalty || hasRows) || isOutOfReach(set, x, space.variables)) return projectOnto(space, set, x);

  const prox = proxOf(space);
  prox.term = term;
  prox.penalty = penalty;
  prox.set = set.free ? space.space : set;
  prox.step = step;
  prox.count = 0;
  if (!hasRows && set.separable) return proxSeparable(prox, penalty, x, set.lower, set.upper);

  const first = hasRows ? term.firstRow(component) : 0;
  const end = hasRows ? term.firstRow(component + 1) : 0;
  if (!hasRows) solveAtoms(prox, x);
  else if (term.kind === TermKind.Distance) proxPoints(prox, first, end, x);
  else if (term.kind === TermKind.Choices) {
    addChoices(prox, component, x);
    solveAtoms(prox, x);
  } else if (end - first === 1 && !penalty && set.free) {
    const slope = Row.proxSlope(term, first, term.matrix.dot(first, x), step * term.matrix.squaredNorm(first));
    term.matrix.addTo(x, -step * slope, first);
  } else {
    addRows(prox, first, end);
    solveAtoms(prox, x);
  }
  // A multiplier meets its constraint only to the rounding of the point that it was found from.
  if ((penalty || !set.hasClosedForm) && !set.separable) projectOnto(space, set, x);
}
