import { describe, expect, it } from 'vitest';
import { tempFolder } from '../runner/support';
import { load, refusal, solve } from '../support/oracles';

const auto = { method: 'auto', stop: { gap: 1e-12 } };
const logit = (share: number) => Math.log(share / (1 - share));
const ones = (length: number) => Array.from({ length }, () => [1]);

describe('logistic on shares', () => {
  const table = [
    [0, 10, 0],
    [1, 8, 2],
    [2, 5, 3],
    [3, 4, 4],
  ];
  const csv = `dose,trials,share\n${table.map(([dose, trials, hits]) => [dose, trials, hits / trials]).join('\n')}\n`;
  const fromFile = { type: 'logistic', data: 'doses.csv', target: 'share', weights: 'trials', intercept: true };

  it('is logistic on the single trials', async () => {
    const trials = table.flatMap(([dose, count, hits]) =>
      Array.from({ length: count }, (_, k) => [dose, Number(k < hits)]),
    );
    const data = { A: trials.map(([dose]) => [dose]), b: trials.map(([, hit]) => hit) };
    const single = await solve({ objective: [{ type: 'logistic', data, intercept: true }] }, auto);
    const shared = await solve({ objective: [fromFile] }, auto, tempFolder({ 'doses.csv': csv }));
    expect(shared.status).toBe('optimal');
    expect(shared.objective).toBeCloseTo(single.objective!, 9);
    expect(shared.x).toEqual(single.x.map((entry) => expect.closeTo(entry, 5)));
  });

  it('says what it read, and writes the formula for it', async () => {
    const { summary } = await load({ objective: [fromFile] }, tempFolder({ 'doses.csv': csv }));
    expect(summary.data[0]).toMatchObject({ shares: true });
    expect(summary.data[0].labels).toBeUndefined();
    expect(summary.formula.text).toBe('minimise Σᵢ wᵢ (log(1 + exp(⟨aᵢ, x⟩ + x₀)) − bᵢ(⟨aᵢ, x⟩ + x₀))');
  });

  it.each(['inline', 'file', 'targetData'])('takes two values as shares only beside weights (%s)', async (source) => {
    const folder = tempFolder({
      'all.csv': 'a,w,s\n1,1,0.2\n1,3,0.6\n',
      'rows.csv': 'a,w\n1,1\n1,3\n',
      's.csv': 's\n0.2\n0.6\n',
    });
    const termOf = (weighted: boolean) => {
      const columns = { features: ['a'], weights: weighted ? 'w' : undefined };
      if (source === 'file') return { type: 'logistic', data: 'all.csv', target: 's', ...columns };
      if (source === 'targetData') return { type: 'logistic', data: 'rows.csv', targetData: 's.csv', ...columns };
      return { type: 'logistic', data: { A: ones(2), b: [0.2, 0.6], weights: weighted ? [1, 3] : undefined } };
    };
    const [classes, shares] = await Promise.all([false, true].map((is) => load({ objective: [termOf(is)] }, folder)));
    expect(classes.summary).toMatchObject({
      data: [{ labels: ['0.2', '0.6'] }],
      warnings: [expect.stringMatching(/as two classes/)],
    });
    expect(shares.summary).toMatchObject({ data: [{ shares: true }], warnings: [expect.stringMatching(/as shares/)] });
    expect((await solve({ objective: [termOf(true)] }, auto, folder)).x[0]).toBeCloseTo(logit(0.5), 5);
  });

  it('names the line of a target that is no share', async () => {
    const issue = await refusal({ objective: [fromFile] }, tempFolder({ 'doses.csv': `${csv}4,6,5\n` }));
    expect(issue.message).toMatch(/line 6, column 3: "5" is not a share.*Divide the successes/);
  });

  it('is not for hinge', async () => {
    const issue = await refusal({ objective: [{ ...fromFile, type: 'hinge' }] }, tempFolder({ 'doses.csv': csv }));
    expect(issue.message).toMatch(/more than two classes/);
  });
});

describe('poisson', () => {
  it.each([1e-3, 1, 1e9])('fits the log of the mean, for counts of about %d', async (size) => {
    const b = [0, 1, 2, 9].map((count) => size * count);
    const run = await solve({ objective: [{ type: 'poisson', data: { A: ones(4), b } }] }, auto);
    expect(run.status).toBe('optimal');
    expect(run.x[0]).toBeCloseTo(Math.log(3 * size), 5);
    expect(run.objective! / size).toBeCloseTo(Math.log(1 / 3) + 2 * Math.log(2 / 3) + 9 * Math.log(3), 9);
  });

  it('proves a fit of each count by itself, whose value is 0', async () => {
    const data = {
      A: [
        [1, 0],
        [1, 1],
      ],
      b: [3, 40],
    };
    const run = await solve({ objective: [{ type: 'poisson', data }] });
    expect(run).toMatchObject({
      status: 'optimal',
      x: [Math.log(3), Math.log(40 / 3)].map((x) => expect.closeTo(x, 7)),
    });
  });

  it('names a variable that only rows with a count of 0 have', async () => {
    const data = { A: [[0], [0], [0], [1], [1]], b: [1, 4, 2, 0, 0], names: ['closed'] };
    const run = await solve({ objective: [{ type: 'poisson', data, intercept: true }] });
    expect(run.message).toMatch(/"closed" separates 2 rows from those with a count above 0/);
  });

  it('refuses a negative count, at its place', async () => {
    const folder = tempFolder({ 'n.csv': 'a,n\n1,2\n2,-1\n' });
    const inFile = await refusal({ objective: [{ type: 'poisson', data: 'n.csv', target: 'n' }] }, folder);
    expect(inFile.message).toMatch(/line 3, column 2: The target -1 is negative/);
    const inline = await refusal({ objective: [{ type: 'poisson', data: { A: ones(2), b: [2, -1] } }] });
    expect(inline.path).toEqual(['objective', 0, 'data', 'b', 1]);
  });
});

it.each(['auto', 'classic', 'incremental', 'proximal'])(
  'leaves a count of no weight out of %s, even where it overflows',
  async (method) => {
    const fit = (data: object) =>
      solve(
        { objective: [{ type: 'poisson', data }] },
        method === 'auto' ? { method } : { method, step: { rule: 'constant', size: 0.002 }, stop: { cycles: 50 } },
      );
    const without = await fit({ A: [[1], [2], [3]], b: [1, 5, 30] });
    const run = await fit({ A: [[1], [2], [3], [1000]], b: [1, 5, 30, 2], weights: [1, 1, 1, 0] });
    expect(run).toMatchObject({ status: without.status, objective: expect.closeTo(without.objective!, 5) });
  },
);
