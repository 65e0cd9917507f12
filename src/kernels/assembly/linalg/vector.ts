// Views of the shared memory. A reference to an unmanaged class is just its address, which is unsigned.

export const EPS: f64 = f64.EPSILON;

@unmanaged
export class Vector {
  [key: number]: f64;

  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  @inline add(index: i32, value: f64): void {
    this[index] = this[index] + value;
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline from(index: i32): Vector {
    return changetype<Vector>(this.address + ((<usize>index) << 3));
  }
}

@unmanaged
export class Indices {
  [key: number]: i32;

  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  @inline from(index: i32): Indices {
    return changetype<Indices>(changetype<usize>(this) + ((<usize>index) << 2));
  }
}

/** Branch-free pieces, for data whose signs cannot be predicted. */
export class Lanes {
  @inline static sum(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  /** sum + a·b */
  @inline static addProduct(sum: v128, a: v128, b: v128): v128 {
    return f64x2.add(sum, f64x2.mul(a, b));
  }

  /** NaN stays NaN. */
  @inline static clampPair(value: v128, lower: v128, upper: v128): v128 {
    return f64x2.pmin(f64x2.pmax(value, lower), upper);
  }

  @inline static clamp(value: f64, lower: f64, upper: f64): f64 {
    return f64x2.extract_lane(Lanes.clampPair(f64x2.splat(value), f64x2.splat(lower), f64x2.splat(upper)), 0);
  }

  /** 0 where `value` is 0. */
  @inline static bySign(value: f64, ifNegative: f64, ifPositive: f64): f64 {
    const pair = f64x2.splat(value);
    const below = v128.and(f64x2.lt(pair, f64x2.splat(0)), f64x2.splat(ifNegative));
    const above = v128.and(f64x2.gt(pair, f64x2.splat(0)), f64x2.splat(ifPositive));
    return f64x2.extract_lane(v128.or(below, above), 0);
  }

  @inline static sign(value: f64): f64 {
    return Lanes.bySign(value, -1, 1);
  }
}

/** The order of its additions is part of the released iterates. */
export function dot(a: Vector, b: Vector, length: i32): f64 {
  const bytes = (<usize>length) << 3;
  let first = f64x2.splat(0);
  let second = first;
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) {
    first = Lanes.addProduct(first, v128.load(a.address + at), v128.load(b.address + at));
    second = Lanes.addProduct(second, v128.load(a.address + at, 16), v128.load(b.address + at, 16));
  }
  if (length & 2) first = Lanes.addProduct(first, v128.load(a.address + at), v128.load(b.address + at));
  const sum = Lanes.sum(f64x2.add(first, second));
  return length & 1 ? sum + a[length - 1] * b[length - 1] : sum;
}

/** y += scale·a */
export function addScaled(y: Vector, scale: f64, a: Vector, length: i32): void {
  const scales = f64x2.splat(scale);
  let to = y.address;
  let from = a.address;
  for (const end = a.from(length & ~7).address; from < end; from += 64, to += 64) {
    v128.store(to, Lanes.addProduct(v128.load(to), scales, v128.load(from)));
    v128.store(to, Lanes.addProduct(v128.load(to, 16), scales, v128.load(from, 16)), 16);
    v128.store(to, Lanes.addProduct(v128.load(to, 32), scales, v128.load(from, 32)), 32);
    v128.store(to, Lanes.addProduct(v128.load(to, 48), scales, v128.load(from, 48)), 48);
  }
  for (const end = a.from(length & ~1).address; from < end; from += 16, to += 16) {
    v128.store(to, Lanes.addProduct(v128.load(to), scales, v128.load(from)));
  }
  if (length & 1) y[length - 1] += scale * a[length - 1];
}

/** y += scale·(a − b) */
export function addDifference(y: Vector, scale: f64, a: Vector, b: Vector, length: i32): void {
  const bytes = (<usize>(length & ~1)) << 3;
  const scales = f64x2.splat(scale);
  for (let at: usize = 0; at < bytes; at += 16) {
    const difference = f64x2.sub(v128.load(a.address + at), v128.load(b.address + at));
    v128.store(y.address + at, Lanes.addProduct(v128.load(y.address + at), scales, difference));
  }
  if (length & 1) y[length - 1] += scale * (a[length - 1] - b[length - 1]);
}

export function squaredDistance(a: Vector, b: Vector, length: i32): f64 {
  const bytes = (<usize>(length & ~1)) << 3;
  let sums = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const difference = f64x2.sub(v128.load(a.address + at), v128.load(b.address + at));
    sums = Lanes.addProduct(sums, difference, difference);
  }
  const last = length & 1 ? a[length - 1] - b[length - 1] : 0;
  return Lanes.sum(sums) + last * last;
}

/** ‖a − b‖₂, also where its square would overflow or underflow. */
export function distance(a: Vector, b: Vector, length: i32): f64 {
  const squared = squaredDistance(a, b, length);
  if (squared > 1e-280 && squared < Infinity) return sqrt(squared);
  let largest: f64 = 0;
  for (let j = 0; j < length; j++) largest = max(largest, abs(a[j] - b[j]));
  if (largest === 0) return 0;
  let sum: f64 = 0;
  for (let j = 0; j < length; j++) {
    const ratio = (a[j] - b[j]) / largest;
    sum += ratio * ratio;
  }
  return largest * sqrt(sum);
}

export function l1Distance(a: Vector, b: Vector, length: i32): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < length; j++) sum += abs(a[j] - b[j]);
  return sum;
}

export function largestMagnitude(a: Vector, length: i32): f64 {
  let largest: f64 = 0;
  for (let j = 0; j < length; j++) largest = max(largest, abs(a[j]));
  return largest;
}

// memory.copy and memory.fill call into the runtime, which costs more than these loops on short vectors.
export function copy(to: Vector, from: Vector, length: i32): void {
  for (let j = 0; j < length; j++) to[j] = from[j];
}

export function clear(vector: Vector, length: i32): void {
  for (let j = 0; j < length; j++) vector[j] = 0;
}
