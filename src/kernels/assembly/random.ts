// Orders of components, drawn by Doty-Humphrey's sfc32 from a state of four words. core/random.ts keys it.
import { Indices } from './linalg/vector';

/** Rounds that carry the key into every bit of the state. */
const WARM_UP = 15;

function word(state: Indices): u32 {
  const b = state[1];
  const c = state[2];
  const output = state[0] + b + state[3];
  state[0] = b ^ (b >>> 9);
  state[1] = c + (c << 3);
  state[2] = rotl(c, 21) + output;
  state[3] += 1;
  return output;
}

/** From 53 bits: with 32, some of ten million components would be drawn 0.2% more often than others. */
function below(state: Indices, count: i32): i32 {
  const high = <i64>word(state);
  const bits = (high << 21) + <i64>(word(state) >>> 11);
  return <i32>(<f64>bits * (f64.EPSILON / 2) * <f64>count);
}

export function warmUp(state: Indices): void {
  for (let round = 0; round < WARM_UP; round++) word(state);
}

export function drawWithReplacement(state: Indices, out: Indices, count: i32): void {
  for (let i = 0; i < count; i++) out[i] = below(state, count);
}

/** Fisher and Yates's shuffle of whole runs of entries. What is left after the last whole run stays in place. */
export function shuffle(state: Indices, order: Indices, count: i32, run: i32): void {
  for (let at = 0; at < count / run; at++) {
    const one = order.from(at * run);
    const other = order.from(below(state, at + 1) * run);
    for (let k = 0; k < run; k++) {
      const entry = one[k];
      one[k] = other[k];
      other[k] = entry;
    }
  }
}
