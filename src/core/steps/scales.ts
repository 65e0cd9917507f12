import type { Workspace } from '../method';
import { distanceBetween, normOf, stepAlong } from '../methods/vectors';

/** Sizes in the problem's own units, from which the rules take their defaults. Each is measured when first read. */
export interface Scales {
  /** A sound first step. */
  readonly step: number;
  /** A decrease of f that is known to be within reach. */
  readonly drop: number;
  /** The distance of a level below f at which a dynamic rule takes about that first step. */
  readonly delta: number;
  /** The path, as Algorithm 3.2 counts it, that such a level deserves before it is given up. */
  readonly pathLength: number;
}

export function measureScales(workspace: Workspace, x: Float64Array, norm: () => number): Scales {
  let cached: Scales | undefined;
  const get = (): Scales => (cached ??= measure());
  function measure(): Scales {
    const { engine, scratch } = workspace;
    const g = scratch.f64(x.length);
    const to = scratch.f64(x.length);
    const value = engine.subgradient(x, g);
    const drop = Math.abs(value) || 1;
    const step = drop / (normOf(g) || 1) ** 2;
    stepAlong(to, x, step, g);
    return { step, drop, delta: step * norm() ** 2, pathLength: 10 * distanceBetween(to, x) };
  }
  return {
    get step() {
      return get().step;
    },
    get drop() {
      return get().drop;
    },
    get delta() {
      return get().delta;
    },
    get pathLength() {
      return get().pathLength;
    },
  };
}
