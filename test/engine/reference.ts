// The problem and the methods in plain loops, straight from their definitions.
import type { Cycle } from '../../src/core/engine';
import type { Matrix } from '../../src/core/matrix';
import type { ChoicesTerm, Problem, RegulariserTerm, Term } from '../../src/core/problem';
import type { ConvexSet } from '../../src/core/sets/set';
import { PLAIN_LOSSES } from '../support/losses';
import type { PlainSet } from '../support/problems';

export type Vector = number[];
export interface Part {
  step: Term['step'];
  at(x: Vector): { value: number; g: Vector };
}
export type Component = Part[];

export const sum = (values: Vector) => values.reduce((total, value) => total + value, 0);
export const dot = (a: Vector, b: Vector) => sum(a.map((entry, j) => entry * b[j]));
export const plus = (a: Vector, scale: number, b: ArrayLike<number>) => a.map((entry, j) => entry + scale * b[j]);
export const times = (scale: number, a: Vector) => a.map((entry) => scale * entry);
export const norm = (a: Vector) => Math.hypot(...a);
export const apart = (a: ArrayLike<number>, b: ArrayLike<number>) => norm(plus(Array.from(a), -1, b));
export const range = (length: number, first = 0) => Array.from({ length }, (_, index) => first + index);

export function rowsOf(matrix: Matrix): Vector[] {
  const { rows, columns, values } = matrix;
  return range(rows).map((i) => {
    if (matrix.kind === 'dense') return [...values.subarray(i * columns, (i + 1) * columns)];
    const row = new Array(columns).fill(0);
    for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) row[matrix.indices[k]] = values[k];
    return row;
  });
}

function weighted(term: Term, weight: number, at: (x: Vector) => [number, Vector]): Part {
  return {
    step: term.step,
    at(x) {
      const [value, g] = at(x);
      return { value: term.weight * weight * value, g: times(term.weight * weight, g) };
    },
  };
}

/** Each regulariser is a sum over groups of a factor times a power of the norm of the scaled offsets. */
export function regulariserAt(term: RegulariserTerm, x: Vector): [value: number, g: Vector] {
  const scale = (j: number) => term.scales?.[j] ?? 1;
  const power = term.regulariser === 'l2Squared' ? 2 : 1;
  const g = times(0, x);
  const parts = (term.groups ?? range(term.covered).map((j) => [j])).map((group) => {
    const factor = term.factors?.[group[0]] ?? 1;
    const seen = group.map((j) => scale(j) * (x[j] - term.center[j]));
    const length = norm(seen);
    if (length > 0) group.forEach((j, k) => (g[j] = factor * power * length ** (power - 2) * seen[k] * scale(j)));
    return factor * length ** power;
  });
  return [sum(parts), g];
}

const regulariser = (term: RegulariserTerm, share: number) => weighted(term, share, (x) => regulariserAt(term, x));

function blocks(term: ChoicesTerm): Component[] {
  const uses = rowsOf(term.uses);
  const { blockStarts: starts } = term;
  const choices = range(starts.length - 1).map((block) => range(starts[block + 1] - starts[block], starts[block]));
  const users = [...term.limits].map((_, j) => choices.filter((block) => block.some((k) => uses[k][j] !== 0)));
  return choices.map((block) => {
    const share = users.map(
      (list, j) => (list.length ? +list.includes(block) / list.length : +(block === choices[0])) * term.limits[j],
    );
    const part = weighted(term, 1, (x) => {
      const values = block.map((k) => -term.costs[k] - dot(uses[k], x));
      const best = Math.max(...values);
      return [dot(share, x) + best, plus(share, -1, uses[block[values.indexOf(best)]])];
    });
    return [part];
  });
}

function ownComponents(term: Term): Component[] {
  if (term.kind === 'choices') return blocks(term);
  if (term.kind !== 'loss' && term.kind !== 'distance') throw new Error(`No reference for ${term.kind}`);
  const parts = rowsOf(term.kind === 'loss' ? term.matrix : term.points).map((a, i) =>
    weighted(term, term.weights?.[i] ?? 1, (x) => {
      if (term.kind === 'distance') return [apart(x, a), times(1 / (apart(x, a) || Infinity), plus(x, -1, a))];
      const [value, slope] = PLAIN_LOSSES[term.loss].at(dot(a, x), term.targets[i], term.parameter);
      return [value, times(slope, a)];
    }),
  );
  const size = term.rowsPerComponent;
  return range(Math.ceil(parts.length / size)).map((i) => parts.slice(i * size, (i + 1) * size));
}

export function referenceComponents({ terms }: Problem): Component[] {
  const isRegulariser = (term: Term): term is RegulariserTerm => 'spread' in term;
  const m = sum(terms.map((term) => (isRegulariser(term) ? 0 : ownComponents(term).length)));
  const shares = terms.filter(isRegulariser).flatMap((term) => (term.spread ? [regulariser(term, 1 / m)] : []));
  return terms.flatMap((term) => {
    if (isRegulariser(term)) return term.spread ? [] : [[regulariser(term, 1)]];
    return ownComponents(term).map((parts) => [...parts, ...shares]);
  });
}

export function evaluate(parts: Part[], x: Vector) {
  const results = parts.map((part) => part.at(x));
  return {
    value: sum(results.map(({ value }) => value)),
    g: results.reduce((g, result) => plus(g, 1, result.g), times(0, x)),
  };
}

function ontoSimplex(x: Vector, total: number) {
  const sorted = x.toSorted((a, b) => b - a);
  const threshold = Math.max(...sorted.map((_, k) => (sum(sorted.slice(0, k + 1)) - total) / (k + 1)));
  return x.map((entry) => Math.max(0, entry - threshold));
}

export function project(set: PlainSet, x: Vector): Vector {
  switch (set.kind) {
    case 'box':
      return x.map((entry, j) => Math.min(set.upper[j], Math.max(set.lower[j], entry)));
    case 'ball':
      return apart(x, set.center) <= set.radius
        ? x
        : plus([...set.center], set.radius / apart(x, set.center), plus(x, -1, set.center));
    case 'l1Ball': {
      const offsets = plus(x, -1, set.center);
      if (sum(offsets.map(Math.abs)) <= set.radius) return x;
      return ontoSimplex(offsets.map(Math.abs), set.radius).map(
        (size, j) => set.center[j] + Math.sign(offsets[j]) * size,
      );
    }
    case 'simplex':
      return ontoSimplex(x, set.total);
    case 'halfspace': {
      const normal = [...set.normal];
      return plus(x, -Math.max(0, dot(normal, x) - set.offset) / dot(normal, normal), normal);
    }
    case 'affine':
      return rowsOf(set.basis).reduce((u, row, i) => plus(u, set.offsets[i] - dot(row, x), row), x);
    case 'intersection':
      return dykstra(set, x);
    default:
      return x;
  }
}

/** Projections onto each part in turn, each with its last correction undone, until nothing moves. */
function dykstra({ lower, upper, limits, balls }: ConvexSet, x: Vector): Vector {
  const onto = [(u: Vector) => project({ kind: 'box', lower, upper }, u)];
  for (const { sense, matrix, targets } of limits) {
    rowsOf(matrix).forEach((a, i) =>
      onto.push((u) => (sense * (dot(a, u) - targets[i]) < 0 ? u : plus(u, (targets[i] - dot(a, u)) / dot(a, a), a))),
    );
  }
  for (const { norm, center, radius, on } of balls) {
    const ball = { kind: norm === 1 ? 'l1Ball' : 'ball', center, radius } as const;
    const isIn = (j: number) => on?.includes(j) ?? true;
    onto.push((u) =>
      project(
        ball,
        u.map((entry, j) => (isIn(j) ? entry : center[j])),
      ).map((entry, j) => (isIn(j) ? entry : u[j])),
    );
  }
  const corrections = onto.map(() => times(0, x));
  const scale = norm(x) + 1;
  for (let [round, change] = [0, Infinity]; change > 2e-16 * scale * onto.length && round < 1e6; round++) {
    change = 0;
    onto.forEach((part, k) => {
      const shifted = plus(x, 1, corrections[k]);
      const next = part(shifted);
      change = Math.max(change, apart(next, x));
      [x, corrections[k]] = [next, plus(shifted, -1, next)];
    });
  }
  return x;
}

/** The projection onto the smallest affine set that holds the set. */
function ontoHull(set: PlainSet, x: Vector): Vector {
  if (set.kind === 'simplex') return x.map((entry) => entry + (set.total - sum(x)) / x.length);
  if (set.kind === 'intersection') {
    const [lower, upper] = [set.lower.map(() => -Infinity), set.upper.map(() => Infinity)];
    return dykstra({ ...set, lower, upper, balls: [], limits: set.limits.filter(({ sense }) => sense === 0) }, x);
  }
  return set.kind === 'affine' ? project(set, x) : x;
}

/** The normal of an inequality that u breaks. */
function brokenNormal(set: PlainSet, u: Vector): Vector | false {
  if (set.kind === 'simplex') return u.some((entry) => entry < 0) && u.map((entry) => -(entry < 0));
  if (set.kind === 'intersection') {
    const { value, g } = violation({ ...set, limits: set.limits.filter(({ sense }) => sense !== 0) }).at(u);
    return value > 0 && g;
  }
  if (set.kind === 'affine' || apart(u, project(set, u)) === 0) return false;
  if (set.kind === 'halfspace') return [...set.normal];
  if (set.kind === 'ball') return plus(u, -1, set.center);
  return plus(u, -1, set.kind === 'l1Ball' ? set.center : project(set, u)).map(Math.sign);
}

/** The ellipsoid method, from a ball that must hold the minimiser. Returns the last centre. Needs n > 1. */
function ellipsoid(cutAt: (u: Vector) => Vector, centre: Vector, radius: number): Vector {
  const n = centre.length;
  let u = centre;
  let axes = range(n).map((i) => range(n).map((j) => (i === j ? radius : 0)));
  for (let count = 0; count < 70 * n * (n + 1); count++) {
    const g = cutAt(u);
    const local = axes.map((axis) => dot(axis, g));
    if (!(norm(local) > 1e-15 * norm(g) * Math.max(...axes.map(norm)))) break;
    const unit = times(1 / norm(local), local);
    const move = axes.reduce((total, axis, i) => plus(total, unit[i], axis), times(0, u));
    u = plus(u, -1 / (n + 1), move);
    const widen = n / Math.sqrt(n * n - 1);
    axes = axes.map((axis, i) => plus(times(widen, axis), (n / (n + 1) - widen) * unit[i], move));
  }
  return u;
}

/** By how much x breaks each bound, limit and ball of a set, as one more part. */
export function violation({ lower, upper, limits, balls }: ConvexSet, weight = 1): Part {
  const unit = (j: number) => [...lower].map((_, k) => Number(j === k));
  const rows = limits.flatMap(({ sense, matrix, targets }) =>
    rowsOf(matrix).flatMap((a, i) =>
      [1, -1].filter((side) => side !== -sense).map((side) => ({ a, side, limit: targets[i] })),
    ),
  );
  lower.forEach((limit, j) => rows.push({ a: unit(j), side: -1, limit }, { a: unit(j), side: 1, limit: upper[j] }));
  const at = (x: Vector) => {
    const excesses = rows.map(({ a, side, limit }) => ({ value: side * (dot(a, x) - limit), g: times(side, a) }));
    for (const ball of balls) {
      const offsets = x.map((entry, j) => (ball.on?.includes(j) === false ? 0 : entry - ball.center[j]));
      const length = ball.norm === 1 ? sum(offsets.map(Math.abs)) : norm(offsets);
      excesses.push({
        value: length - ball.radius,
        g: ball.norm === 1 ? offsets.map(Math.sign) : times(1 / length, offsets),
      });
    }
    const broken = excesses.filter(({ value }) => value > 0);
    return {
      value: weight * sum(broken.map(({ value }) => value)),
      g: broken.reduce((total, { g }) => plus(total, weight, g), times(0, x)),
    };
  };
  return { step: 'subgradient', at };
}

/** The least of some parts over a set, near a point. The penalty on leaving the set is exact, being above any multiplier. */
export function bruteForceMinimum(parts: Part[], set: ConvexSet, near: Vector, radius: number) {
  const all = [...parts, violation(set, 1e4)];
  let least = Infinity;
  const cutAt = (x: Vector) => {
    const { value, g } = evaluate(all, x);
    if (value < least) least = value;
    return g;
  };
  const x = ellipsoid(cutAt, near, radius);
  return { x, value: least };
}

export function bruteForceProx(parts: Part[], set: PlainSet, x: Vector, step: number): Vector {
  const slope = (u: Vector) => plus(evaluate(parts, u).g, 1 / step, plus(u, -1, x));
  const start = project(set, x);
  const radius = 2 * step * norm(slope(start));
  const origin = ontoHull(set, times(0, x));
  const cutAt = (u: Vector) => {
    // Across the hull, the function is extended by a square.
    const flat = ontoHull(set, u);
    const broken = brokenNormal(set, flat);
    const along = plus(ontoHull(set, broken || slope(flat)), -1, origin);
    return broken ? along : plus(along, 1 / step, plus(u, -1, flat));
  };
  return project(set, ellipsoid(cutAt, start, radius));
}

/** x after each sub-step of a cycle. Where the cycle has recorded a `path`, each starts from that. */
export function referencePath(problem: Problem, start: Vector, cycle: Cycle): Vector[] {
  const components = referenceComponents(problem);
  const { set } = problem;
  const free: PlainSet = { kind: 'free' };
  let x = start;
  return [...(cycle.order ?? range(components.length))].map((index, j) => {
    const step = cycle.step / (1 + cycle.decay * j);
    if (cycle.path && j > 0) x = [...cycle.path.subarray((j - 1) * x.length, j * x.length)];
    const all = components[index];
    const [f, h] = ['proximal', 'subgradient'].map((kind) => all.filter((part) => part.step === kind));
    const descend = (parts: Part[], onto: PlainSet, from: Vector) =>
      project(onto, plus(from, -step, evaluate(parts, from).g));
    const prox = (parts: Part[], over: PlainSet, from: Vector) =>
      parts.length ? bruteForceProx(parts, over, from, step) : project(over, from);
    x = {
      subgradient: () => descend(all, set, x),
      proximal: () => prox(all, set, x),
      projectBoth: () => descend(h, set, prox(f, set, x)),
      projectLast: () => descend(h, set, prox(f, free, x)),
      subgradientFirst: () => prox(f, set, descend(h, free, x)),
    }[cycle.rule.kernel!]();
    return x;
  });
}
