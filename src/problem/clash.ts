// Finds the constraints that no point meets together.
import { Unprojectable } from '../core/engine';
import { createEngine } from '../core/engine/create';
import { intersect, type PlacedSet } from '../core/sets/intersection';
import type { ConvexSet } from '../core/sets/set';
import { slacksAt } from '../core/sets/slacks';
import { largestMagnitude } from '../core/vectors';
import type { Arena } from '../kernels/arena';
import { Scratch } from '../kernels/scratch';

/** What `auto` promises of its answer, relative to the numbers in each constraint. */
const FEASIBLE = 1e-9;
/** A projection spreads the rounding of its largest entry over the others, which therefore count as this share of it. */
const SPREAD = 1e-5;

/** Whether the projection of 0 onto the set is found, and lies in it. */
export function hasPoint(set: ConvexSet, arena: Arena): boolean {
  if (set.lower.some((bound, j) => bound > set.upper[j])) return false;
  if (set.kind !== 'intersection') return true;
  const variables = set.lower.length;
  const start = arena.f64(variables);
  const engine = createEngine(
    { variables, variableNames: [], sense: 'min', terms: [], set, start, optimum: {} },
    arena,
  );
  try {
    engine.project(start);
    return slacksAt(set, start, SPREAD * largestMagnitude(start)).every(({ relative }) => relative >= -FEASIBLE);
  } catch (error) {
    if (error instanceof Unprojectable) return false;
    throw error;
  } finally {
    engine.dispose();
    arena.free(start);
  }
}

/** Of sets with no common point, some that have none although any fewer do: Chinneck's deletion filter. */
export function findClash<Part extends PlacedSet>(parts: Part[], variables: number, arena: Arena): Part[] {
  let clash = parts;
  for (const part of parts.toReversed()) {
    const rest = clash.filter((other) => other !== part);
    const scratch = new Scratch(arena);
    if (!hasPoint(intersect(scratch, variables, rest), arena)) clash = rest;
    scratch.release();
  }
  return clash;
}
