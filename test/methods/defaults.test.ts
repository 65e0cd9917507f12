import { readFileSync } from 'node:fs';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { hasShared, shared } from '../support/shared';
import { NAMED, randomRows, solveAll, solveOne } from './support';

const STEPS = [undefined, { rule: 'constant' }, { rule: 'diminishing' }, { rule: 'target' }, { rule: 'path' }];
const { A, b } = randomRows(40, 3);

describe.each(NAMED)('the defaults of %s', (method) => {
  const runs = STEPS.map((step) => ({ method, step }));

  it.each(['absolute', 'squared'])('do not depend on the units of a %s term', async (type) => {
    const solve = (columns, targets) => {
      const data = { A: A.map((row) => row.map((entry) => entry * columns)), b: b.map((entry) => entry * targets) };
      return solveAll({ objective: [{ type, data }], runs, stop: { cycles: 8 } });
    };
    const plain = await solve(1, 1);
    for (const [columns, targets] of [
      [1e6, 1e-9],
      [1e-6, 1e3],
    ]) {
      for (const [i, run] of (await solve(columns, targets)).entries()) {
        run.last.x.forEach((entry, j) => expect((entry * columns) / targets).toBeCloseTo(plain[i].last.x[j], 6));
      }
    }
  });

  it('are reported, and give the same run when written out', async () => {
    const problem = { objective: [{ type: 'squared', data: { A, b } }, { type: 'l1' }], stop: { cycles: 20 } };
    for (const run of await solveAll({ ...problem, runs })) {
      expect(Object.keys(run.settings.step).length).toBeGreaterThan(1);
      expect((await solveOne(problem, { method, step: run.settings.step })).last.x).toEqual(run.last.x);
    }
  });

  it.each([
    [
      'a strong l2Squared',
      [
        { type: 'l2Squared', weight: 1e6, center: [1, 2, 3] },
        { type: 'absolute', data: { A, b } },
      ],
    ],
    [
      'steep rows',
      [
        {
          type: 'squared',
          data: {
            A: [
              [1000, 1],
              [2000, 1],
              [3e5, 1],
            ],
            b: [2000, 4000, 6e5],
          },
        },
      ],
    ],
    ['a kink into a parabola', [{ type: 'formula', f: '-x1 + 20*max(x1^2 + x2^2 - 1, 0)' }]],
    ['an exponential', [{ type: 'formula', f: 'max(x1^2 + x2^4, (2-x1)^2 + (2-x2)^2, 2*exp(x2-x1))' }]],
  ])('descend and do not diverge on %s', async (_name, objective) => {
    for (const run of await solveAll({ objective, runs, stop: { cycles: 100 } })) {
      expect(['cycleLimit', 'stalled']).toContain(run.status);
      expect(run.objective).toBeLessThan(run.trace.objective[0]);
    }
  });
});

it('keeps δmin at or below δ₀, whichever is given', async () => {
  const runs = [{ delta0: 1e-12 }, { deltaMin: 1e9 }].map((given) => ({
    method: 'classic',
    step: { rule: 'target', ...given },
  }));
  for (const { settings } of await solveAll({
    objective: [{ type: 'absolute', data: { A, b } }],
    runs,
    stop: { cycles: 0 },
  })) {
    expect(settings.step.deltaMin).toBeLessThanOrEqual(settings.step.delta0);
  }
});

describe.skipIf(!hasShared)('on real data (needs ../shared)', () => {
  it.each(['berlin52-ball', 'heart-hinge', 'housing-box', 'c05100-assignment'])('%s ends within 1%', async (name) => {
    const problem = parse(readFileSync(shared('cases', `${name}.subgrad.json`), 'utf8'));
    for (const term of problem.objective) term.data &&= shared('cases', term.data);
    const optimum = JSON.parse(readFileSync(shared('cases', 'expected.json'), 'utf8'))[name];
    const steps = [undefined, { rule: 'target' }, { rule: 'path' }];
    const runs = ['classic', 'incremental'].flatMap((method) => steps.map((step) => ({ method, step })));
    for (const run of await solveAll({ ...problem, runs }))
      expect(Math.abs(run.objective / optimum - 1)).toBeLessThan(0.01);
  });
});
