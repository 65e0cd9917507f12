import type { Scratch } from '../../kernels/scratch';
import { Shuffler } from '../random';
import type { Order } from '../settings';

/** The order of the components in each cycle. A continued run needs no state for it. */
export class Orders {
  private readonly indices: Uint32Array | null;
  private readonly shuffler: Shuffler;

  constructor(
    private readonly order: Order,
    seed: number,
    components: number,
    scratch: Scratch,
  ) {
    this.indices = order === 'cyclic' ? null : scratch.u32(components);
    this.shuffler = new Shuffler(seed, scratch);
  }

  /** Null for the cyclic order. Valid until the next call. */
  of(cycle: number): Uint32Array | null {
    const { indices, shuffler } = this;
    if (!indices) return null;
    shuffler.restart(cycle);
    if (this.order === 'random') shuffler.drawWithReplacement(indices);
    else {
      for (let i = 0; i < indices.length; i++) indices[i] = i;
      shuffler.shuffle(indices);
    }
    return indices;
  }
}
