import type { CuttingPlaneModel } from './model';
import type { Target } from './target';
import { absoluteDot, combine, dot, norm, rescale } from '../vectors';

const SHORT_OF_WALL = 0.9;
const MOST_REFLECTIONS = 8;

/** f(u), with a subgradient in g; or +∞ where there is none, as on the edge of the domain of a square root. */
export function evaluateInside(target: Target, u: Float64Array, g: Float64Array): number {
  if (target.wall && target.wall(u, g) >= 0) return Infinity;
  const value = target.evaluate(u, g);
  return value < Infinity && norm(g) < Infinity ? value : Infinity;
}

/** Moves u to a point of the set where f is finite, and returns as `evaluateInside`. Uses up the model. */
export function enterDomain(target: Target, model: CuttingPlaneModel, u: Float64Array, g: Float64Array): number {
  model.reset(target, u, 0);
  const value = leaveWalls(target, model, u, g);
  return value < Infinity ? value : probe(target, model.centre, u, g);
}

/** Minimises the greatest distance beyond any wall met so far, which leads away from all of them. */
function leaveWalls(target: Target, model: CuttingPlaneModel, u: Float64Array, g: Float64Array): number {
  let reach = 1;
  for (let round = 0; target.wall && round < 100 + 4 * u.length; round++) {
    const depth = target.wall(u, g);
    const length = norm(g);
    if (!(depth >= 0 && length > 0 && length < Infinity)) break;
    rescale(g, 1 / length);
    reach = Math.max(reach, -2 * model.add('piece', u, depth / length, g).error);
    for (let tries = 0; model.solve(reach, 0.1) >= 0; tries++) {
      if (tries === 12) return Infinity;
      reach *= 10;
    }
    u.set(model.trial);
  }
  return evaluateInside(target, u, g);
}

/** With nothing known of the domain, tries both ways along the diagonal and along each axis, near and far. */
function probe(target: Target, start: Float64Array, u: Float64Array, g: Float64Array): number {
  const axes = Math.min(u.length, 20);
  for (const size of [1, 0.1, 10, 1e-3, 1e3, 1e-6, 1e6]) {
    for (let way = -2; way < 2 * axes; way++) {
      const move = way % 2 === 0 ? size : -size;
      for (let j = 0; j < u.length; j++) u[j] = start[j] + (way < 0 || way >> 1 === j ? move : 0);
      target.project?.(u);
      const value = evaluateInside(target, u, g);
      if (value < Infinity) return value;
    }
  }
  u.set(start);
  return Infinity;
}

/** Where the model's trial point was evaluated. */
export interface Landing {
  value: number;
  /** Of the way from the inside point to the trial point. */
  share: number;
  /** At the trial point itself. */
  exact: boolean;
  /** It had to back off from +∞, and the model has no wall to show for it. */
  blind: boolean;
}

/** Evaluates at the model's trial point, or as near to it as the domain allows, and leaves that point in u. */
export function approach(
  target: Target,
  model: CuttingPlaneModel,
  inside: Float64Array,
  u: Float64Array,
  g: Float64Array,
): Landing {
  // Next to a wall f may be so steep that a cut says nothing.
  let share = model.cuts.some(({ kind, active }) => kind === 'wall' && active) ? SHORT_OF_WALL : 1;
  const known = model.cuts.length;
  for (let tries = 0; ; tries++) {
    u.set(model.trial);
    if (share < 1) for (let j = 0; j < u.length; j++) u[j] = inside[j] + (share && share * (u[j] - inside[j]));
    let value = evaluateInside(target, u, g);
    if (value === Infinity && tries === 0) value = reflect(target, model, u, g);
    const walled = model.cuts.length > known;
    if (value < Infinity || share === 0)
      return { value, share, exact: share === 1 && !walled, blind: tries > 0 && !walled };
    if (walled && share === 1) share = SHORT_OF_WALL;
    else share = tries < 40 ? share / 2 ** (1 + (tries >> 2)) : 0;
  }
}

/** Adds the walls that u lies beyond to the model, and mirrors u in them: backing off cannot follow a wall. */
function reflect(target: Target, model: CuttingPlaneModel, u: Float64Array, g: Float64Array): number {
  for (let round = 0; target.wall && round < MOST_REFLECTIONS; round++) {
    const depth = target.wall(u, g);
    if (depth < 0) return round === 0 ? Infinity : evaluateInside(target, u, g);
    const squared = dot(g, g);
    if (!(squared > 0 && squared + depth < Infinity)) break;
    model.add('wall', u, depth, g);
    const rounding = 4 * Number.EPSILON * absoluteDot(g, u);
    if (depth === 0) break;
    combine(u, u, -(2 * depth + rounding) / squared, g);
    target.project?.(u);
  }
  return Infinity;
}
