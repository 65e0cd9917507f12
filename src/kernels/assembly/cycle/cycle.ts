import { copy, Vector } from '../linalg/vector';
import { ConvexSet } from '../set';
import { Parts, Term, TermKind, Update } from './model';
import { proxComponent } from './prox';
import { projectOnto } from './prox/projection';
import { canSweep, sweep } from './sweeps';
import { addSubgradient, entriesOf } from './terms';
import { Workspace } from './workspace';

/** Takes the sub-steps from `from` up to `to`. Stops before one on an oracle, and returns where it stopped. */
export function walk(space: Workspace, x: Vector, from: i32, to: i32): i32 {
  let at = from;
  while (at < to) {
    const term = space.termOf(space.component(at));
    if (term.kind === TermKind.Oracle) break;
    const end = endOfRun(space, term, at, to);
    if (canSweep(space, term)) sweep(space, term, x, at, end);
    else for (; at < end; at++) subStep(space, term, x, at);
    at = end;
  }
  return at;
}

/** Where the sub-steps on this term end. */
function endOfRun(space: Workspace, term: Term, from: i32, to: i32): i32 {
  if (!space.order) return min(term.end, to);
  let end = from + 1;
  while (end < to && space.order![end] >= term.first && space.order![end] < term.end) end++;
  return end;
}

function subStep(space: Workspace, term: Term, x: Vector, at: i32): void {
  const component = space.component(at) - term.first;
  const step = space.stepAt(at);
  const set = space.set;
  if (set.separable && !term.wholePenalty) space.focusOnRows(term, component);
  else space.focusOnAll();

  switch (space.update) {
    case Update.Subgradient:
      descend(space, term, component, Parts.All, x, step, set);
      break;
    case Update.Proximal:
      proxComponent(space, term, component, Parts.All, x, step, set);
      break;
    case Update.SubgradientFirst:
      descend(space, term, component, Parts.Subgradient, x, step, space.space);
      proxComponent(space, term, component, Parts.Proximal, x, step, set);
      break;
    default:
      proxComponent(
        space,
        term,
        component,
        Parts.Proximal,
        x,
        step,
        space.update === Update.ProjectBoth ? set : space.space,
      );
      descend(space, term, component, Parts.Subgradient, x, step, set);
  }
  if (space.path) copy(space.path!.from(at * space.variables), x, space.variables);
  space.spend(space.size + entriesOf(term, component));
}

/** x ← P(x − step·g) */
function descend(
  space: Workspace,
  term: Term,
  component: i32,
  parts: Parts,
  x: Vector,
  step: f64,
  set: ConvexSet,
): void {
  const g = space.gradient;
  addSubgradient(term, component, parts, x, g, space.epsilon);
  const support = space.support;
  for (let i = 0, size = space.size; i < size; i++) {
    const j = support ? support[i] : i;
    x[j] -= step * g[j];
    g[j] = 0;
  }
  projectOnto(space, set, x);
}
