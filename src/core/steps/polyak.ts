import type { LevelRule } from './rule';

/** The level is f* (3-25). */
export const polyak: LevelRule<'polyak', { level: number }> = {
  settle: (given) => ({ ...given, gamma: given.gamma ?? 1 }),
  start(_settings, _value, optimum) {
    if (optimum !== undefined) return { level: optimum };
    throw new Error(
      'The polyak rule needs the optimal value. Give "optimum": { "value": … }, add an "auto" run that proves it, ' +
        'or use the "path" rule, which estimates it.',
    );
  },
  advance() {},
};
