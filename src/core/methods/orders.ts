import type { Scratch } from '../../kernels/scratch';
import type { Order } from '../plan';
import { Random } from '../seeded';

const WORD = 2 ** 32;
/** Rounds that carry the cycle's number into every bit of the state. */
const WARM_UP = 15;

/**
 * The order of the components in each cycle. It depends on the seed and the cycle's number alone, so a continued run
 * needs no state. The seed gives the key; the draws are sfc32, which can be keyed anew without allocating.
 */
export class Orders {
  private readonly indices: Uint32Array | null;
  private readonly key: Int32Array;
  private readonly state = new Int32Array(4);

  constructor(
    private readonly order: Order,
    seed: number,
    components: number,
    scratch: Scratch,
  ) {
    this.indices = order === 'cyclic' ? null : scratch.u32(components);
    const random = new Random(seed);
    this.key = this.state.map(() => random.integer(0, WORD - 1));
  }

  /** Null for the cyclic order. Valid until the next call. */
  of(cycle: number): Uint32Array | null {
    const { indices } = this;
    if (!indices) return null;
    this.startCycle(cycle);
    if (this.order === 'random') {
      for (let i = 0; i < indices.length; i++) indices[i] = this.below(indices.length);
    } else {
      // Fisher-Yates, inside out.
      for (let i = 0; i < indices.length; i++) {
        const j = this.below(i + 1);
        indices[i] = indices[j];
        indices[j] = i;
      }
    }
    return indices;
  }

  private startCycle(cycle: number): void {
    const { state, key } = this;
    state[0] = key[0] ^ cycle;
    state[1] = key[1] ^ (cycle / WORD);
    state[2] = key[2];
    state[3] = key[3];
    for (let round = 0; round < WARM_UP; round++) this.word();
  }

  /** From 53 bits: with 32, some of ten million components would be drawn 0.2% more often than others. */
  private below(count: number): number {
    return Math.floor((this.word() * 2 ** 21 + (this.word() >>> 11)) * 2 ** -53 * count);
  }

  private word(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const output = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + output;
    return output >>> 0;
  }
}
