// From a problem's `constraint` to a set that is known not to be empty.
import { createSet, type ConvexSet } from '../core/sets/set';
import { LoadContext, type Loading } from './context';
import { refuse } from './errors';
import type { ConstraintSpec } from './schema/constraints';
import { setNamed } from './sets';
import type { Layout } from './terms/context';
import { describeVariables, vectorMaker } from './vectors';

/** The multipliers of a dual are nonnegative, and its repairs know of bounds and a total only. */
function forMultipliers(set: ConvexSet, { arena }: Loading): ConvexSet {
  if (set.kind === 'simplex') return set;
  if (set.kind !== 'free' && set.kind !== 'box') {
    refuse(['constraint', 'type'], 'The multipliers of a dual are nonnegative. Only a box or a simplex can be added.');
  }
  const j = set.upper.findIndex((bound) => bound < 0);
  if (j >= 0) {
    const bounds = `variable ${j + 1} must be at least 0 and at most ${set.upper[j]}`;
    refuse(['constraint'], `The box is empty: ${bounds}. The multipliers of a dual are nonnegative.`);
  }
  return { ...set, kind: 'box', lower: arena.copy(set.lower.map((bound) => Math.max(bound, 0))) };
}

export async function buildSet(
  spec: ConstraintSpec | undefined,
  isDual: boolean,
  { variables, intercept }: Layout,
  loading: Loading,
): Promise<ConvexSet> {
  const context = new LoadContext(loading, ['constraint']);
  const create = (parts?: Partial<ConvexSet>): ConvexSet => createSet(loading.arena, variables, parts);
  const vector = vectorMaker(variables, describeVariables(variables, intercept), context);
  const set = spec ? await setNamed(spec.type).build(spec, { variables, vector, context, create }) : create();
  return isDual ? forMultipliers(set, loading) : set;
}
