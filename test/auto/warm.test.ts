import { expect, it } from 'vitest';
import { Arena } from '../../src/kernels/arena';
import { randomProblem, randomRecipe, SETS, TERMS } from './random';
import { auto, expectProven } from './solve';

const arena = new Arena();

it.each(['squared', 'logistic', 'absolute', 'distance'] as const)(
  'a solution of %s is proven at once',
  async (term) => {
    const { problem } = randomProblem(
      1,
      { terms: [term], regulariser: 'none', set: 'free', rows: 60, variables: 4 },
      arena,
    );
    const cold = await auto(problem, arena, { gap: 1e-12 });
    const warm = await auto({ ...problem, start: arena.copy(cold.x) }, arena);
    expect(warm).toMatchObject({ status: 'optimal', cycles: 1 });
  },
);

it('a start near the solution saves cycles, and no start changes the optimum', async () => {
  const cycles = { cold: 0, near: 0 };
  for (let seed = 0; seed < 80; seed++) {
    const { problem } = randomProblem(
      seed,
      { ...randomRecipe(seed, TERMS, SETS), rows: 40, variables: 4, exactFit: false },
      arena,
    );
    const cold = await auto(problem, arena);
    if (cold.status !== 'optimal' || cold.gapFloor) continue;
    cycles.cold += cold.cycles;
    for (const share of [0.999, 0.3, -50]) {
      const run = await auto({ ...problem, start: arena.copy(cold.x.map((entry) => share * entry)) }, arena);
      expectProven(run, cold.objective!, 1e-6 * Math.abs(cold.objective!), `seed ${seed}, ${share}`);
      if (share === 0.999) cycles.near += run.cycles;
    }
  }
  expect(cycles.near).toBeLessThan(0.8 * cycles.cold);
});
