import { xoroshiro128plus } from 'pure-rand';
import { loadKernel, type SolverKernel } from '../kernels/load';
import { Scratch } from '../kernels/scratch';

/** The one source of chance: seeded draws, and the key of each `Shuffler`. */
export class Random {
  private readonly bits;
  private spare: number | undefined;

  constructor(seed: number) {
    this.bits = xoroshiro128plus(seed);
    // The first outputs of neighbouring seeds are alike.
    for (let skip = 0; skip < 32; skip++) this.bits.unsafeNext();
  }

  uniform(low = 0, high = 1): number {
    return low + (high - low) * (((this.bits.unsafeNext() >>> 0) + 0.5) / 2 ** 32);
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return Math.floor(this.uniform(low, high + 1));
  }

  /** Marsaglia's polar method, which gives two values at a time. */
  normal(): number {
    const { spare } = this;
    this.spare = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const u = this.uniform(-1, 1);
      const v = this.uniform(-1, 1);
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spare = v * factor;
      return u * factor;
    }
  }

  /** `count` rising indices below `size`, one from each of as many equal stretches. */
  spread(count: number, size: number): number[] {
    const edge = (stretch: number): number => Math.floor((stretch * size) / count);
    return Array.from({ length: count }, (_, stretch) => this.integer(edge(stretch), edge(stretch + 1) - 1));
  }
}

/**
 * Orders of many items, drawn in the kernels. Its draws can be restarted at any of 2⁵³ places without allocating, so the
 * order of a cycle depends on the seed and the cycle's number alone.
 */
export class Shuffler {
  private readonly kernel: SolverKernel;
  private readonly key: number[];
  private readonly state: Int32Array;

  constructor(seed: number, scratch: Scratch) {
    const random = new Random(seed);
    this.kernel = loadKernel('solver', scratch.arena);
    this.state = scratch.i32(4);
    this.key = Array.from(this.state, () => random.integer(0, 2 ** 32 - 1));
    this.restart(0);
  }

  restart(place: number): void {
    const { state, key } = this;
    state.set(key);
    state[0] ^= place;
    state[1] ^= place / 2 ** 32;
    this.kernel.warmUp(state.byteOffset);
  }

  /** Fills `out` with indices into itself. */
  drawWithReplacement(out: Uint32Array): void {
    this.kernel.drawWithReplacement(this.state.byteOffset, out.byteOffset, out.length);
  }

  /** In place. Stretches of `run` entries stay together. */
  shuffle(order: Uint32Array, run = 1): void {
    this.kernel.shuffle(this.state.byteOffset, order.byteOffset, order.length, run);
  }
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** At most `most` rising indices below `count`: one from each equal stretch, at a place that follows no period. */
export function evenSample(count: number, most: number): Uint32Array {
  const sample = new Uint32Array(Math.min(count, most));
  const edge = (stretch: number): number => Math.floor((stretch * count) / sample.length);
  for (let at = 0; at < sample.length; at++) sample[at] = edge(at) + ((at * GOLDEN) % 1) * (edge(at + 1) - edge(at));
  return sample;
}
