import { describe, expect, it, vi } from 'vitest';
import type { Oracle } from '../../src/core/oracle';
import type { Term } from '../../src/core/problem';
import type { ConvexSet } from '../../src/core/sets/set';
import { expectNear, Maker, pairs, PENALTIES, plainEngine, SETS, TERMS, UPDATES } from './cases';
import { dot, plus, project, range, sum } from './reference';

const make = new Maker(3);
const rows = make.random.matrix(5, 3);
const targets = make.random.vector(5);
const residual = (i: number, x: Float64Array) => dot(rows[i], [...x]) - targets[i];
const add = (to: Float64Array, scale: number, i: number) => to.set(plus([...to], scale, rows[i]));

/** The absolute loss, with nothing but values and subgradients. */
const bare: Oracle = {
  components: rows.length,
  convex: true,
  evaluate(i, x, g, scale) {
    if (g) add(g, scale * Math.sign(residual(i, x)), i);
    return Math.abs(residual(i, x));
  },
  evaluateRange: (first, end, x, g, scale) => sum(range(end - first, first).map((i) => bare.evaluate(i, x, g, scale))),
};

const full: Oracle = {
  ...bare,
  descend(first, end, x, step, box) {
    for (let i = first; i < end; i++) {
      add(x, -step * Math.sign(residual(i, x)), i);
      if (box) x.set(project({ kind: 'box', ...box }, [...x]));
    }
  },
  prox: (i, x, step) => add(x, -Math.max(-step, Math.min(step, residual(i, x) / dot(rows[i], rows[i]))), i),
  epsilonSubgradient(i, x, epsilon, g, scale) {
    add(g, (scale * Math.max(0, Math.abs(residual(i, x)) - epsilon)) / residual(i, x), i);
  },
};

const builtIn = (step: Term['step']) => make.loss('absolute', rows, targets, { weight: 2, step });
const before = TERMS.squared(make, { rows: 2 });
const engineOf = (term: Term, rest: Term[], set?: ConvexSet) => plainEngine(make.problem([before, term, ...rest], set));
const start = make.point();

describe.each(Object.entries({ bare, full }))('a %s oracle', (_, oracle) => {
  it.each(UPDATES)('moves like the built-in term under %s', (update) => {
    const steps = ['proximal', 'subgradient'] as const;
    for (const [[name, penalty], step] of pairs(pairs(['free', 'box', 'simplex'], ['nothing', 'l1']), [...steps])) {
      const [set, spread] = [SETS[name](make), PENALTIES[penalty](make)];
      const engines = [make.oracle(oracle, { weight: 2, step }), builtIn(step)].map((t) => engineOf(t, spread, set));
      const paths = engines.map(() => make.arena.f64(3 * 7));
      const x = project(set, start);
      for (const settings of [{}, { decay: 0.5 }, { order: make.indices([6, 0, 3, 3, 1]) }, { paths }]) {
        const [actual, expected] = engines.map((engine, k) =>
          engine.cycle(x, { update, step: 0.2, evaluate: true, ...settings, path: settings.paths?.[k] }),
        );
        expectNear(actual.x, expected.x, 1e-7);
        expectNear(actual.value, expected.value);
      }
      expectNear([...paths[0]], [...paths[1]], 1e-7);
    }
  });

  it('has the subgradient and norms of the built-in term, and no bounds', () => {
    const spread = PENALTIES.several(make);
    const [actual, expected] = [make.oracle(oracle, { weight: 2 }), builtIn('subgradient')].map((t) =>
      engineOf(t, spread, make.box(-1, 1)),
    );
    expectNear(actual.subgradient(start).g, expected.subgradient(start).g);
    expectNear(Object.values(actual.norms(start)), Object.values(expected.norms(start)));
    expect(actual.engine.subgradientBounds()).toBeNull();
  });
});

it.each(['nothing', 'l1'])('asks an oracle for its share of ε, with %s spread', (penalty) => {
  const spread = PENALTIES[penalty](make);
  const [actual, expected] = [make.oracle(full, { weight: 2 }), builtIn('subgradient')].map((t) => engineOf(t, spread));
  expectNear(actual.subgradient(start, 0.3).g, expected.subgradient(start, 0.3).g);
  expectNear(actual.cycle(start, { epsilon: 0.3 }).x, expected.cycle(start, { epsilon: 0.3 }).x);
});

it("uses an oracle's own loop and prox, where they are valid", () => {
  const spied = { ...full, descend: vi.fn(full.descend), prox: vi.fn(full.prox), evaluate: vi.fn(bare.evaluate) };
  const engine = engineOf(make.oracle(spied), []);
  engine.cycle(start, {});
  engine.cycle(start, { update: 'proximal' });
  expect([spied.descend, spied.prox, spied.evaluate].map(({ mock }) => mock.calls.length)).toEqual([1, 5, 0]);
});

it.each(UPDATES)('treats a custom set like the built-in one under %s', (update) => {
  const set = SETS.simplex(make);
  const custom: ConvexSet = { kind: 'custom', project: (x) => x.set(project(set, [...x])) };
  const rest = [TERMS.choices(make, { rows: 2, step: 'proximal' }), ...PENALTIES.l1(make), make.oracle(full)];
  const [actual, expected] = [custom, set].map((each) => {
    const engine = engineOf(builtIn('proximal'), rest, each);
    return engine.cycle(engine.project(start), { update, step: 0.2, evaluate: true });
  });
  expectNear(actual.x, expected.x, 1e-6);
  expectNear(actual.value, expected.value);
});
