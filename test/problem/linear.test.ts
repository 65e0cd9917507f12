import highsLoader from 'highs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random';
import { tempFolder } from '../runner/support';
import { count, formula, load, refusal, solve } from '../support/oracles';

const highs = await highsLoader();
const auto = { method: 'auto', stop: { gap: 1e-12 } };
const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const nearest = (more: object) => ({
  objective: [{ type: 'l2Squared', center: [3, 2, 1] }],
  constraint: { type: 'linear', ...more },
});

describe('linear', () => {
  const files = () =>
    tempFolder({
      'plain.csv': '-1,1,0\n0,-1,1\n',
      'named.csv': 'x3;x1;x2\n0;-1;1\n1;0;-1\n',
      'other.csv': 'a,b,c\n-1,1,0\n0,-1,1\n',
      'some.csv': 'x2,x1\n1,-1\n',
      'typo.csv': 'x1,x2,xx3\n1,1,1\n',
      'text.csv': '1,2,3\n4,five,6\n7,8,9\n',
    });

  it.each([
    [
      [
        [-1, 1, 0],
        [0, -1, 1],
      ],
    ],
    [{ columns: 3, values: [-1, 1, -1, 1], starts: [0, 2, 4], indices: [0, 1, 1, 2] }],
    ['plain.csv'],
    ['named.csv'],
    ['other.csv'],
  ])('makes falling values rise, which pools them: %j', async (A) => {
    expect(await solve(nearest({ A, lower: 0 }), auto, files())).toMatchObject({
      status: 'optimal',
      x: near([2, 2, 2]),
    });
  });

  it('takes a file that names only some variables', async () => {
    expect((await solve(nearest({ A: 'some.csv', lower: 0 }), auto, files())).x).toEqual(near([2.5, 2.5, 1]));
  });

  it('leaves out a column that names the rows', async () => {
    const folder = tempFolder({ 'rules.csv': 'rule,x2,x1\nrising,1,-1\n' });
    expect((await solve(nearest({ A: 'rules.csv', exclude: ['rule'], lower: 0 }), auto, folder)).x).toEqual(
      near([2.5, 2.5, 1]),
    );
  });

  it('is met by every method where many rows meet in one point, as at the apex of a cone', async () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const n = 2 + (seed % 4);
      const vector = () => count(n, () => random.integer(-3, 3));
      const [A, apex] = [count(2 + (seed % 7), vector), vector().map((entry) => (seed % 2) * entry)];
      const products = (x: number[]) => A.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));
      const lower = products(apex);
      const problem = {
        objective: [{ type: 'squared', data: { A: count(n, vector), b: vector() } }],
        start: vector(),
        constraint: { type: 'linear', A, lower, upper: lower.map((limit, i) => (i % 4 === 3 ? limit : null)) },
      };
      for (const method of ['classic', 'incremental', 'proximal', 'auto']) {
        const { status, x } = await solve(problem, { method, stop: method === 'auto' ? {} : { cycles: 10 } });
        expect(status, `seed ${seed}, ${method}`).toMatch(method === 'auto' ? 'optimal' : /cycleLimit|optimal/);
        products(x).forEach((product, i) => expect(product).toBeGreaterThan(lower[i] - 1e-11));
      }
    }
  });

  it('takes a limit, a range, an equation or nothing for each row', async () => {
    const A = [
      [1, 0, 0],
      [0, 2, 0],
      [0, 0, 1],
      [1, 1, 1],
      [0, 0, 0],
    ];
    const run = await solve(nearest({ A, lower: [null, 5, 7, null, -1], upper: [1, 6, 7, null, 0] }), auto);
    expect(run.x).toEqual(near([1, 2.5, 7]));
  });

  it.each([
    [{ A: [[1, 1, 1]] }, /limits nothing/],
    [{ A: [[1, 1]], upper: 1 }, /"A" has 2 columns, but the problem has 3/],
    [{ A: [[1, 1, 1]], upper: [1, 2] }, /2 entries, but "A" has 1 rows/],
    [{ A: [[1, 1, 1]], lower: 2, upper: 1 }, /row 1 must be at least 2 and at most 1/],
    [{ A: [[0, 0, 0]], lower: 2 }, /row 1, which is zero/],
    [
      {
        A: [
          [1, 1, 0],
          [2, 2, 0],
        ],
        lower: [1, null],
        upper: [null, 1],
      },
      /no point meets all the rows of constraint/,
    ],
    [{ A: [[1, 1, 1]], upper: 1, delimiter: ';' }, /only to an "A" from a file/],
    [{ A: 'typo.csv', upper: 1 }, /"xx3" names no variable/],
    [{ A: 'text.csv', upper: 1 }, /text\.csv, line 2/],
    [{ A: 'absent.csv', upper: 1 }, /absent\.csv/],
  ])('refuses %j', async (more, message) => {
    expect((await refusal(nearest(more), files())).message).toMatch(message);
  });

  it('is refused just when HiGHS finds it empty, and otherwise gives its optimum', async () => {
    const outcomes = new Set<string>();
    for (let seed = 0; seed < 80; seed++) {
      const random = new Random(seed);
      const whole = (size: number) => Math.round(size * random.normal());
      const n = 2 + (seed % 4);
      const A = count(1 + (seed % 7), () => count(n, () => whole(2)));
      const lower = A.map(() => whole(3) - 2);
      const upper = lower.map((least) => least + Math.abs(whole(4)));
      const sum = (row: number[]) =>
        row.map((entry, j) => `${entry < 0 ? '-' : '+'} ${Math.abs(entry)} x${j + 1}`).join(' ');
      const costs = count(n, () => whole(3) || 1);
      const rows = A.flatMap((row, i) => [`${sum(row)} >= ${lower[i]}`, `${sum(row)} <= ${upper[i]}`]);
      const bounds = count(n, (j) => `-5 <= x${j} <= 5`);
      const peer = highs.solve(['Minimize', sum(costs), 'Subject To', ...rows, 'Bounds', ...bounds, 'End'].join('\n'));
      outcomes.add(peer.Status);

      const problem = {
        objective: [formula(costs.map((cost, j) => `(${cost})*x${j + 1}`).join(' + '))],
        constraint: [
          { type: 'linear', A, lower, upper },
          { type: 'box', lower: -5, upper: 5 },
        ],
      };
      if (peer.Status === 'Infeasible') {
        await expect(load(problem), `seed ${seed}`).rejects.toThrow('The set is empty');
        continue;
      }
      const run = await solve(problem);
      expect(run, `seed ${seed}`).toMatchObject({
        status: 'optimal',
        objective: expect.closeTo(peer.ObjectiveValue, 3),
      });
      expect(run.bound, `seed ${seed}`).toBeLessThanOrEqual(peer.ObjectiveValue + 1e-9);
      A.forEach((row, i) => {
        const product = row.reduce((total, entry, j) => total + entry * run.x[j], 0);
        expect(Math.max(lower[i] - product, product - upper[i]), `seed ${seed}`).toBeLessThanOrEqual(1e-9);
      });
    }
    expect(outcomes).toEqual(new Set(['Optimal', 'Infeasible']));
  });
});
