import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describePrimal } from '../../src/core/duals/primal';
import { proveBound, proveUnbounded } from '../../src/core/duals/prove';
import { solveRun } from '../../src/core/solve';
import { soloTeam } from '../../src/kernels/team';
import { load, write } from '../problem/support';
import { hasShared, shared } from '../support/shared';
import { PUBLISHED } from './published';

async function solve(term, run = { method: 'auto' }) {
  const { problem, arena, runs } = await load({ objective: [term], runs: [run] });
  return solveRun(problem, runs[0], { arena, team: soloTeam(arena), cancelled: () => false });
}

const amount = fc.integer({ min: -3, max: 9 });
const choice = fc.record({ value: fc.integer({ min: -9, max: 20 }), uses: fc.record({ p: amount, q: amount }) });
const original = fc.record({
  blocks: fc.array(fc.record({ choices: fc.array(choice, { minLength: 1, maxLength: 3 }) }), {
    minLength: 1,
    maxLength: 5,
  }),
  most: fc.integer({ min: 0, max: 25 }),
  least: fc.integer({ min: -5, max: 15 }),
});

const termOf = ({ blocks, most, least }) => ({
  type: 'lagrangianDual',
  data: { blocks },
  resources: [
    { name: 'p', atMost: most },
    { name: 'q', atLeast: least },
  ],
});

const total = (picks, of) => picks.reduce((sum, pick) => sum + of(pick), 0);
const fits = (picks, { most, least }) =>
  total(picks, (c) => c.uses.p) <= most && total(picks, (c) => c.uses.q) >= least;

/** The least cost over every way of choosing. */
function bruteForce(given) {
  const ways = given.blocks.reduce((all, { choices }) => all.flatMap((way) => choices.map((c) => [...way, c])), [[]]);
  return Math.min(...ways.filter((way) => fits(way, given)).map((way) => total(way, (c) => c.value)));
}

const lagrangian = ({ blocks, most, least }, [p, q]) =>
  total(blocks, ({ choices }) => Math.min(...choices.map((c) => c.value + p * c.uses.p - q * c.uses.q))) -
  p * most +
  q * least;

const prices = fc.tuple(fc.double({ min: 0, max: 8, noNaN: true }), fc.double({ min: 0, max: 8, noNaN: true }));
const shares = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 15, maxLength: 15 });

describe('on small random originals', () => {
  it('no multipliers beat a proven bound, and only an infeasible original is called so', async () => {
    const seen = { proofs: 0, infeasible: 0 };
    const check = async (given, x, drawn) => {
      const { problem } = await load({ objective: [termOf(given)] });
      const proof = proveBound(problem, [Float64Array.from(drawn.slice(0, problem.terms[0].costs.length))]);
      if (proof) expect(lagrangian(given, x)).toBeLessThanOrEqual(-proof.bound + 1e-12);
      const infeasible = proveUnbounded(problem, x) !== null;
      if (infeasible) expect([bruteForce(given), proof]).toEqual([Infinity, null]);
      seen.proofs += Number(proof !== null);
      seen.infeasible += Number(infeasible);
    };
    await fc.assert(fc.asyncProperty(original, prices, shares, check), { seed: 2, numRuns: 200 });
    expect(seen.proofs).toBeGreaterThan(50);
    expect(seen.infeasible).toBeGreaterThan(20);
  });

  it('an integer solution is feasible, costs what it says, and is nearly always the best', async () => {
    const seen = { feasible: 0, best: 0 };
    const check = async (given, x) => {
      const { problem } = await load({ objective: [termOf(given)] });
      const { integer } = describePrimal(problem, x, -lagrangian(given, x), null, () => false);
      const optimum = bruteForce(given);
      seen.feasible += Number(optimum < Infinity);
      if (!integer) return;
      const picks = integer.choices.map(({ choice }, block) => given.blocks[block].choices[choice.split(' ')[1] - 1]);
      expect(fits(picks, given)).toBe(true);
      expect(integer.value).toBe(total(picks, (c) => c.value));
      seen.best += Number(integer.value === optimum);
    };
    await fc.assert(fc.asyncProperty(original, prices, check), { seed: 3, numRuns: 150 });
    expect(seen.best).toBeGreaterThan(0.9 * seen.feasible);
  });
});

describe('a knapsack from a table', () => {
  // By hand: all of b (8 for 15), then three quarters of a (9 for 20).
  const data = write('knapsack.csv', 'block,choice,value,budget\na,no,0,0\nb,no,0,0\na,yes,9,20\nb,yes,8,15\n');
  const term = { type: 'lagrangianDual', sense: 'max', data, resources: [{ name: 'budget', atMost: 30 }] };

  it('has the bound, the multiplier and the solutions that are found by hand', async () => {
    const { status, objective, x, primal } = await solve(term);
    expect([status, objective, x[0]]).toEqual(['optimal', expect.closeTo(14.75, 4), expect.closeTo(0.45, 4)]);
    expect(primal.fractional.choices).toContainEqual({ block: 'a', choice: 'yes', share: expect.closeTo(0.75, 4) });
    expect(primal.integer).toMatchObject({ value: 9, choices: [{ choice: 'yes' }, { choice: 'no' }] });
  });

  it.each(['classic', 'incremental', 'proximal', 'proximalSubgradient'])('is bracketed by %s', async (method) => {
    const { objective, bound } = await solve(term, { method, stop: { cycles: 500 } });
    expect(objective).toBeGreaterThanOrEqual(14.75 - 1e-12);
    expect(bound).toBeLessThanOrEqual(14.75);
    expect(objective - bound).toBeLessThan(0.5);
  });
});

describe.each(['auto', 'classic', 'incremental'])('%s explains an infeasible original', (method) => {
  it.each([
    [{ type: 'setCoverDual', data: { costs: [1, 2], rows: [[1, 2], []] } }, /infeasible.*"row 2"/],
    [
      {
        type: 'assignmentDual',
        data: {
          costs: [
            [1, 2, 3],
            [3, 2, 1],
          ],
          uses: [
            [2, 2, 2],
            [2, 2, 2],
          ],
          capacities: [2, 3],
        },
      },
      /infeasible.*"agent/,
    ],
  ])('%#', async (term, message) => {
    expect(await solve(term, { method })).toMatchObject({
      status: 'unbounded',
      message: expect.stringMatching(message),
    });
  });
});

describe.skipIf(!hasShared)('published optima (needs ../shared)', () => {
  it.each(PUBLISHED.filter(({ file }) => /c05100|d10200|e20200|gap1\.|scp41|scpa1/.test(file)))(
    '$file $instance is bounded, and nearly reached',
    async ({ file, optimum, ...settings }) => {
      const { objective, primal } = await solve({ ...settings, data: shared('data', file) });
      const sign = settings.sense === 'max' ? -1 : 1;
      expect(sign * (objective - optimum)).toBeLessThanOrEqual(1e-9);
      const excess = (sign * (primal.integer.value - optimum)) / optimum;
      expect(excess).toBeGreaterThanOrEqual(-0);
      expect(excess).toBeLessThanOrEqual(settings.type === 'setCoverDual' ? 0.05 : 0.02);
    },
  );
});
