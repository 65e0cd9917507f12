// Each loss straight from its definition. A new one needs one entry here, and every table-driven test then covers it.
import { LOSSES, lossNamed, type LossName } from '../../src/core/functions';

/** A row as a linear or quadratic programme: what lies `above` and `below` its centre has a price, and the rest a `square`. */
export interface Split {
  centre: number;
  above?: number;
  below?: number;
  square?: number;
}

interface PlainLoss {
  /** A value of its parameter. */
  parameter?: number;
  at(z: number, b: number, p: number): [value: number, slope: number];
  /** The c(u) of docs/auto.md, for which loss(z) ≥ u·z + c(u). NaN for a slope u that is not allowed. */
  intercept(u: number, b: number, p: number): number;
  /** For HiGHS, where the loss is a sum of such rows. */
  splits?(b: number, p: number): Split[];
}

const within = (value: number, low: number, high: number) => (value >= low - 1e-14 && value <= high + 1e-14 ? 0 : NaN);
const softPlus = (t: number) => (t > 40 ? t : Math.log1p(Math.exp(t)));
const xLogX = (x: number) => (x > 0 ? x * Math.log(x) : 0);

export const PLAIN_LOSSES: Record<LossName, PlainLoss> = {
  squared: {
    at: (z, b) => [(z - b) ** 2 / 2, z - b],
    intercept: (u, b) => -u * b - (u * u) / 2,
    splits: (b) => [{ centre: b, square: 1 }],
  },
  absolute: {
    at: (z, b) => [Math.abs(z - b), Math.sign(z - b)],
    intercept: (u, b) => -u * b + within(u, -1, 1),
    splits: (b) => [{ centre: b, above: 1, below: 1 }],
  },
  quantile: {
    parameter: 0.3,
    at: (z, b, tau) => (z > b ? [(1 - tau) * (z - b), 1 - tau] : [tau * (b - z), z === b ? 0 : -tau]),
    intercept: (u, b, tau) => -u * b + within(u, -tau, 1 - tau),
    splits: (b, tau) => [{ centre: b, above: 1 - tau, below: tau }],
  },
  huber: {
    parameter: 0.4,
    at: (z, b, delta) =>
      Math.abs(z - b) <= delta
        ? [(z - b) ** 2 / 2, z - b]
        : [delta * (Math.abs(z - b) - delta / 2), delta * Math.sign(z - b)],
    intercept: (u, b, delta) => -u * b - (u * u) / 2 + within(u / delta, -1, 1),
    splits: (b, delta) => [{ centre: b, above: delta, below: delta, square: 1 }],
  },
  epsilonInsensitive: {
    parameter: 0.2,
    at: (z, b, epsilon) => (Math.abs(z - b) > epsilon ? [Math.abs(z - b) - epsilon, Math.sign(z - b)] : [0, 0]),
    intercept: (u, b, epsilon) => -u * b - epsilon * Math.abs(u) + within(u, -1, 1),
    splits: (b, epsilon) => [
      { centre: b + epsilon, above: 1, below: 0 },
      { centre: b - epsilon, above: 0, below: 1 },
    ],
  },
  poisson: {
    at: (z, b) => [Math.exp(z) - b * z + xLogX(b) - b, Math.exp(z) - b],
    intercept: (u, b) => u - xLogX(u + b) + xLogX(b) + within((u + b) / (1 + b), 0, Infinity),
  },
  hinge: {
    at: (z, b) => (b * z < 1 ? [1 - b * z, -b] : [0, 0]),
    intercept: (u, b) => -u * b + within(-u * b, 0, 1),
    splits: (b) => [{ centre: b, above: Number(b < 0), below: Number(b > 0) }],
  },
  squaredHinge: {
    at: (z, b) => (b * z < 1 ? [(1 - b * z) ** 2, -2 * b * (1 - b * z)] : [0, 0]),
    intercept: (u, b) => -u * b - (u * u) / 4 + within(-u * b, 0, Infinity),
    splits: (b) => [{ centre: b, square: 2, [b > 0 ? 'above' : 'below']: 0 }],
  },
  // b is the mean of the labels ±1 in a row's trials.
  logistic: {
    at: (z, b) => [
      ((1 + b) * softPlus(-z) + (1 - b) * softPlus(z)) / 2,
      ((1 - b) / (1 + Math.exp(-z)) - (1 + b) / (1 + Math.exp(z))) / 2,
    ],
    intercept: (u, b) => -xLogX(u + (1 + b) / 2) - xLogX((1 - b) / 2 - u) + within(u + (1 + b) / 2, 0, 1),
  },
};

export const LOSS_NAMES = LOSSES.map(({ name }) => name);

/** A target that the loss takes, from any number. */
export function targetFor(name: LossName, draw: number) {
  return {
    numbers: draw,
    counts: Math.max(0, Math.round(3 * draw + 1)),
    labels: Math.sign(draw) || 1,
    shares: Math.abs(draw) < 0.4 ? 2 * draw : Math.sign(draw),
  }[lossNamed(name).targets];
}
