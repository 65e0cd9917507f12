import loadHighs from 'highs';
import { expect, it } from 'vitest';
import { Random } from '../../src/core/random';
import { count, formula, solve } from '../support/oracles';

const signed = (value) => (value < 0 ? `- ${-value}` : `+ ${value}`);

const linear = (slope, name = 'x') => slope.map((a, j) => `${signed(a)} ${name}${j + 1}`).join(' ');
const KINDS = ['box', 'simplex', 'l1Ball', 'affine', 'free'];

/** A constraint, and the same as rows of a linear programme. */
function drawSet(kind, units, draw) {
  const each = (row) => count(units.length, row);
  const ones = units.map(() => 1);
  if (kind === 'free') return { rows: [] };
  if (kind === 'simplex')
    return { constraint: { type: kind }, rows: [`${linear(ones)} = 1`, ...each((j) => `x${j} >= 0`)] };
  if (kind === 'box') {
    const constraint = { type: kind, lower: units.map((unit) => -unit), upper: units.map((unit) => 4 * unit) };
    return { constraint, rows: [...each((j) => `x${j} >= -1`), ...each((j) => `x${j} <= 4`)] };
  }
  if (kind === 'l1Ball') {
    const sizes = [...each((j) => `s${j} - x${j} >= 0`), ...each((j) => `s${j} + x${j} >= 0`)];
    return { constraint: { type: kind }, rows: [`${linear(ones, 's')} <= 1`, ...sizes] };
  }
  const A = count(Math.ceil(units.length / 2), () => each(draw));
  const b = A.map((row) => row[0]);
  return { constraint: { type: kind, A, b }, rows: A.map((row, i) => `${linear(row)} = ${b[i]}`) };
}

/** A sum of maxima of planes with small whole coefficients, so with many ties, and the same as a linear programme. */
function drawProblem(kind, seed) {
  const random = new Random(seed);
  const draw = () => random.integer(-3, 3);
  const n = random.integer(1, 14);
  const units = count(n, () => (kind === 'box' || kind === 'free' ? 10 ** random.integer(-6, 6) : 1));
  const floor = [-5, ...units.map(() => 0)];
  const maxima = count(random.integer(1, 12), () => [floor, ...count(random.integer(1, 4), () => count(n + 1, draw))]);
  const written = ([offset, ...slope]) =>
    `${offset} ${slope.map((a, j) => `${signed(a / units[j])}*x${j + 1}`).join(' ')}`;
  const f = `${maxima.map((planes) => `max(${planes.map(written)})`).join(' + ')} + 0.01`;

  const { constraint, rows } = drawSet(kind, units, draw);
  for (const [i, planes] of maxima.entries()) {
    rows.push(...planes.map(([offset, ...slope]) => `${linear(slope)} - v${i} <= ${-offset}`));
  }
  const tops = maxima.map((_, i) => `v${i}`);
  const free = [...tops, ...count(n, (j) => `x${j}`)].map((name) => `${name} free`);
  const programme = ['Minimize', tops.join(' + '), 'Subject To', ...rows, 'Bounds', ...free, 'End'].join('\n');
  return { problem: { objective: [formula(f)], constraint }, programme };
}

const highs = await loadHighs();

it.each(KINDS)(
  'finds what HiGHS does on degenerate, badly scaled formulas, and no bound crosses it: %s',
  async (kind) => {
    for (let seed = 1; seed <= 25; seed++) {
      const { problem, programme } = drawProblem(kind, seed);
      const optimum = highs.solve(programme).ObjectiveValue + 0.01;
      const run = await solve(problem);
      const label = `seed ${seed}`;
      if (kind !== 'affine' && kind !== 'free') expect.soft(run.status, label).toBe('optimal');
      expect.soft(Math.abs(run.objective / optimum - 1), label).toBeLessThan(2e-6);
      expect(Math.max(...run.trace.bound.map((bound) => bound ?? -Infinity)), label).toBeLessThan(optimum + 1e-11);
    }
  },
);
