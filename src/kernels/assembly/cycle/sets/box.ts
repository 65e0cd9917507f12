import { ConvexSet } from '../model';
import { Lanes, Vector } from '../vector';

export function projectOntoBox(set: ConvexSet, x: Vector, n: i32): void {
  const lower = set.lower!;
  const upper = set.upper;
  const bytes = (<usize>(n & ~1)) << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    const pair = v128.load(x.address + at);
    v128.store(x.address + at, Lanes.clampPair(pair, v128.load(lower.address + at), v128.load(upper.address + at)));
  }
  if (n & 1) x[n - 1] = Lanes.clamp(x[n - 1], lower[n - 1], upper[n - 1]);
}
