// A matrix is passed as (values, starts, indices, n). Dense matrices have `starts` = 0.

export function get(array: usize, i: i32): f64 {
  return load<f64>(array + ((<usize>i) << 3));
}

export function put(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((<usize>i) << 3), value);
}

export function add(array: usize, i: i32, value: f64): void {
  put(array, i, get(array, i) + value);
}

export function index(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

export function putIndex(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

/** The address of row i of a dense matrix. */
export function rowAt(values: usize, n: i32, i: i32): usize {
  return values + ((<usize>i * <usize>n) << 3);
}

/** The first row of a part, when `rows` are split evenly. */
export function firstOf(part: i32, parts: i32, rows: i32): i32 {
  return <i32>((<i64>part * <i64>rows) / <i64>parts);
}

export class Lanes {
  @inline static mulAdd(sum: v128, a: v128, b: v128): v128 {
    return f64x2.add(sum, f64x2.mul(a, b));
  }
}

export function dot(a: usize, b: usize, n: i32): f64 {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  for (const end = a + ((<usize>(n & ~7)) << 3); a < end; a += 64, b += 64) {
    s0 = Lanes.mulAdd(s0, v128.load(a), v128.load(b));
    s1 = Lanes.mulAdd(s1, v128.load(a, 16), v128.load(b, 16));
    s2 = Lanes.mulAdd(s2, v128.load(a, 32), v128.load(b, 32));
    s3 = Lanes.mulAdd(s3, v128.load(a, 48), v128.load(b, 48));
  }
  for (const end = a + ((<usize>(n & 6)) << 3); a < end; a += 16, b += 16)
    s0 = Lanes.mulAdd(s0, v128.load(a), v128.load(b));
  s0 = f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3));
  const sum = f64x2.extract_lane(s0, 0) + f64x2.extract_lane(s0, 1);
  return n & 1 ? sum + load<f64>(a) * load<f64>(b) : sum;
}

/** to ← to + factor · a */
export function axpy(to: usize, factor: f64, a: usize, n: i32): void {
  const f = f64x2.splat(factor);
  for (const end = a + ((<usize>(n & ~7)) << 3); a < end; a += 64, to += 64) {
    v128.store(to, Lanes.mulAdd(v128.load(to), f, v128.load(a)));
    v128.store(to, Lanes.mulAdd(v128.load(to, 16), f, v128.load(a, 16)), 16);
    v128.store(to, Lanes.mulAdd(v128.load(to, 32), f, v128.load(a, 32)), 32);
    v128.store(to, Lanes.mulAdd(v128.load(to, 48), f, v128.load(a, 48)), 48);
  }
  for (const end = a + ((<usize>(n & 6)) << 3); a < end; a += 16, to += 16) {
    v128.store(to, Lanes.mulAdd(v128.load(to), f, v128.load(a)));
  }
  if (n & 1) store<f64>(to, load<f64>(to) + factor * load<f64>(a));
}

export function rowDot(values: usize, starts: usize, indices: usize, n: i32, i: i32, x: usize): f64 {
  if (!starts) return dot(rowAt(values, n, i), x, n);
  let sum = 0.0;
  for (let k = index(starts, i), end = index(starts, i + 1); k < end; k++) {
    sum += get(values, k) * get(x, index(indices, k));
  }
  return sum;
}

export function rowAdd(values: usize, starts: usize, indices: usize, n: i32, i: i32, factor: f64, to: usize): void {
  if (!starts) axpy(to, factor, rowAt(values, n, i), n);
  else {
    for (let k = index(starts, i), end = index(starts, i + 1); k < end; k++) {
      add(to, index(indices, k), factor * get(values, k));
    }
  }
}
