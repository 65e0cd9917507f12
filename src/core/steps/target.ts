import { rounded, type LevelRule } from './rule';
import { firstDelta } from './scales';

/** The level is δₖ below the best value. δ grows when the level is met and shrinks when not (3-29 to 3-31). */
export const target: LevelRule<'target', { level: number; best: number; delta: number }> = {
  settle(given, scales) {
    const { gamma = 1, beta = 0.99, rho = 1.5 } = given;
    const delta0 = given.delta0 ?? Math.max(rounded(firstDelta(scales(), gamma)), given.deltaMin ?? 0);
    const deltaMin = given.deltaMin ?? Math.min(delta0, rounded(1e-6 * scales().drop));
    return { ...given, delta0, deltaMin, beta, rho, gamma };
  },
  start: ({ delta0 }, value) => ({ level: value - delta0, best: value, delta: delta0 }),
  advance({ deltaMin, beta, rho }, state, value) {
    state.delta = value <= state.level ? rho * state.delta : Math.max(beta * state.delta, deltaMin);
    state.best = Math.min(state.best, value);
    state.level = state.best - state.delta;
  },
};
