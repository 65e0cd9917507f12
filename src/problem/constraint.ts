// From a problem's `constraint` to a set that is known not to be empty.
import { intersect, type PlacedSet } from '../core/sets/intersection';
import { createSet, isSeparable, type ConvexSet } from '../core/sets/set';
import { slacksAt } from '../core/sets/slacks';
import { largestMagnitude } from '../core/vectors';
import { findClash, hasPoint } from './clash';
import { LoadContext, type Loading } from './context';
import { formatPath, refuse, type Issue, type KeyPath } from './errors';
import { listed, type ConstraintSpec } from './schema/constraints';
import { setNamed } from './sets';
import type { Layout } from './terms/context';
import { describeVariables, vectorMaker } from './vectors';

export interface Constraint extends PlacedSet {
  spec: ConstraintSpec;
  path: KeyPath;
}

/** A solution to the default gap lies about this near to the constraints that hold it. */
const ACTIVE = 1e-6;

function variablesOn({ on }: ConstraintSpec, layout: Layout, context: LoadContext): number[] | null {
  if (Array.isArray(on)) return layout.finder.findAll(on, ['on'], context);
  return on && layout.intercept ? Array.from({ length: layout.variables - 1 }, (_, j) => j) : null;
}

async function build(spec: ConstraintSpec, path: KeyPath, layout: Layout, loading: Loading): Promise<Constraint> {
  const context = new LoadContext(loading, path);
  const on = variablesOn(spec, layout, context);
  if (on?.length === 0) context.refuse(['on'], 'This covers no variable. Name one, or remove the constraint.');
  const names = on ? on.map((j) => layout.finder.names[j]) : layout.finder.names;
  const variables = names.length;
  const expected = on ? `"on" covers ${variables} variables` : describeVariables(variables, layout.intercept);
  const create = (parts?: Partial<ConvexSet>): ConvexSet => createSet(loading.arena, variables, parts);
  const vector = vectorMaker(variables, expected, context);
  return {
    spec,
    path,
    on,
    set: await setNamed(spec.type).build(spec, { variables, names, expected, vector, context, create }),
  };
}

function refuseClash(constraints: Constraint[], { variables }: Layout, { arena }: Loading): never {
  const clash = findClash(constraints, variables, arena);
  const names = clash.map(({ path, spec }) => `${formatPath(path)} ("${spec.type}")`);
  const message =
    clash.length === 1
      ? `no point meets all the rows of ${names[0]}. Loosen or remove some of them.`
      : `no point meets ${names.slice(0, -1).join(', ')} and ${names.at(-1)} together. Loosen or remove one of them.`;
  return refuse(clash[clash.length - 1].path, `The set is empty: ${message}`);
}

/** The multipliers of a dual are nonnegative, and its repairs know of bounds and a total only. */
function forMultipliers(set: ConvexSet, constraints: Constraint[], { arena }: Loading): ConvexSet {
  if (set.kind === 'simplex') return set;
  const joining = constraints.findLast((constraint) => !isSeparable(constraint.set));
  if (joining) {
    const message = 'The multipliers of a dual are nonnegative. Only a box or a simplex can be added';
    refuse([...joining.path, 'type'], `${message}, and a simplex only alone and on all of them.`);
  }
  const j = set.upper.findIndex((bound) => bound < 0);
  if (j >= 0) {
    const bounds = `variable ${j + 1} must be at least 0 and at most ${set.upper[j]}`;
    refuse(['constraint'], `The box is empty: ${bounds}. The multipliers of a dual are nonnegative.`);
  }
  return { ...set, kind: 'box', lower: arena.copy(set.lower.map((bound) => Math.max(bound, 0))) };
}

export async function buildSet(
  given: ConstraintSpec | ConstraintSpec[] | undefined,
  isDual: boolean,
  layout: Layout,
  loading: Loading,
): Promise<{ set: ConvexSet; constraints: Constraint[] }> {
  const constraints: Constraint[] = [];
  for (const [index, spec] of listed(given).entries()) {
    constraints.push(await build(spec, Array.isArray(given) ? ['constraint', index] : ['constraint'], layout, loading));
  }
  const set = intersect(loading.arena, layout.variables, constraints);
  if (!hasPoint(set, loading.arena)) refuseClash(constraints, layout, loading);
  return { set: isDual ? forMultipliers(set, constraints, loading) : set, constraints };
}

/** A warning for each constraint that holds the intercept at a solution, unless `on` shows that to be meant. */
export function heldIntercept(constraints: Constraint[], solution: number[]): Issue[] {
  const [x, intercept] = [Float64Array.from(solution), solution.length - 1];
  const holds = ({ spec, set }: Constraint): boolean =>
    spec.on === undefined &&
    slacksAt(set, x, ACTIVE * largestMagnitude(x)).some(
      ({ relative, involves }) => relative <= ACTIVE && involves(intercept),
    );
  return constraints.filter(holds).map(({ path, spec }) => ({
    severity: 'warning',
    path,
    message:
      `The "${spec.type}" ${formatPath(path)} also holds the intercept, which ends at ${Number(x[intercept].toPrecision(4))}. ` +
      'To leave the intercept free, add "on": "coefficients" to the constraint.',
  }));
}
