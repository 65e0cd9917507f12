import type { Status } from '../../core/result';

/** Stands for a value that does not exist. */
export const NONE = '–';

export const USUAL_DIGITS = 7;
/** So many tell any two numbers apart. */
export const ALL_DIGITS = 17;

/** At most `digits` significant digits, with an exponent where the number is very large or small. */
export function formatNumber(value: number | null | undefined, digits = USUAL_DIGITS): string {
  if (value == null || !Number.isFinite(value)) return NONE;
  if (value === 0) return '0';
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  const power = Number(exponent);
  if (power >= -3 && power < Math.max(digits, 5)) return String(Number(`${mantissa}e${power}`));
  return `${Number(mantissa)}e${power}`;
}

/** Always with an exponent, as tolerances and gaps are written: 1e-3, 2.5e-7. */
export function formatTolerance(value: number | null | undefined): string {
  if (value == null || value <= 0 || value >= 0.995) return formatNumber(value, 2);
  return value.toExponential(1).replace('.0e', 'e');
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.9995) return `${formatNumber(Number((1000 * seconds).toFixed(2)), 3)} ms`;
  if (seconds < 99.95) return `${formatNumber(seconds, 3)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** 20,190, in every locale. */
export function formatCount(count: number): string {
  return count >= 1e15 ? formatNumber(count, 3) : String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${Math.round(count) === 1 ? '' : 's'}`;
}

export function formatStatus(status: Status): string {
  return status.replace('Limit', ' limit');
}
