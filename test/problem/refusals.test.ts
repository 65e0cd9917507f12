import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ProblemError } from '../../src/problem/errors';
import { load, refusal, write } from './support';

const data = {
  A: [
    [1, 2],
    [3, 4],
  ],
  b: [1, 2],
};
const fit = { type: 'absolute', data };
const csv = write('t.csv', 'price,size,age\n1,2,3\n4,5,6\n7,NA,9\n');
const term = (settings) => ({ objective: [{ ...fit, ...settings }] });
const top = (settings) => ({ objective: [fit], ...settings });
const run = (settings) => top({ runs: [{ method: 'classic', ...settings }] });
const set = (constraint) => top({ constraint });
const dual = { type: 'setCoverDual', data: { costs: [1], rows: [[1]] } };
const blocks = { blocks: [{ choices: [{ value: 1, uses: { bugdet: 1 } }] }] };

describe('a bad problem is refused at the right place', () => {
  it.each([
    ['an unknown key', term({ intercpt: true }), /Unknown key "intercpt". Did you mean "intercept"/, '"intercpt"'],
    ['a misspelt required key', { objectve: [fit] }, /Did you mean "objective"/, '"objectve"'],
    ['a key like no other', run({ zzzzzz: 1 }), /Use one of: method, name, step/, '"zzzzzz"'],
    ['an unknown type', term({ type: 'absolut' }), /Did you mean "absolute"/, '"absolut"'],
    ['no type', { objective: [{ data }] }, /"type" is missing.*"squared"/, '{'],
    ['an unknown method', run({ method: 'Classic' }), /Did you mean "classic"/, '"Classic"'],
    ['an unknown rule', run({ step: { rule: 'poliak' } }), /Did you mean "polyak"/, '"poliak"'],
    ['an unknown generator', term({ data: { generate: 'regresion' } }), /Did you mean "regression"/, '"regresion"'],
    ['a slip in a generator', term({ data: { generate: 'regression', row: 5 } }), /Did you mean "rows"/, '"row"'],
    ['a slip in inline data', term({ data: { A: [[1]], B: [1] } }), /Did you mean "b"/, '"B"'],
    ['no data', { objective: [{ type: 'absolute' }] }, /"data" is missing/, '{'],
    ['a number in quotes', term({ weight: '2' }), /must be a number, not "2"/, '"2"'],
    ['a negative weight', term({ weight: -1 }), /at least 0, not -1/, '-1'],
    ['tau of 1', term({ type: 'quantile', tau: 1 }), /below 1/, '1'],
    ['a bad value in a sweep', run({ step: { rule: 'constant', size: [1, -3] } }), /above 0, not -3/, '-3'],
    ['an empty sweep', run({ step: { rule: 'constant', size: [] } }), /not be empty/, '[]'],
    ['gamma of 2', run({ step: { rule: 'polyak', gamma: 2 } }), /below 2/, '2'],
    ['a step for auto', run({ method: 'auto', step: { rule: 'path' } }), /"auto" takes no "step"/, '"step"'],
    ['too many runs', run({ repeats: 1e9 }), /limit is 10000/, '{'],
    ['an error with no optimum', top({ stop: { error: 0.5 } }), /"optimum"/, '0.5'],
    ['a newer version', top({ version: 7, novelty: 1 }), /newer Subgrad/, '7'],
    ['null in a matrix', term({ data: { A: [[1, null]], b: [1] } }), /finite number/, 'null'],
    ['a ragged matrix', term({ data: { A: [[1, 2], [3]], b: [1, 2] } }), /Row 2 has 1 entries/, '['],
    ['too few targets', term({ data: { ...data, b: [1] } }), /"b" has 1 entries, but "A" has 2 rows/, '"b"'],
    ['no targets', term({ data: { A: [[1]] } }), /"b" is missing/, '"data"'],
    ['three classes', term({ type: 'hinge', data: { A: [[1], [1], [1]], b: [1, 2, 3] } }), /two classes/, '"b"'],
    ['columns of inline data', term({ features: [1] }), /only to data from a file/, '"features"'],
    [
      'falling indices',
      term({ data: { A: { columns: 3, starts: [0, 2], indices: [2, 1], values: [5, 5] }, b: [0] } }),
      /must rise/,
      '1',
    ],
    ['an absurd generator', term({ data: { generate: 'regression', rows: 1e8, variables: 1e3 } }), /limit/, '"data"'],
    ['a missing file', term({ data: 't.cvs' }), /t.cvs: The file does not exist.*"t.csv"/, '"t.cvs"'],
    ['a folder', term({ data: '.' }), /not a file/, '"."'],
    ['a wrong column', term({ data: csv, target: 'prize' }), /prize.*price/, '"prize"'],
    ['a missing value', term({ data: csv, target: 'price' }), /t.csv, line 4, column 2/, '"t.csv"'],
    ['a short start', top({ start: [1] }), /1 entries, but the problem has 2 variables/, '"start"'],
    ['a long centre', { objective: [fit, { type: 'l1', center: [1, 2, 3] }] }, /3 entries/, '"center"'],
    [
      'terms of unequal width',
      { objective: [fit, { ...fit, data: { A: [[1]], b: [1] } }] },
      /1 variables, but objective\[0\] has 2/,
      '{',
    ],
    ['an empty box', set({ type: 'box', lower: [0, 3], upper: 2 }), /empty: variable 2/, '"constraint"'],
    ['a negative radius', set({ type: 'ball', radius: -2 }), /at least 0/, '-2'],
    ['a negative total', set({ type: 'simplex', total: -2 }), /at least 0/, '-2'],
    ['an empty halfspace', set({ type: 'halfspace', normal: [0, 0], offset: -1 }), /empty/, '"normal"'],
    [
      'equations that clash',
      set({
        type: 'affine',
        A: [
          [1, 1],
          [2, 2],
        ],
        b: [1, 3],
      }),
      /empty: equation 2/,
      '[',
    ],
    ['negative multipliers', { objective: [dual], constraint: { type: 'box', upper: -1 } }, /empty/, '"constraint"'],
    ['a ball of multipliers', { objective: [dual], constraint: { type: 'ball' } }, /box or a simplex/, '"ball"'],
    [
      'an unknown resource',
      { objective: [{ type: 'lagrangianDual', resources: [{ name: 'budget', atMost: 1 }], data: blocks }] },
      /Did you mean "budget"/,
      '"bugdet"',
    ],
    ['a name given twice', top({ variables: ['a', 'a'] }), /listed twice/, '"a"'],
    [
      'names in another order than a term has them',
      { objective: [{ ...fit, data: { ...data, names: ['a', 'b'] } }], variables: ['b', 'a'] },
      /"a" is variable 2 here, but variable 1 in objective\[0\]/,
      '"a"',
    ],
    ['a result', { version: 1, runs: [{ status: 'optimal' }], provenance: {} }, /a result, not a problem/, '{'],
    ['a missing comma', '{ "start": 1 "objective": [] }', /comma is missing/, '"objective"'],
    ['a repeated key', '{ "start": 1, "start": 2 }', /given twice/, '"start"'],
    ['a Windows path', String.raw`{ "objective": [{ "data": "C:\data" }] }`, /backslash/, String.raw`"C:\data"`],
    ['endless nesting', '['.repeat(100_000), /at most 100 deep/, '['],
  ])('%s', async (_, problem, message, underlined) => {
    const issue = await refusal(problem);
    expect(issue.message).toMatch(message);
    expect(issue.underlined).toBe(underlined);
    expect(issue.full).toMatch(/^p\.subgrad\.json:\d+:\d+: /);
  });

  it('offers fixes, and points into the data', async () => {
    expect((await refusal(term({ intercpt: true }))).fix).toEqual({ kind: 'rename', to: 'intercept' });
    expect(await refusal(term({ data: csv, target: 'price' }))).toMatchObject({
      fix: { kind: 'set', path: ['objective', 0, 'missing'], value: 'drop' },
      data: { line: 4, column: 2 },
    });
  });

  it('refuses terms that have the same columns in another order', async () => {
    const terms = [
      ['size', 'age'],
      ['age', 'size'],
    ].map((features) => ({ ...fit, data: csv, target: 'price', features, missing: 'drop' }));
    expect((await refusal({ objective: terms })).message).toMatch(/matched by position/);
  });

  it('gives a problem or a clear error, whatever one value is replaced by', async () => {
    const valid = {
      objective: [
        { ...fit, intercept: true },
        { type: 'l1', center: [0, 1], spread: true },
      ],
      constraint: { type: 'affine', A: [[1, 1, 1]], b: [1] },
      optimum: { point: [1, 0, 0] },
      runs: [{ method: 'incremental', step: { rule: 'path', gamma: [1] } }],
    };
    const replace = (at: number, replacement: unknown) => {
      let seen = 0;
      return JSON.stringify(valid, (_, value) => (seen++ === at ? replacement : value));
    };
    const check = async (at: number, value: unknown) => {
      await load(replace(at, value)).catch((error) => {
        expect(error).toBeInstanceOf(ProblemError);
        expect(error.message).not.toMatch(/undefined|Invalid input/);
      });
    };
    await fc.assert(fc.asyncProperty(fc.nat(42), fc.jsonValue({ maxDepth: 2 }), check), { seed: 1, numRuns: 300 });
  });
});
