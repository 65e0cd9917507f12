import { xoroshiro128plus } from 'pure-rand';

/** Seeded draws, for the data generators and the integer search. */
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
