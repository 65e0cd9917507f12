import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import type { OracleTerm } from '../../src/core/problem';
import { formulaLatex } from '../../src/formula/latex';
import { reviveOracle } from '../../src/modules/revive';
import { ProblemError } from '../../src/problem/errors';
import { count, formula, load, refusal } from '../support/oracles';

const { abs, exp, hypot, log, max, min, sqrt } = Math;
const nonnegative = { constraint: { type: 'nonnegative' } };
const folder = mkdtempSync(join(tmpdir(), 'formula-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function compiled(f, term = {}, problem = {}) {
  const loaded = await load({ objective: [formula(f, term)], start: [0, 0], ...problem }, folder);
  const { arena } = loaded;
  const { oracle } = loaded.problem.terms[0] as OracleTerm;
  const at = (point) => {
    const g = arena.f64(point.length);
    return { value: oracle.evaluateRange(0, oracle.components, arena.copy(point), g, 1), g: [...g] };
  };
  return { ...loaded, oracle, at };
}

const grid = [-2, -1, -0.3, 0, 0.5, 1, 2].flatMap((a, _, all) => all.map((b) => [a, b]));

/** At every pair of points of a grid that holds the kinks. */
function expectSubgradients({ at, oracle, arena }, label) {
  const found = grid.map(at);
  for (const [i, x] of grid.entries()) {
    const { value, g } = found[i];
    if (value === Infinity || oracle.wall?.(0, oracle.components, arena.copy(x), arena.f64(2)) >= 0) continue;
    const broken = grid.find((y, k) => {
      const rises = g.map((slope, j) => slope * (y[j] - x[j]));
      return !(found[k].value >= value + rises[0] + rises[1] - 1e-11 * (1 + abs(value) + hypot(...rises)));
    });
    expect(broken, `${label} at ${x}`).toBeUndefined();
  }
}

const CONVEX: [string, (a: number, b: number) => number][] = [
  ['abs(x1) + abs(x1 - x2)', (a, b) => abs(a) + abs(a - b)],
  ['max(x1, x2, -x1, x1)', (a, b) => max(a, b, -a)],
  ['-min(x1, x2, 1)', (a, b) => -min(a, b, 1)],
  ['norm(x1, x2)', hypot],
  ['norm1(x1, x2 - 1) + norm_inf(x1, 2*x2)', (a, b) => abs(a) + abs(b - 1) + max(abs(a), 2 * abs(b))],
  ['norm2(max(x1, 0), min(x2, 0))', (a, b) => hypot(max(a, 0), min(b, 0))],
  ['sqrt(x1^2 + x2^2)', hypot],
  ['(1 + 4*(x1 - x2)^2 + x2^4)^0.5', (a, b) => hypot(1, 2 * (a - b), b * b)],
  ['sqrt(x1^2 - 2*x1*x2 + x2^2)', (a, b) => abs(a - b)],
  ['sqrt(x1^2 + x1*x2 + x2^2 + x1 + 3)', (a, b) => sqrt(a * a + a * b + b * b + a + 3)],
  ['x1^1.5 + abs(x2)^1.3', (a, b) => a ** 1.5 + abs(b) ** 1.3],
  ['pow(max(x1, x2, 0), 3)', (a, b) => max(a, b, 0) ** 3],
  ['-min(x1, 0)^3', (a) => -(min(a, 0) ** 3)],
  ['x1^2 + 2*(x1*x2 + abs(x1)) + x2^2', (a, b) => (a + b) ** 2 + 2 * abs(a)],
  ['x1^2 - 0.2*x1*x2 + 0.01*x2^2', (a, b) => (a - b / 10) ** 2],
  ['(x1 + 1)*(x1 - 2) + 1', (a) => (a + 1) * (a - 2) + 1],
  ['(x1 + 1)*(x1 - 2)', (a) => (a + 1) * (a - 2)],
  ['-x1*3*-x1/2', (a) => 1.5 * a * a],
  ['log(1 + exp(x1 - x2))', (a, b) => log(1 + exp(a - b))],
  ['log(exp(x1) + 2*exp(abs(x2)) + exp(-x1)/3)', (a, b) => log(exp(a) + 2 * exp(abs(b)) + exp(-a) / 3)],
  ['2^x1 + 0.5^x2', (a, b) => 2 ** a + 0.5 ** b],
  ['x1*log(x1) - sqrt(x2)', (a, b) => (a === 0 ? 0 : a * log(a)) - sqrt(b)],
  ['-log(1 - x1^2) - log(min(x1, x2))', (a, b) => -log(1 - a * a) - log(min(a, b))],
  ['x1^-0.5 + 1/sqrt(x2)', (a, b) => a ** -0.5 + 1 / sqrt(b)],
];

describe('a convex formula', () => {
  it.each(CONVEX)('%s has the right values, and subgradients at its kinks', async (f, reference) => {
    const made = await compiled(f);
    expect(made.warnings).toEqual([]);
    expect(made.oracle.convex).toBe(true);
    for (const [a, b] of grid) {
      const wanted = reference(a, b);
      if (wanted < Infinity) expect(made.at([a, b]).value).toBeCloseTo(wanted, 11);
      else expect(made.at([a, b])).toEqual({ value: Infinity, g: [0, 0] });
    }
    expectSubgradients(made, f);
  });

  it('is never taken for convex when it is not', async () => {
    const { text } = fc.letrec<{ text: string }>((tie) => ({
      text: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('x1', 'x2', 'x1', 'x2', '2', '-1', '(x1 - x2)', '(x2 + 1)', 't', 'w'),
        fc.tuple(tie('text'), fc.constantFrom(...'++-*/'), tie('text')).map((parts) => `(${parts.join(' ')})`),
        fc.tuple(fc.constantFrom('abs', 'exp', 'log', 'sqrt', '-'), tie('text')).map(([f, u]) => `${f}(${u})`),
        fc
          .tuple(fc.constantFrom('max', 'min', 'norm'), tie('text'), tie('text'))
          .map(([f, u, v]) => `${f}(${u}, ${v})`),
        fc.tuple(tie('text'), fc.constantFrom(2, 3, 1.5, 0.5, -1, -2, 'w')).map(([u, p]) => `(${u})^${p}`),
      ),
    }));
    let shown = 0;
    for (const f of fc.sample(text, { seed: 7, numRuns: 400 })) {
      const made = await compiled(`${f} + t`, { data: { t: [-1, 2], w: [1.5, 2] } }).catch((error) => {
        if (!(error instanceof ProblemError)) throw error;
      });
      if (!made) continue;
      expect(made.warnings.length === 0, f).toBe(made.oracle.convex);
      if (made.oracle.convex) expectSubgradients(made, f);
      shown += Number(made.oracle.convex);
    }
    expect(shown).toBeGreaterThan(100);
  });

  it('keeps softplus finite and accurate far out', async () => {
    const { at } = await compiled('log(1 + exp(x1))');
    expect(at([1000, 0])).toEqual({ value: 1000, g: [1, 0] });
    expect(at([-50, 0]).value / exp(-50)).toBeCloseTo(1, 12);
  });

  it.each(['x1^3', '1/x1', '2/(x1 + x2 + 1)^2'])('knows that %s is convex on x ≥ 0 only', async (f) => {
    expect((await compiled(f)).oracle.convex).toBe(false);
    expect((await compiled(f, {}, nonnegative)).oracle.convex).toBe(true);
  });

  it('compiles a dense quadratic in 80 variables', async () => {
    const f = count(80, (i) => count(80, (j) => `${i === j ? 100 : 1}*x${i}*x${j}`).join('+')).join('+');
    const { oracle, at } = await compiled(f, {}, { start: 0 });
    expect(oracle.convex).toBe(true);
    expect(at(count(80, () => 1))).toEqual({ value: 80 * 179, g: count(80, () => 358) });
  });
});

describe('a formula that is not shown convex', () => {
  const data = { t: [-1, 2], w: [1, 2] };

  it.each([
    ['x2^2 + sqrt(x1) + w', 'sqrt(x1)', 'concave function'],
    ['x1^2 - abs(x2) + w', 'abs(x2)', 'after a minus sign'],
    ['x1^2 + 3*x1*x2 + x2^2 + w', '3*x1*x2', 'two parts'],
    ['x1^2 + x1*x2 + x2^2 + log(x1) + w', 'log(x1)', 'concave function'],
    ['x1^2 - 2.000001*x1*x2 + x2^2 + w', '2.000001*x1*x2', 'two parts'],
    ['w + exp(abs(x1^2 - 1))', 'abs(x1^2 - 1)', 'affine'],
    ['w*abs(x1) + t*abs(x2)', 't*abs(x2)', 'some rows'],
    ['(1.5 - w)*x1^2', '(1.5 - w)*x1^2', 'some rows'],
    ['w + max(0, x1^3)', 'x1^3', 'one sign'],
  ])('%s is faulted at %s', async (f, part, reason) => {
    const { warnings, oracle } = await compiled(f, { data });
    expect(oracle.convex).toBe(false);
    expect(warnings.map(({ within }) => f.slice(within.start, within.end))).toEqual([part]);
    expect(warnings[0].message).toContain(reason);
  });

  it.each(['(t + w)*abs(x1)', 'log(w)*x1^2', 't*t*exp(x1)', 'abs(x1)^w'])('does not include %s', async (f) => {
    expect((await compiled(f, { data })).oracle.convex).toBe(true);
  });

  it('still has exact derivatives', async () => {
    const { value, g } = (await compiled('x1^x2 + x1/x2 - x2^3')).at([2, 3]);
    expect(value).toBeCloseTo(8 + 2 / 3 - 27, 12);
    expect(g[0]).toBeCloseTo(12 + 1 / 3, 12);
    expect(g[1]).toBeCloseTo(8 * log(2) - 2 / 9 - 27, 12);
  });
});

describe('syntax', () => {
  it.each([
    ['-x1^2', -9],
    ['2^x2^3', 256],
    ['x1**-x2', 1 / 9],
    ['x1 - x2 - 1', 0],
    ['12/x1/x2*5', 10],
    ['x1--x2*+.5e1', 13],
    ['\tMAX( x1 ,\n pi )', Math.PI],
  ])('reads %j', async (f, value) => {
    expect((await compiled(f)).at([3, 2]).value).toBeCloseTo(value, 12);
  });

  it.each([
    ['x1 + * x2', 5, 'found "*"'],
    ['max(x1 x2)', 7, 'found "x"'],
    ['2x1', 1, '2*x1'],
    ['2 (x1)', 2, '2*x1'],
    ['1 + abs(x1', 7, 'never closed'],
    ['x1)', 2, 'found ")"'],
    ['x1 + ', 3, 'ends where'],
    ['', 0, 'ends where'],
    ['|x1|', 0, 'abs(u)'],
    ['x1 <= 2', 3, 'constraint'],
    ['x[1]', 1, 'x1, x2'],
    ['x1 − 1', 3, 'minus'],
    ['1,5*x1', 1, 'point'],
    ['x1 + 1.2.3', 5, 'not a number'],
    ['x1*1e999', 3, 'too large'],
    ['abs(x1, x2)', 0, 'one argument'],
    ['x1 + log(-1)', 5, 'no finite value'],
    ['x1/(1 - 1)', 3, 'by zero'],
    ['x1 + x0', 5, 'not known'],
    ['x99999999999', 0, 'at most'],
    ['process.exit(1)', 0, 'no function'],
    ['constructor(x1)', 0, 'no function'],
    ['x1; 1', 2, 'found ";"'],
  ])('refuses %j at character %d', async (f, start, words) => {
    const issue = await refusal({ objective: [formula(f)] });
    expect(issue).toMatchObject({ path: ['objective', 0, 'f'], within: { start } });
    expect(issue.message).toContain(words);
  });

  it.each(['(', '-', 'abs(', '2^'])('limits the nesting of %s', async (opening) => {
    expect((await refusal({ objective: [formula(`${opening.repeat(20000)}x1`)] })).message).toContain('nested');
  });

  it('takes a sum of 20,000 terms', async () => {
    expect((await compiled(count(20000, () => 'x1').join('+'))).at([1, 0]).g).toEqual([20000, 0]);
  });

  it.each([
    ['mx(x1, x2)', 'max'],
    ['ln(x1)', 'log'],
    ['x_1', 'x1'],
    ['x1*AirFlow', "'Air Flow'"],
  ])('offers a fix for %s', async (f, to) => {
    const data = to.includes('Air') ? { 'Air Flow': [1] } : undefined;
    expect((await refusal({ objective: [formula(f, { data })] })).fix).toEqual({ kind: 'rename', to });
  });

  it('is typeset with the brackets that it needs', () => {
    const latex = (f) => formulaLatex(f, { number: String, text: (name) => `[${name}]` });
    expect(latex('(2-x1)^2 - (a - b)/(2*c)')).toBe('(2 -x_{1})^{2} -(a -b)/(2\\,c)');
    expect(latex("abs('a b')*2")).toBe('\\lvert [a b]\\rvert \\cdot 2');
    expect(latex('x1 +')).toBeNull();
  });
});

describe('a formula with data', () => {
  writeFileSync(join(folder, 'rows.csv'), 'name,Air Flow,y.obs,w,x1\na,1,2,1,0\nb,2,NA,2,0\nc,3,7,0.5,0\nd,-1,0,3,0\n');
  writeFileSync(join(folder, 'bare.csv'), '1,2\n3,4\n');
  const f = "W * abs(a*'Air Flow' + b - y.obs)";
  const term = { data: 'rows.csv', variables: ['a', 'b'], missing: 'drop' };

  it('has a component for each row', async () => {
    const { oracle, arena, summary, at } = await compiled(f, term);
    expect(summary).toMatchObject({ components: 3, variableNames: ['a', 'b'], data: [{ rows: 3, dropped: 1 }] });
    const g = arena.copy([1, 1]);
    expect(oracle.evaluate(1, arena.copy([1, 2]), g, 10)).toBe(1);
    expect([...g]).toEqual([-14, -4]);
    expect(at([1, 2])).toEqual({ value: 5, g: [-3.5, 3.5] });
  });

  it.each([false, true])('descends as single steps do (in a box: %s)', async (boxed) => {
    const { oracle, arena } = await compiled('w*a*b + a^2 + b^2/2', term);
    const box = boxed ? { lower: arena.copy([0.3, -Infinity]), upper: arena.copy([9, 1.2]) } : null;
    const [fast, slow] = [arena.copy([1, 2]), arena.copy([1, 2])];
    oracle.descend(1, 4, fast, 0.1, box);
    for (const w of [2, 0.5, 3]) {
      const [a, b] = slow;
      slow.set([a - 0.1 * (w * b + 2 * a), b - 0.1 * (w * a + b)]);
      if (box) slow.set([max(slow[0], 0.3), min(slow[1], 1.2)]);
    }
    expect(hypot(fast[0] - slow[0], fast[1] - slow[1])).toBeLessThan(1e-15);
  });

  it('reads rows that lie beyond 2 GB, on an oracle made from a posted recipe', async () => {
    const { oracle, arena } = await compiled('t*x1', { data: { t: [2, 3] } });
    arena.u8(2 ** 31);
    const table = { ...oracle.recipe.table, values: arena.copy([4, 5]) };
    const revived = await reviveOracle(structuredClone({ ...oracle.recipe, table }), arena);
    expect(revived.evaluateRange(0, 2, arena.copy([2, 0]), null, 1)).toBe(18);
  });

  it('numbers the columns of a file without a header', async () => {
    expect((await compiled('column2*x1', { data: 'bare.csv' })).at([1, 0]).value).toBe(6);
  });

  it("takes the problem's own names for the variables", async () => {
    expect((await compiled('b - x1', {}, { variables: ['a', 'b'] })).at([1, 5]).value).toBe(4);
  });

  it.each([
    [f, { ...term, missing: undefined }, 'line 3'],
    ['a*name', term, 'rows.csv'],
    ['w*x1', { data: 'rows.csv' }, 'both a variable and a column'],
    ['a + b', term, 'no column'],
    ["a*log('Air Flow')", term, 'row 4'],
    ['x1/t', { data: { t: [1, 0] } }, 'row 2'],
    ['x1*t', { data: { t: [1, 2], y: [1] } }, 'equally long'],
    ['a', { variables: ['a', 'a'] }, 'twice'],
  ])('refuses %s with %j', async (text, settings, words) => {
    expect((await refusal({ objective: [formula(text, settings)] }, folder)).message).toContain(words);
  });
});
