// Every kind of term, penalty and set, with seeded data. A new loss is taken from test/support/losses.ts.
import { expect } from 'vitest';
import type { Cycle, Variant } from '../../src/core/engine';
import { methodNamed, type MethodName } from '../../src/core/methods';
import { createEngine, type EngineOptions } from '../../src/core/engine/create';
import { lossNamed, type LossName } from '../../src/core/functions';
import type { Problem, Term } from '../../src/core/problem';
import { Arena } from '../../src/kernels/arena';
import { LOSS_NAMES, PLAIN_LOSSES, targetFor } from '../support/losses';
import { Builder, seeded, type PlainSet } from '../support/problems';
import { apart, dot, norm, plus, range, times, type Vector } from './reference';

/** Each Arena reserves gigabytes of address space, so the tests of a file share one. */
const arena = new Arena();

export interface Shape {
  rows: number;
  rowsPerComponent?: number;
  sparse?: boolean;
  step?: Term['step'];
}

export class Maker extends Builder {
  readonly random;

  constructor(variables: number, seed = 1) {
    super(variables, arena);
    this.random = seeded(seed);
  }

  point(size = 1) {
    return this.random.vector(this.variables, -size, size);
  }

  /** About a third of the entries are zero. */
  entries(rows: number) {
    return this.random
      .matrix(rows, this.variables, -2, 2)
      .map((row) => row.map((entry) => (Math.abs(entry) < 0.7 ? 0 : entry)));
  }

  /** Some are 0. */
  scaling() {
    const draw = () => this.random.vector(this.variables, -0.3, 2).map((entry) => Math.max(entry, 0));
    return { factors: draw(), scales: draw() };
  }

  weighting({ rows }: Shape) {
    return { weight: 1.5, weights: this.random.vector(rows, -0.2, 2).map((weight) => Math.max(weight, 0)) };
  }
}

const loss = (name: LossName) => (make: Maker, shape: Shape) => {
  const targets = make.random.vector(shape.rows).map((draw) => targetFor(name, draw));
  const { parameter } = PLAIN_LOSSES[name];
  // On counts a loss grows like exp, which the steps of these tests would make overflow on larger rows.
  const rows = make.entries(shape.rows).map((row) => times(lossNamed(name).targets === 'counts' ? 0.2 : 1, row));
  return make.loss(name, rows, targets, { ...shape, ...make.weighting(shape), parameter });
};

export const TERMS: Record<string, (make: Maker, shape: Shape) => Term> = {
  ...Object.fromEntries(LOSS_NAMES.map((name) => [name, loss(name)])),
  distance: (make, shape) => make.distance(make.entries(shape.rows), { ...shape, ...make.weighting(shape) }),
  choices: (make, { rows, rowsPerComponent = 1, step }) => {
    const block = () => make.entries(rowsPerComponent + 1).map((uses) => ({ cost: make.random.next(), uses }));
    return make.choices(range(Math.ceil(rows / rowsPerComponent)).map(block), make.point(), { weight: 1.5, step });
  },
  l1: (make, { step }) => make.regulariser('l1', { weight: 0.7, center: make.point(), step }),
  l2Squared: (make, { step }) =>
    make.regulariser('l2Squared', { weight: 0.7, center: make.point(), covered: make.variables - 1, step }),
  groupL2: (make, { step }) => make.groups({ weight: 0.7, covered: make.variables - 1, step }),
  scaledGroupL2: (make, { step }) => make.groups({ center: make.point(0.5), ...make.scaling(), step }),
  scaledL1: (make, { step }) => make.regulariser('l1', { center: make.point(), ...make.scaling(), step }),
  scaledL2Squared: (make, { step }) => make.regulariser('l2Squared', { center: make.point(), ...make.scaling(), step }),
};

/** A regulariser is a component by itself, and carries nothing. */
export const penaltiesFor = (term: string) =>
  TERMS[term](new Maker(2), { rows: 1 }).kind === 'regulariser' ? ['nothing'] : Object.keys(PENALTIES);

/** Spread regularisers. */
export const PENALTIES: Record<string, (make: Maker) => Term[]> = {
  nothing: () => [],
  l1: (make) => [make.regulariser('l1', { spread: true, weight: 0.8, covered: make.variables - 1 })],
  scaled: (make) => [
    make.regulariser('l1', { spread: true, weight: 0.5, center: make.point(0.5), ...make.scaling() }),
    make.regulariser('l2Squared', { spread: true, weight: 0.3, ...make.scaling() }),
  ],
  sparseGroups: (make) => [
    make.groups({ spread: true, weight: 0.9, scales: make.scaling().scales }),
    make.regulariser('l1', { spread: true, weight: 0.3 }),
    make.regulariser('l2Squared', { spread: true, weight: 0.2, center: make.point() }),
  ],
  several: (make) => [
    make.regulariser('l1', { spread: true, weight: 0.5, center: make.point(0.5) }),
    make.regulariser('l2Squared', { spread: true, weight: 0.3, center: make.point(), covered: make.variables - 1 }),
    make.regulariser('l1', { spread: true, weight: 0.2, center: make.point(0.5), step: 'subgradient' }),
  ],
};

function affine(make: Maker): PlainSet {
  const rows: Vector[] = [];
  while (rows.length < Math.ceil(make.variables / 3)) {
    const rest = rows.reduce((v, row) => plus(v, -dot(v, row), row), make.point());
    rows.push(times(1 / norm(rest), rest));
  }
  return { kind: 'affine', basis: make.dense(rows), offsets: make.vector(make.random.vector(rows.length)) };
}

export const SETS: Record<string, (make: Maker) => PlainSet> = {
  free: () => ({ kind: 'free' }),
  nonnegative: (make) => make.box(0),
  box: (make) => make.box(make.random.vector(make.variables, -0.6, 0), make.random.vector(make.variables, 0, 0.6)),
  ball: (make) => ({ kind: 'ball', center: make.vector(make.point(0.5)), radius: 0.6 }),
  l1Ball: (make) => ({ kind: 'l1Ball', center: make.vector(make.point(0.5)), radius: 0.6 }),
  simplex: () => ({ kind: 'simplex', total: 1.5 }),
  halfspace: (make) => ({ kind: 'halfspace', normal: make.vector(make.point(2)), offset: -0.3 }),
  affine,
  cappedSimplex: (make) =>
    make.intersection({ lower: 0, upper: 2 / make.variables, rows: [[make.point().fill(1), 0, 1.5]], sparse: true }),
  // Rows that all hold at one point, the first twice.
  polytope: (make) => {
    const inside = make.point(0.3);
    const rows = range(5).map((i): [Vector, 1 | -1, number] => {
      const [a, sense] = [make.point(), i % 2 ? 1 : -1] as const;
      return [a, sense, dot(a, inside) + 0.1 * sense];
    });
    return make.intersection({ rows: [...rows, rows[0]] });
  },
  balls: (make) => {
    const inside = make.point(0.3);
    const near = () => plus(inside, 0.3 / make.variables, make.point());
    const normal = make.point();
    return make.intersection({
      lower: inside.map((entry) => entry - 0.3),
      rows: [[normal, 1, dot(normal, inside) + 0.1]],
      balls: [
        { norm: 2, center: near(), radius: 0.5 },
        { norm: 1, center: near(), radius: 0.4, on: range(Math.ceil(make.variables / 2)) },
      ],
    });
  },
};

const ruleOf = (name: MethodName, variant?: Variant) => (methodNamed(name).published as { rule }).rule({ variant });

/** Each method's own sub-step, by the name of its kernel. */
export const RULES = {
  subgradient: ruleOf('incremental'),
  proximal: ruleOf('proximal'),
  projectBoth: ruleOf('proximalSubgradient', 'projectBoth'),
  projectLast: ruleOf('proximalSubgradient', 'projectLast'),
  subgradientFirst: ruleOf('proximalSubgradient', 'subgradientFirst'),
};
export const UPDATES = Object.keys(RULES) as (keyof typeof RULES)[];

export type CycleSettings = Partial<Cycle> & { update?: keyof typeof RULES };

export const cycleOf = ({ update = 'subgradient', ...settings }: CycleSettings): Cycle => ({
  rule: RULES[update],
  step: 0.1,
  decay: 0,
  order: null,
  epsilon: 0,
  evaluate: false,
  ...settings,
});

/** An engine that takes and returns plain arrays. */
export function plainEngine(problem: Problem, options?: EngineOptions) {
  const engine = createEngine(problem, arena, options);
  const [x, g] = [arena.f64(problem.variables), arena.f64(problem.variables)];
  const at = (point: Vector) => (x.set(point), x);
  return {
    engine,
    value: (point: Vector) => engine.value(at(point)),
    norms: (point: Vector) => engine.subgradientNorms(at(point)),
    project: (point: Vector) => (engine.project(at(point)), [...x]),
    subgradient: (point: Vector, epsilon?: number) => ({ value: engine.subgradient(at(point), g, epsilon), g: [...g] }),
    cycle: (point: Vector, settings: CycleSettings) => ({
      value: engine.cycle(at(point), cycleOf(settings)),
      x: [...x],
    }),
  };
}

export function expectNear(actual: number | Vector, expected: number | Vector, tolerance = 1e-12, label = '') {
  const [a, b] = [[actual].flat(), [expected].flat()];
  expect(apart(a, b), label).toBeLessThanOrEqual(tolerance * (1 + norm(b)));
}

export function* pairs<A, B>(first: Iterable<A>, second: B[]) {
  for (const a of first) for (const b of second) yield [a, b] as const;
}
