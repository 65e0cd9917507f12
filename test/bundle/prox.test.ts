import { describe, expect, it } from 'vitest';
import { NumericalProx } from '../../src/core/bundle/prox';
import { Arena } from '../../src/kernels/arena';
import { Scratch } from '../../src/kernels/scratch';

const scratch = new Scratch(new Arena());
const sum = (values) => values.reduce((a, b) => a + b, 0);

function prox(x, step, f, project = null, wall = undefined) {
  const point = scratch.copy(x);
  const evaluate = (u, g) => {
    const [value, slope] = f([...u]);
    g.set(slope);
    return value;
  };
  new NumericalProx(x.length, scratch).solve(point, step, evaluate, project, wall);
  return [...point];
}

function expectNear(found, wanted, tolerance) {
  expect(Math.hypot(...found.map((value, j) => value - wanted[j]))).toBeLessThan(tolerance);
}

const l1 = (u) => [sum(u.map(Math.abs)), u.map(Math.sign)];
const l2 = (u) => [Math.hypot(...u), u.map((value) => value / (Math.hypot(...u) || 1))];
const shrink = (value, step) => Math.sign(value) * Math.max(0, Math.abs(value) - step);
const x = [3, -0.2, 0.7, -5, 0.01, 1.5];

describe.each([1e-6, 0.3, 1, 4, 1000])('the numerical prox with step %d', (step) => {
  it('soft-thresholds', () => {
    const wanted = x.map((value) => shrink(value, step));
    expectNear(prox(x, step, l1), wanted, 1e-12);
  });

  it('shrinks a norm, down to its kink', () => {
    const factor = shrink(Math.hypot(...x), step) / Math.hypot(...x);
    const wanted = x.map((value) => factor * value);
    expectNear(prox(x, step, l2), wanted, 1e-12);
  });

  it('solves a row of least squares', () => {
    const a = [1, 20, -3, 0.5, 7, 2];
    const residual = (u) => sum(u.map((value, j) => a[j] * value)) - 4;
    const length = (step * residual(x)) / (1 + step * sum(a.map((value) => value ** 2)));
    const wanted = x.map((value, j) => value - length * a[j]);
    const row = (u) => [residual(u) ** 2 / 2, a.map((value) => value * residual(u))];
    expectNear(prox(x, step, row), wanted, 1e-9);
  });

  it('finds a curved kink', () => {
    const elastic = (u) => [l1(u)[0] + sum(u.map((v, j) => (j * v * v) / 2)), u.map((v, j) => Math.sign(v) + j * v)];
    const wanted = x.map((value, j) => shrink(value, step) / (1 + step * j));
    expectNear(prox(x, step, elastic), wanted, 1e-6);
  });

  it('works over a box', () => {
    const clamp = (value) => Math.min(Math.max(value, -0.1), 1);
    const wanted = x.map((value) => clamp(shrink(value, step)));
    const project = (u) => u.set(u.map(clamp));
    expectNear(prox(x, step, l1, project), wanted, 1e-11);
  });

  it('works over a ball', () => {
    const shrunk = x.map((value) => shrink(value, step));
    const intoBall = (u) => u.map((value) => value / Math.max(1, Math.hypot(...u)));
    const project = (u) => u.set(intoBall(u));
    expectNear(prox(x, step, l1, project), intoBall(shrunk), 1e-7);
  });

  it('starts outside the domain', () => {
    const barrier = ([u]) => [u > 0 ? -Math.log(u) : Infinity, [-1 / u]];
    expectNear(prox([-2], step, barrier), [Math.sqrt(1 + step) - 1], 1e-9);
  });
});
