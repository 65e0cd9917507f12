import { rounded, type LevelRule } from './rule';
import { firstDelta } from './scales';

type State = { level: number; best: number; reference: number; delta: number; sigma: number };

/** The level is δ below a reference value. δ is halved after a path of length B without descent (Algorithm 3.2). */
export const path: LevelRule<'path', State> = {
  settle(given, scales) {
    const { gamma = 1 } = given;
    const delta0 = given.delta0 ?? rounded(firstDelta(scales(), gamma));
    // The first level gets three good steps, and each later one twice as many of half the length.
    const pathBound = given.pathBound ?? rounded(3 * scales().step * scales().norm);
    return { ...given, delta0, pathBound, gamma };
  },
  start: ({ delta0 }, value) => ({ level: value - delta0, best: value, reference: value, delta: delta0, sigma: 0 }),
  advance({ pathBound }, state, value, travelled) {
    state.sigma += travelled;
    state.best = Math.min(state.best, value);
    const descended = value <= state.reference - state.delta / 2;
    if (!descended && state.sigma <= pathBound) return;
    if (!descended) state.delta /= 2;
    state.reference = state.best;
    state.sigma = 0;
    state.level = state.reference - state.delta;
  },
};
