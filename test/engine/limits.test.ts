import { describe, expect, it } from 'vitest';
import { Interrupted } from '../../src/core/engine';
import { createEngine } from '../../src/core/engine/create';
import type { LossTerm } from '../../src/core/problem';
import { taskOn, type Team } from '../../src/kernels/team';
import { Builder } from '../support/problems';
import { cycleOf, expectNear, Maker, pairs, PENALTIES, plainEngine, SETS, TERMS, UPDATES } from './cases';
import { evaluate, range, referenceComponents, referencePath, sum } from './reference';

/** Many rows, all the same number, with no JavaScript array of them. */
function uniformRows(build: Builder, rows: number, entry: number, target: number): LossTerm {
  const columns = build.variables;
  const values = build.arena.f64(rows * columns);
  if (entry !== 0) values.fill(entry);
  const matrix = { kind: 'dense', rows, columns, values } as const;
  return { ...build.loss('absolute', [], []), matrix, targets: build.arena.f64(rows).fill(target) };
}

describe('a long pass', () => {
  it.each(['huber', 'distance'])('of %s does not depend on the order in which threads take its parts', (name) => {
    const make = new Maker(5);
    const problem = make.problem([TERMS[name](make, { rows: 33_001 })]);
    let shared = 0;
    const backwards: Team = {
      size: 3,
      run(task, parts, ...args) {
        shared += parts;
        for (const part of range(parts).reverse()) taskOn(make.arena, task)(part, ...args);
      },
    };
    const x = make.point();
    const alone = plainEngine(problem).subgradient(x);
    expect(plainEngine(problem, { team: backwards }).subgradient(x)).toEqual(alone);
    expect(shared).toBeGreaterThan(2);
    const expected = evaluate(referenceComponents(problem).flat(), x);
    expectNear([alone.value, ...alone.g], [expected.value, ...expected.g]);
  });

  it.each([false, true])('gives the iterates of a plain loop across its slices (sparse: %s)', (sparse) => {
    const make = new Maker(5);
    const problem = make.problem([TERMS.huber(make, { rows: 9001, sparse })], SETS.box(make));
    const engine = plainEngine(problem);
    const [start, settings] = [[0, 0, 0, 0, 0], { step: 1e-4, decay: 1e-3, evaluate: true }];
    const { x, value } = engine.cycle(start, settings);
    expectNear(x, referencePath(problem, start, cycleOf(settings)).at(-1)!);
    expectNear(value, engine.value(start));
  });

  it('keeps the rounding of a sum small', () => {
    const make = new Maker(1);
    const engine = plainEngine(make.problem([uniformRows(make, 2_000_000, 0, 0.1)]));
    // A running sum is off by 4e-11 of the total.
    expectNear(engine.value([0]), 200_000, 2e-13);
    expectNear(engine.cycle([0], { evaluate: true }).value, 200_000, 2e-13);
  });

  it('reaches the rows of a matrix beyond 2 GB, with its working memory beyond them', () => {
    const [rows, n] = [280_000, 1001];
    const build = new Builder(n);
    const term = uniformRows(build, rows, 0, 0);
    term.matrix.values.fill(1, (rows - 1) * n);
    term.targets[rows - 1] = 7;
    expect(term.matrix.values.byteLength).toBeGreaterThan(2 ** 31);

    // Pages that are never touched cost nothing, so only the last row is visited.
    const order = build.indices([rows - 1]);
    const problem = build.problem([term], build.box(0));
    const engine = createEngine(problem, build.arena);
    const [x, g] = [build.vector(0), build.vector(0)];
    engine.cycle(x, cycleOf({ step: 0.5, order }));
    expect([...x]).toEqual(range(n).fill(0.5));
    engine.cycle(x, cycleOf({ update: 'proximal', step: 1, order }));
    expectNear([...x], range(n).fill(7 / n));

    const beyond = createEngine(build.problem([uniformRows(build, 400, 1, 2)]), build.arena);
    expectNear(beyond.subgradient(x, g), 400 * 5);
    expect([...g]).toEqual(range(n).fill(400));
    expectNear(beyond.cycle(x, cycleOf({ evaluate: true })), 400 * 5);
  });
});

describe('an interruption', () => {
  const make = new Maker(8);
  const start = make.point();
  const many = uniformRows(make, 600_000, 1, 0);

  it.each([
    ['a sweep', many, 'subgradient'],
    ['steps on blocks', { ...many, rowsPerComponent: 2 }, 'subgradient'],
    ['a single prox', { ...many, rowsPerComponent: 100_000, matrix: { ...many.matrix, rows: 100_000 } }, 'proximal'],
  ] as const)('ends %s, and the engine works afterwards', (_, term, update) => {
    let stop = true;
    const problem = make.problem([term]);
    const engine = plainEngine(problem, { interrupted: () => stop });
    expect(() => engine.cycle(start, { update })).toThrow(Interrupted);
    stop = false;
    expect(engine.cycle(start, { update })).toEqual(plainEngine(problem).cycle(start, { update }));
  });

  it('ends a long pass', () => {
    expect(() => plainEngine(make.problem([many]), { interrupted: () => true }).value(start)).toThrow(Interrupted);
  });
});

describe('overflow', () => {
  it.each(Object.keys(TERMS))('in %s ends every update, and NaN stays in sight', (term) => {
    for (const [[set, update], rows] of pairs(pairs(Object.keys(SETS), UPDATES), [1, 3])) {
      const make = new Maker(3);
      const main = TERMS[term](make, { rows: 3, rowsPerComponent: rows, step: rows > 1 ? 'proximal' : 'subgradient' });
      const spread = rows > 1 && !('spread' in main) ? PENALTIES.l1(make) : [];
      const engine = plainEngine(make.problem([main, ...spread], SETS[set](make)));
      const lost = engine.cycle([NaN, NaN, NaN], { update, evaluate: true });
      expect([lost.value, sum(lost.x)]).toEqual([NaN, NaN]);
      const infinite = engine.cycle([Infinity, -Infinity, Infinity], { update, evaluate: true });
      expect(Number.isFinite(infinite.value)).toBe(false);
    }
  });

  it('does not come from the logistic loss or a distance', () => {
    const make = new Maker(2);
    const logistic = plainEngine(
      make.problem([
        make.loss(
          'logistic',
          [
            [1, 0],
            [0, 1],
          ],
          [1, 1],
        ),
      ]),
    );
    expect(logistic.subgradient([-1e5, 1e5])).toEqual({ value: 1e5, g: [-1, 0] });
    const { value, g } = plainEngine(make.problem([make.distance([[0, 0]])])).subgradient([3e200, 4e200]);
    expectNear([value / 5e200, ...g], [1, 0.6, 0.8]);
  });
});

it('allocates nothing after its first calls, and gives its memory back', () => {
  const build = new Builder(2);
  const problem = build.problem([
    build.loss(
      'absolute',
      [
        [1, 2],
        [3, 4],
      ],
      [1, 2],
      { rowsPerComponent: 2 },
    ),
  ]);
  const [x, g] = [build.vector(0), build.vector(0)];
  const nextAddress = () => {
    const probe = build.arena.f64(1);
    build.arena.free(probe);
    return probe.byteOffset;
  };
  const initial = nextAddress();
  const engine = createEngine(problem, build.arena);
  const addresses = range(2).map(() => {
    for (const update of UPDATES) engine.cycle(x, cycleOf({ update, evaluate: true }));
    engine.subgradient(x, g);
    return nextAddress();
  });
  expect(addresses[1]).toBe(addresses[0]);
  engine.dispose();
  expect(nextAddress()).toBe(initial);
});
