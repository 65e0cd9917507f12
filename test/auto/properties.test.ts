import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/core/engine/create';
import type { LossName } from '../../src/core/functions';
import { Arena } from '../../src/kernels/arena';
import { bruteForceMinimum, plus, referenceComponents } from '../engine/reference';
import { LOSS_NAMES, PLAIN_LOSSES } from '../support/losses';
import { GROUPED, randomProblem, randomRecipe, REGULARISERS, SETS, TERMS, type Recipe } from './random';
import { boundOverBox, highsOptimum, minorant } from './references';
import { auto, expectProven } from './solve';

const arena = new Arena();
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const POLYHEDRA = SETS.filter((set) => set !== 'ball' && set !== 'intersection');
const PROGRAMMES = LOSS_NAMES.filter((name) => PLAIN_LOSSES[name].splits);
const isLinear = (name: LossName) => PLAIN_LOSSES[name].splits!(1, 1).every(({ square }) => !square);
const PIECEWISE_LINEAR = [...PROGRAMMES.filter(isLinear), 'choices'] as const;

describe('against HiGHS, no bound crosses the optimum and the gap closes', () => {
  it('on linear programmes, degenerate and rank-deficient ones too', async () => {
    for (const seed of seeds(150)) {
      const recipe: Recipe = {
        ...randomRecipe(seed, PIECEWISE_LINEAR, POLYHEDRA),
        regulariser: seed % 2 ? 'l1' : 'none',
      };
      const { problem } = randomProblem(seed, recipe, arena);
      const optimum = highsOptimum(problem)!;
      expectProven(await auto(problem, arena), optimum, 1e-9 * (1 + Math.abs(optimum)), `seed ${seed}`);
    }
  });

  it('on quadratic programmes', async () => {
    let compared = 0;
    for (const seed of seeds(100)) {
      const { problem } = randomProblem(
        seed,
        randomRecipe(seed, [...PROGRAMMES.filter((name) => !isLinear(name)), 'hinge'], POLYHEDRA),
        arena,
      );
      const optimum = highsOptimum(problem);
      if (optimum === null) continue;
      compared++;
      // HiGHS solves a quadratic programme to 1e-7.
      expectProven(await auto(problem, arena), optimum, 1e-7 * (1 + Math.abs(optimum)), `seed ${seed}`);
    }
    expect(compared).toBeGreaterThan(80);
  });

  it('in any units: columns from 1e-6 to 1e6, and targets times 1e-9', async () => {
    for (const seed of seeds(80)) {
      const recipe: Recipe = {
        ...randomRecipe(seed, ['absolute', 'quantile', 'choices'], ['free', 'nonnegative']),
        regulariser: 'none',
      };
      const optimum = highsOptimum(randomProblem(seed, recipe, arena).problem)!;
      const { problem } = randomProblem(seed, { ...recipe, spread: 1e6, targetScale: 1e-9 }, arena);
      expectProven(await auto(problem, arena), 1e-9 * optimum, 1e-18 * (1 + Math.abs(optimum)), `seed ${seed}`);
    }
  });

  it.each(['absolute', 'hinge', 'choices'] as const)('through a working set of the rows of %s', async (term) => {
    const recipe: Recipe = {
      terms: [term],
      regulariser: 'l1',
      set: 'nonnegative',
      rows: term === 'choices' ? 1800 : 4400,
      variables: 3,
    };
    const { problem } = randomProblem(1, recipe, arena);
    const optimum = highsOptimum(problem)!;
    expectProven(await auto(problem, arena), optimum, 1e-9 * Math.abs(optimum));
  });
});

describe.each(TERMS)('%s', (term) => {
  const recipe = (changes: Partial<Recipe>): Recipe => ({
    terms: [term],
    regulariser: 'none',
    set: 'free',
    rows: 40,
    variables: 4,
    intercept: true,
    degenerate: true,
    ...changes,
  });

  it('is proven with every regulariser on every set, at a feasible point with its true value', async () => {
    for (const [seed, set] of SETS.entries()) {
      for (const regulariser of [...REGULARISERS, ...GROUPED]) {
        const { problem } = randomProblem(seed, recipe({ set, regulariser }), arena);
        const run = await auto(problem, arena, { gap: 1e-9 });
        expect(run.status, `${set}, ${regulariser}`).toBe('optimal');
        const [engine, x] = [createEngine(problem, arena), arena.copy(run.x)];
        expect(engine.value(x)).toBe(run.objective);
        engine.project(x);
        run.x.forEach((entry, j) => expect(entry).toBeCloseTo(x[j], 10));
        engine.dispose();
      }
    }
  });

  it.each(GROUPED)('with %s has the optimum that the ellipsoid method finds', async (regulariser) => {
    for (const [seed, set] of SETS.entries()) {
      const { problem } = randomProblem(
        seed,
        recipe({ set, regulariser, rows: 12, degenerate: false, weight: 3 }),
        arena,
      );
      const run = await auto(problem, arena);
      const parts = referenceComponents(problem).flat();
      const optimum = bruteForceMinimum(parts, problem.set, plus(run.x, 0.1, [1, 1, 1, 1]), 2).value;
      expectProven(run, optimum, 1e-8 * Math.abs(optimum), set);
    }
  });

  it('has a certificate that the recipe in the docs confirms on a box', async () => {
    for (const [seed, set] of (['free', 'nonnegative', 'box'] as const).entries()) {
      for (const regulariser of REGULARISERS) {
        const { problem } = randomProblem(seed, recipe({ set, regulariser }), arena);
        const run = await auto(problem, arena);
        expect(boundOverBox(problem, run.certificate!, 1e4)).toBeGreaterThan(run.bound! - 1e-8 * Math.abs(run.bound!));
      }
    }
  });

  // A dual has no ball for a set, and no columns of data.
  if (term === 'choices') return;

  it('has a certificate that the recipe confirms on a ball', async () => {
    const { problem } = randomProblem(3, recipe({ set: 'ball' }), arena);
    const run = await auto(problem, arena);
    const { constant, slope } = minorant(problem, run.certificate!);
    const { center, radius } = problem.set as { center: Float64Array; radius: number };
    const bound = slope.reduce((sum, r, j) => sum + r * center[j], constant) - radius * Math.hypot(...slope);
    expect(bound).toBeGreaterThan(run.bound! - 1e-9 * Math.abs(run.bound!));
  });

  it('is proven with more columns than rows and a weight of 1e-8', async () => {
    for (const regulariser of ['l1', 'l2Squared'] as const) {
      const { problem } = randomProblem(
        5,
        recipe({ regulariser, weight: 1e-8, rows: 12, variables: 30, degenerate: false }),
        arena,
      );
      const run = await auto(problem, arena);
      expect(run.status).toBe('optimal');
      expect(run.objective! - run.bound!).toBeLessThanOrEqual(1e-6 * run.objective!);
    }
  });
});

it('closes the gap on mixes of any two terms', async () => {
  for (const seed of seeds(120)) {
    const terms = [TERMS[seed % TERMS.length], TERMS[(seed >> 3) % TERMS.length]];
    const { problem } = randomProblem(
      seed,
      { ...randomRecipe(seed, TERMS, SETS), terms, rows: 30, variables: 4, exactFit: false },
      arena,
    );
    expect((await auto(problem, arena)).status, `seed ${seed}`).toBe('optimal');
  }
});
