// Decimal text to the nearest double, after Clinger, and Eisel and Lemire. It gives NaN for what is not a number, and
// for the rare number that 64 bits cannot round for certain, which the caller then converts the slow way.

/* eslint-disable no-loss-of-precision -- AssemblyScript has 64-bit integers. */

const LEAST_POWER = -342;
const GREATEST_POWER = 308;
/** `powers` holds 10⁰ to 10²² as doubles, and then the leading 64 bits of every power of ten. */
const EXACT_POWERS = 23;
/** A u64 holds any 19 digits. */
const MOST_DIGITS = 19;

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;

/** The address after what `parseNumber` last read. */
export let numberEnd: usize = 0;

function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO;
}

function areEightDigits(word: u64): bool {
  return (((word + 0x4646464646464646) | (word - 0x3030303030303030)) & 0x8080808080808080) === 0;
}

function valueOfEightDigits(word: u64): u64 {
  const pairs = ((word & 0x0f0f0f0f0f0f0f0f) * (1 + (10 << 8))) >> 8;
  const fours = ((pairs & 0x00ff00ff00ff00ff) * (1 + (100 << 16))) >> 16;
  return ((fours & 0x0000ffff0000ffff) * (1 + ((<u64>10000) << 32))) >> 32;
}

function upperProduct(a: u64, b: u64): u64 {
  const low: u64 = 0xffffffff;
  const middle = (a >> 32) * (b & low) + (((a & low) * (b & low)) >> 32);
  const other = (a & low) * (b >> 32) + (middle & low);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/** digits · 10^power, where the true product is known to lie less than `slack` units above the computed one. */
function roundProduct(digits: u64, power: i32, slack: u64, powers: usize): f64 {
  if (power < LEAST_POWER || power > GREATEST_POWER) return NaN;
  const shift = clz(digits);
  const product = inline.always(
    upperProduct(digits << shift, load<u64>(powers + 8 * (EXACT_POWERS + power - LEAST_POWER))),
  );
  const spare = 10 + (product >> 63);
  const half = (<u64>1) << (spare - 1);
  const rest = product & (2 * half - 1);
  if (half - rest < slack) return NaN;
  // 217706 / 2¹⁶ is log₂10.
  const exponent = <i64>((217706 * power) >> 16) + <i64>(spare - shift) + 1076;
  if (exponent < 1 || exponent > 2045) return NaN;
  return reinterpret<f64>(((<u64>exponent - 1) << 52) + (product >> spare) + <u64>(rest > half));
}

/** For more digits than a u64 holds. `power` is that of the last digit. */
function roundLong(from: usize, to: usize, power: i32, powers: usize): f64 {
  let digits: u64 = 0;
  let count = 0;
  for (let at = from; at < to; at++) {
    const digit = digitAt(at);
    if (digit > 9) continue;
    if (count < MOST_DIGITS) digits = 10 * digits + digit;
    else power++;
    if (digits !== 0) count++;
  }
  // The digits that were cut off add less than 1 to `digits`, which is shifted by at most 4 bits.
  return digits === 0 ? 0 : roundProduct(digits, power, count > MOST_DIGITS ? 18 : 2, powers);
}

/** Reads `e-12` at `numberEnd`, if it is there. */
function parseExponent(): i32 {
  const sign = load<u8>(numberEnd + 1);
  let at = numberEnd + 1 + <usize>(sign === PLUS || sign === MINUS);
  let exponent = 0;
  while (digitAt(at) <= 9 && exponent < 100000) {
    exponent = 10 * exponent + digitAt(at++);
    numberEnd = at;
  }
  return sign === MINUS ? -exponent : exponent;
}

export function parseNumber(at: usize, point: u32, powers: usize): f64 {
  const sign = load<u8>(at);
  at += (<usize>(sign === MINUS)) | (<usize>(sign === PLUS));
  const from = at;
  let digits: u64 = 0;
  while (digitAt(at) <= 9) digits = 10 * digits + digitAt(at++);
  let count = <i32>(at - from);
  let power = 0;
  if (<u32>load<u8>(at) === point) {
    const fraction = ++at;
    for (; inline.always(areEightDigits(load<u64>(at))); at += 8) {
      digits = 100000000 * digits + inline.always(valueOfEightDigits(load<u64>(at)));
    }
    while (digitAt(at) <= 9) digits = 10 * digits + digitAt(at++);
    power = <i32>(fraction - at);
    count -= power;
  }
  numberEnd = at;
  if (count === 0) return NaN;
  if ((load<u8>(at) | 32) === LETTER_E) power += parseExponent();

  let size: f64;
  if (count > MOST_DIGITS) size = roundLong(from, at, power, powers);
  else if (digits === 0) size = 0;
  else if (digits >> 53 !== 0 || abs(power) >= EXACT_POWERS)
    size = inline.always(roundProduct(digits, power, 2, powers));
  else if (power < 0) size = <f64>(<i64>digits) / load<f64>(powers - 8 * power);
  else size = <f64>(<i64>digits) * load<f64>(powers + 8 * power);
  return reinterpret<f64>(reinterpret<u64>(size) | ((<u64>(sign === MINUS)) << 63));
}
