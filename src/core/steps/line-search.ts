/** A gain below this share of the decrease so far does not count, so that a flat stretch ends the search. */
const LEAST_GAIN = 1e-3;
const MAX_MOVES = 40;

/**
 * The t between `least` and `most` that minimises a convex φ, to a factor of 2, and φ(0) − φ(t). Undefined where no t
 * is found with φ(t) < φ(0).
 */
export function searchLine(
  phi: (t: number) => number,
  atZero: number,
  { guess, least, most }: { guess: number; least: number; most: number },
): { t: number; drop: number } | undefined {
  let t = guess;
  let best = phi(t);
  while (!(best < atZero)) {
    if (!((t /= 4) > least)) return undefined;
    best = phi(t);
  }
  for (const factor of [2, 1 / 2]) {
    const from = t;
    for (let moves = 0; moves < MAX_MOVES && t * factor > least && t * factor <= most; moves++) {
      const value = phi(t * factor);
      if (!(value < best - LEAST_GAIN * (atZero - best))) break;
      best = value;
      t *= factor;
    }
    if (t !== from) break;
  }
  return { t, drop: atZero - best };
}
