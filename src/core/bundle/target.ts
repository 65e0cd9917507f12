import { Interrupted } from '../engine';
import type { Workspace } from '../method';
import type { Bounds } from '../sets/set';

/** A function on a set, as the cutting-plane methods see it. The arrays that they pass lie in the arena. */
export interface Target {
  /** Returns f(u), which may be +∞, and sets g to a subgradient. */
  evaluate(u: Float64Array, g: Float64Array): number;
  project: ((u: Float64Array) => void) | null;
  /** As `Oracle.wall`. */
  wall?(u: Float64Array, normal: Float64Array): number;
  /** Bounds that hold on the set. They make better cuts than projections do. */
  bounds?: Bounds;
  /** Called often during a long subproblem, which it may end by throwing. */
  poll?(): void;
}

/** A problem's whole objective on its set. */
export function targetOf({ problem, engine, interrupted }: Workspace): Target {
  const { set, terms } = problem;
  const walled = terms.flatMap((term) =>
    term.kind === 'oracle' && term.oracle.wall && term.weight > 0 ? [term.oracle] : [],
  );
  return {
    evaluate: (u, g) => engine.subgradient(u, g),
    project: set.kind === 'free' ? null : (u) => engine.project(u),
    bounds: set.kind === 'free' ? undefined : set,
    wall(u, normal) {
      for (const oracle of walled) {
        const depth = oracle.wall!(0, oracle.components, u, normal);
        if (depth >= 0) return depth;
      }
      return -1;
    },
    poll() {
      if (interrupted()) throw new Interrupted();
    },
  };
}
