/** Runs in one solve, after sweeps and repeats have been expanded. */
export const MAX_RUNS = 10_000;

/** Brackets within brackets in a problem file. */
export const MAX_NESTING = 100;
