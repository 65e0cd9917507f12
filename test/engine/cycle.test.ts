import { describe, expect, it } from 'vitest';
import { countComponents } from '../../src/core/problem';
import {
  cycleOf,
  expectNear,
  Maker,
  pairs,
  PENALTIES,
  penaltiesFor,
  plainEngine,
  RULES,
  SETS,
  TERMS,
  UPDATES,
} from './cases';
import { evaluate, norm, project, range, referenceComponents, referencePath, sum } from './reference';

const WIDTHS = [1, 2, 3, 4, 7, 10, 13];

describe.each(Object.keys(TERMS))('%s', (term) => {
  it.each(Object.keys(SETS))('takes the subgradient steps of a plain loop on the set %s', (set) => {
    let seed = 0;
    for (const [n, penalty] of pairs(WIDTHS, penaltiesFor(term))) {
      for (const [sparse, rowsPerComponent] of pairs([false, true], [1, 5])) {
        const make = new Maker(n, ++seed);
        const terms = [TERMS[term](make, { rows: 11, rowsPerComponent, sparse }), ...PENALTIES[penalty](make)];
        const problem = make.problem(terms, SETS[set](make));
        const start = project(problem.set, make.point());
        // A simplex may leave 0 or 1e-17, which are two sides of a kink. So there each sub-step is checked on its own.
        const path = /simplex/i.test(set) ? make.arena.f64(n * countComponents(problem)) : undefined;
        const settings = { step: 0.05, decay: seed % 3 === 0 ? 0.25 : 0, evaluate: seed % 5 !== 0, path };
        const { x, value } = plainEngine(problem).cycle(start, settings);
        const expected = referencePath(problem, start, cycleOf(settings));
        expectNear(x, expected.at(-1)!, 1e-12, `seed ${seed}`);
        if (path) expectNear([...path], expected.flat(), 1e-12, `seed ${seed}`);
        if (settings.evaluate) expectNear(value, evaluate(referenceComponents(problem).flat(), start).value);
        else expect(value).toBeNaN();
      }
    }
  });

  it.each(UPDATES)("takes the same sub-steps in the %s kernel as by the method's own text", (update) => {
    let seed = 0;
    for (const [set, penalty] of pairs(Object.keys(SETS), penaltiesFor(term))) {
      const make = new Maker(5, ++seed);
      const shape = { rows: 7, rowsPerComponent: 1 + (seed % 2), sparse: seed % 3 === 0 };
      const problem = make.problem([TERMS[term](make, shape), ...PENALTIES[penalty](make)], SETS[set](make));
      const engine = plainEngine(problem);
      const start = engine.project(make.point());
      const text = engine.cycle(start, { rule: { subStep: RULES[update].subStep }, decay: 0.1 });
      expectNear(engine.cycle(start, { update, decay: 0.1 }).x, text.x, 1e-13, `seed ${seed}`);
    }
  });

  it('has the value, subgradient and norms of a plain loop', () => {
    for (const [[n, penalty], sparse] of pairs(pairs(WIDTHS, penaltiesFor(term)), [false, true])) {
      const make = new Maker(n, n);
      const problem = make.problem([
        TERMS[term](make, { rows: 11, rowsPerComponent: 2, sparse }),
        ...PENALTIES[penalty](make),
      ]);
      const [engine, components, x] = [plainEngine(problem), referenceComponents(problem), make.point()];
      const expected = evaluate(components.flat(), x);
      const norms = components.map((parts) => norm(evaluate(parts, x).g));
      expect(engine.engine.components).toBe(components.length);
      expectNear(engine.value(x), expected.value);
      expectNear(engine.subgradient(x).value, expected.value);
      expectNear(engine.subgradient(x).g, expected.g);
      expectNear(Object.values(engine.norms(x)), [sum(norms), Math.max(...norms)]);
    }
  });
});

describe('a problem of several terms', () => {
  const mixed = (make: Maker, penalty: string) => [
    TERMS.huber(make, { rows: 2, step: 'proximal' }),
    TERMS.l2Squared(make, { rows: 0 }),
    ...PENALTIES[penalty](make),
    TERMS.squared(make, { rows: 2, sparse: true }),
    TERMS.distance(make, { rows: 1 }),
    TERMS.logistic(make, { rows: 3, rowsPerComponent: 2, sparse: true, step: 'proximal' }),
  ];

  it.each([...pairs(UPDATES, ['free', 'box', 'ball'])])('follows %s on the set %s, in any order', (update, set) => {
    for (const [penalty, shuffled] of pairs(['nothing', 'several'], [false, true])) {
      const make = new Maker(3);
      const problem = make.problem(mixed(make, penalty), SETS[set](make));
      const order = shuffled ? make.indices([7, 0, 1, 1, 4, 2, 5, 3]) : null;
      const settings = { update, step: 0.3, decay: 0.1, order, evaluate: true };
      const start = project(problem.set, make.point());
      const expected = referencePath(problem, start, cycleOf(settings));
      const engine = plainEngine(problem);
      const { x, value } = engine.cycle(start, settings);
      expectNear(x, expected.at(-1)!, 1e-5);
      expectNear(value, engine.value(start));

      const path = make.arena.f64(3 * 8);
      expectNear(engine.cycle(start, { ...settings, path }).x, x);
      expectNear([...path], expected.flat(), 1e-5);
    }
  });
});

describe('sparse rows', () => {
  const losses = Object.keys(TERMS).slice(0, 6);
  it.each([...pairs(losses, UPDATES)])('give the iterates of dense rows for %s under %s', (term, update) => {
    for (const [[set, rowsPerComponent], step] of pairs(pairs(['free', 'box', 'simplex'], [1, 3]), [
      'proximal',
      'subgradient',
    ] as const)) {
      const [dense, sparse] = [false, true].map((sparse) => {
        const make = new Maker(9);
        const terms = [TERMS[term](make, { rows: 20, rowsPerComponent, sparse, step }), TERMS.l1(make, { rows: 0 })];
        const engine = plainEngine(make.problem(terms, SETS[set](make)));
        return range(3).reduce(
          (x, k) => engine.cycle(x, { update, evaluate: k === 1 }).x,
          engine.project(make.point()),
        );
      });
      expectNear(sparse, dense, 1e-11);
    }
  });
});

describe('kinks', () => {
  const make = new Maker(2);
  it.each([
    ['absolute', make.loss('absolute', [[1, 2]], [5])],
    ['quantile', make.loss('quantile', [[1, 2]], [5], { parameter: 0.9 })],
    ['hinge', make.loss('hinge', [[1, -1]], [-1])],
    ['distance', make.distance([[1, 2]])],
    ['l1', make.regulariser('l1', { center: [1, 2] })],
  ])('of %s have the subgradient 0', (_, term) => {
    const engine = plainEngine(make.problem([term]));
    expect(engine.cycle([1, 2], { evaluate: true })).toEqual({ value: 0, x: [1, 2] });
    expect(norm(engine.subgradient([1, 2]).g)).toBe(0);
  });
});
