// Charts are drawn in "places": a value itself, or its logarithm. So one linear scale serves both kinds of axis,
// spans 1e-300 to 1e300, and has room for 0 on a log axis.
import { range, ticks, tickStep } from 'd3-array';
import { formatCount, formatNumber } from './format';

export type Values = (number | null)[];
export type Range = [number, number];

export interface Axis {
  title: string;
  log: boolean;
  /** The places that are in view at first. */
  range: Range;
  /** The places of all values, where `range` leaves some out. */
  full?: Range;
  /** On a log axis, the place of 0, if any value is 0. */
  zero?: number;
  /** Its values are counts. */
  whole?: boolean;
  place(value: number): number;
}

export interface AxisOptions {
  /** Granted only where some value is positive and none is negative. */
  log?: boolean;
  whole?: boolean;
  /** Room at each end, as a share of the span. */
  margin?: number;
}

export interface Tick {
  place: number;
  label: string;
}

/** Beyond this, a span could overflow. */
const LARGEST = 1e300;
/** On a log axis, the place of what has none. */
const BELOW_ALL = -400;

export function makeAxis(title: string, columns: Values[], options: AxisOptions = {}): Axis {
  let [low, high, smallest] = [Infinity, -Infinity, Infinity];
  for (const column of columns) {
    for (const value of column) {
      if (value === null) continue;
      if (value < low) low = value;
      if (value > high) high = value;
      if (value > 0 && value < smallest) smallest = value;
    }
  }
  if (low > high) [low, high] = [0, 1];
  const { whole, margin = 0.04 } = options;
  if (!options.log || low < 0 || smallest === Infinity) {
    const place = (value: number): number => Math.max(-LARGEST, Math.min(LARGEST, value));
    return { title, log: false, whole, place, range: widen([place(low), place(high)], margin) };
  }
  const decades = Math.min(30, Math.log10(high) - Math.log10(smallest));
  const zero = low === 0 ? Math.log10(smallest) - Math.max(0.3, 0.1 * decades) : undefined;
  const place = (value: number): number =>
    value > 0 ? Math.log10(value) : value === 0 ? (zero ?? BELOW_ALL) : BELOW_ALL;
  return { title, log: true, whole, zero, place, range: widen([place(low), place(high)], margin) };
}

/** Never empty, even around a single value. */
export function widen([low, high]: Range, margin: number): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high === low ? size / 10 || 1 : Math.max(margin * (high - low), 1e-13 * size);
  return [low - room, high + room];
}

/** About `count` round values between two places. */
export function ticksOf(axis: Axis, [low, high]: Range, count: number): Tick[] {
  if (!axis.log) return evenTicks(axis, low, high, count);
  const { zero = -Infinity } = axis;
  const from = Math.max(low, zero + 0.06 * (high - low));
  const positive =
    high - from < 0.9 ? evenTicks(axis, 10 ** from, 10 ** high, count) : decadeTicks(axis, from, high, count);
  const shown = positive.filter(({ place }) => place >= from && place <= high);
  return zero >= low && zero <= high ? [{ place: zero, label: '0' }, ...shown] : shown;
}

function evenTicks(axis: Axis, low: number, high: number, count: number): Tick[] {
  if (!(high - low > 1 / LARGEST && high < Infinity)) return [];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const needed = Math.ceil(Math.log10(size / tickStep(low, high, count))) + 1;
  const digits = Math.min(16, Math.max(3, needed || 0));
  return ticks(low, high, count)
    .filter((value) => !axis.whole || (Number.isInteger(value) && value >= 0))
    .map((value) => ({
      place: axis.place(value),
      label: axis.whole && size < 1e6 ? formatCount(value) : formatNumber(value, digits),
    }));
}

function decadeTicks(axis: Axis, low: number, high: number, count: number): Tick[] {
  const span = high - low;
  const stride = span > 2 * count ? tickStep(low, high, count) : span > 1.2 * count ? 2 : 1;
  const multiples = 3 * span <= count + 1 ? [1, 2, 5] : [1];
  const plain = low > -4 && high < 5;
  return range(Math.floor(low / stride) * stride, high + stride, stride)
    .filter((power) => !axis.whole || power >= 0)
    .flatMap((power) =>
      multiples.map((multiple) => ({
        place: power + Math.log10(multiple),
        label: plain || (power >= 0 && power <= 2) ? formatNumber(multiple * 10 ** power, 3) : `${multiple}e${power}`,
      })),
    );
}
