// Two references that share no code with `auto`: HiGHS, and the recipe of docs/auto.md for checking a certificate.
import loadHighs from 'highs';
import type { Matrix } from '../../src/core/matrix';
import type { Problem, RegulariserTerm } from '../../src/core/problem';
import { PLAIN_LOSSES } from '../support/losses';
import type { PlainSet } from '../support/problems';

const highs = await loadHighs();

export function rowsOf(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.rows }, (_, i) => {
    if (matrix.kind === 'dense') return [...matrix.values.subarray(i * matrix.columns, (i + 1) * matrix.columns)];
    const row = new Array<number>(matrix.columns).fill(0);
    for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) row[matrix.indices[k]] = matrix.values[k];
    return row;
  });
}

const times = (factor: number, name: string) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`;
const product = (row: ArrayLike<number>) => Array.from(row, (entry, j) => times(entry, `x${j}`)).join(' ');
const total = (values: ArrayLike<number>) => Array.from(values).reduce((sum, value) => sum + value, 0);
const inner = (a: ArrayLike<number>, b: ArrayLike<number>) => total(Array.from(a, (entry, j) => entry * b[j]));

const powerOf = (term: RegulariserTerm) => (term.regulariser === 'l1' ? 1 : 2);
const weightOf = (term: RegulariserTerm, j: number) =>
  j < term.covered ? term.weight * (term.factors?.[j] ?? 1) * (term.scales?.[j] ?? 1) ** powerOf(term) : 0;

/** The optimum of a problem that is a linear or a quadratic programme; null where HiGHS finds none. */
export function highsOptimum({ terms, set, variables: n }: Problem): number | null {
  const [linear, squares, rows, bounds]: string[][] = [[], [], [], []];
  const units = Array.from({ length: n }, (_, j) => Array.from({ length: n }, (_, k) => Number(j === k)));
  let count = 0;
  const variable = (cost: number, free = false) => {
    const name = `v${count++}`;
    linear.push(times(cost, name));
    if (free) bounds.push(`${name} free`);
    return name;
  };
  /** Splits ⟨row, x⟩ − target into a part above 0, a part below, and a squared part, each at its price if it has one. */
  const split = (row: number[], target: number, above: number | null, below: number | null, square?: number) => {
    const sides = [above, below].flatMap((cost, side) =>
      cost === null ? [] : [variable(cost)].map((name) => ({ name, side })),
    );
    const parts = sides.map(({ name, side }) => times(side ? 1 : -1, name));
    if (square) {
      const name = variable(0, true);
      squares.push(times(square, `${name}^2`));
      parts.push(times(-1, name));
    }
    rows.push(`${product(row)} ${parts.join(' ')} = ${target}`);
    return sides.map(({ name }) => times(1, name)).join(' ');
  };
  for (const term of terms) {
    if (term.kind === 'loss') {
      rowsOf(term.matrix).forEach((row, i) => {
        const [w, b, p] = [term.weight * (term.weights?.[i] ?? 1), term.targets[i], term.parameter];
        if (w === 0) return;
        const price = (cost?: number) => (cost === undefined ? null : w * cost);
        for (const { centre, above, below, square = 0 } of PLAIN_LOSSES[term.loss].splits!(b, p)) {
          split(row, centre, price(above), price(below), w * square);
        }
      });
    } else if (term.kind === 'regulariser') {
      for (let j = 0; j < term.covered; j++) {
        const weight = weightOf(term, j);
        if (term.regulariser === 'l1') split(units[j], term.center[j], weight, weight);
        else if (weight > 0) split(units[j], term.center[j], null, null, 2 * weight);
      }
    } else if (term.kind === 'choices') {
      const uses = rowsOf(term.uses);
      rows.push(`${product(term.limits)} - ${variable(term.weight, true)} = 0`);
      for (let block = 0; block + 1 < term.blockStarts.length; block++) {
        const name = variable(term.weight, true);
        for (let k = term.blockStarts[block]; k < term.blockStarts[block + 1]; k++)
          rows.push(`${product(uses[k])} + ${name} >= ${-term.costs[k]}`);
      }
    }
  }
  const ones = new Array(n).fill(1);
  if (set.kind === 'simplex') rows.push(`${product(ones)} = ${set.total}`);
  if (set.kind === 'halfspace') rows.push(`${product(set.normal)} <= ${set.offset}`);
  if (set.kind === 'affine') rowsOf(set.basis).forEach((row, i) => rows.push(`${product(row)} = ${set.offsets[i]}`));
  if (set.kind === 'l1Ball')
    rows.push(`${units.map((unit, j) => split(unit, set.center[j], 0, 0)).join(' ')} <= ${set.radius}`);
  if (set.kind === 'intersection') {
    for (const { sense, matrix, targets } of set.limits) {
      rowsOf(matrix).forEach((row, i) => rows.push(`${product(row)} ${['>=', '=', '<='][sense + 1]} ${targets[i]}`));
    }
    for (const { center, radius, on } of set.balls) {
      rows.push(`${(on ?? [...units.keys()]).map((j) => split(units[j], center[j], 0, 0)).join(' ')} <= ${radius}`);
    }
  }
  const [lower, upper] = boxOf(set, n);
  lower.forEach((bound, j) => bounds.push(`${bound} <= x${j} <= ${upper[j]}`.replaceAll('Infinity', 'inf')));
  const quadratic = squares.length > 0 ? `+ [ ${squares.join(' ')} ]/2` : '';
  const objective = `${product(ones.fill(0))} ${linear.join(' ')} ${quadratic}`;
  const result = highs.solve(
    ['Minimize', `obj: ${objective}`, 'Subject To', ...rows, 'Bounds', ...bounds, 'End'].join('\n'),
    { qp_iteration_limit: 2000, qp_regularization_value: 1e-11 } as object,
  );
  return result.Status === 'Optimal' ? result.ObjectiveValue : null;
}

function boxOf(set: PlainSet, n: number): number[][] {
  if (set.kind === 'box' || set.kind === 'intersection') return [[...set.lower], [...set.upper]];
  return [new Array(n).fill(set.kind === 'simplex' ? 0 : -Infinity), new Array(n).fill(Infinity)];
}

/** The linear function that a certificate puts below the data terms: constant + ⟨slope, x⟩. */
export function minorant({ terms, variables: n }: Problem, certificate: (number[] | null)[]) {
  let constant = 0;
  const slope = new Array<number>(n).fill(0);
  const add = (factor: number, row: ArrayLike<number>) => slope.forEach((sum, j) => (slope[j] = sum + factor * row[j]));
  terms.forEach((term, index) => {
    const y = certificate[index];
    if (!y) return;
    if (term.kind === 'choices') {
      rowsOf(term.uses).forEach((row, k) => add(y[k], row));
      add(term.weight, term.limits);
      constant += inner(y, term.costs);
      for (let block = 0; block + 1 < term.blockStarts.length; block++) {
        const shares = y
          .slice(term.blockStarts[block], term.blockStarts[block + 1])
          .map((entry) => -entry / term.weight);
        if (Math.min(...shares) < 0 || Math.abs(total(shares) - 1) > 1e-14) constant = NaN;
      }
    } else if (term.kind === 'loss' || term.kind === 'distance') {
      rowsOf(term.kind === 'loss' ? term.matrix : term.points).forEach((row, i) => {
        const w = term.weight * (term.weights?.[i] ?? 1);
        const own = term.kind === 'loss' ? [y[i]] : y.slice(i * n, (i + 1) * n);
        if (term.kind === 'loss') add(y[i], row);
        else add(1, own);
        if (term.kind === 'loss' && w > 0)
          constant += w * PLAIN_LOSSES[term.loss].intercept(y[i] / w, term.targets[i], term.parameter);
        else constant += Math.hypot(...own) <= w * (1 + 1e-14) ? -inner(own, row) : NaN;
      });
    }
  });
  return { constant, slope };
}

/** The least of the minorant and the regularisers over a box, by a search in each variable from −reach to reach. */
export function boundOverBox(problem: Problem, certificate: (number[] | null)[], reach: number): number {
  const { constant, slope } = minorant(problem, certificate);
  const regularisers = problem.terms.filter((term): term is RegulariserTerm => 'covered' in term);
  const [lower, upper] = boxOf(problem.set, problem.variables);
  const least = slope.map((r, j) => {
    const value = (x: number) =>
      r * x + total(regularisers.map((term) => weightOf(term, j) * Math.abs(x - term.center[j]) ** powerOf(term)));
    let [low, high] = [Math.max(lower[j], -reach), Math.min(upper[j], reach)];
    for (let round = 0; round < 120; round++) {
      const [left, right] = [low + (high - low) / 3, high - (high - low) / 3];
      if (value(left) < value(right)) high = right;
      else low = left;
    }
    return value(low);
  });
  return constant + total(least);
}
