import { expect, it } from 'vitest';
import { Random } from '../../src/core/random';
import { solveOne } from '../methods/support';

const random = new Random(4);
/** Classes that overlap, on one column. */
const mixed = Array.from({ length: 50 }, () => random.normal()).map((x) => ({
  x,
  label: Math.sign(x + 2 * random.normal()),
}));
const extra = (count: number, label: number) => Array.from({ length: count }, () => ({ x: random.normal(), label }));

/** `columnsOf` gives the columns after the first, for an ordinary row and for an added one. */
function fit(added, columnsOf, more = {}, penalties = []) {
  const rows = [...mixed, ...added];
  const A = rows.map((row, i) => [row.x, ...columnsOf(i >= mixed.length, row, i)]);
  const term = { type: 'logistic', data: { A, b: rows.map(({ label }) => label) }, intercept: true };
  return solveOne({ objective: [term, ...penalties], ...more }, { method: 'auto' });
}

const indicator = (isAdded) => [Number(isAdded)];

it.each([1, -1])('names a column whose rows all have the label %d, and proves the infimum', async (label) => {
  const run = await fit(extra(4, label), indicator);
  expect(run.status).toBe('optimal');
  expect(run.message).toMatch(/^"x2" separates 4 rows .* no finite best value/);
  expect(run.objective / (await fit([], () => [])).objective).toBeCloseTo(1, 5);
});

it('names the columns that separate only together', async () => {
  const run = await fit(extra(3, 1), (isAdded, _, i) => [Math.sin(i) + Number(isAdded), Math.sin(i), Math.cos(i)]);
  expect(run.message).toMatch(/^"x2" and "x3" together separate 3 rows/);
});

it.each([0, 1e12])(
  'names the intercept where the level that has no column is separated, at an offset of %d',
  async (offset) => {
    const run = await fit(extra(3, -1), (isAdded) => [offset + 7 * Number(!isAdded)]);
    expect(run.message).toMatch(/^"x2" and "intercept" together separate 3 rows/);
  },
);

it('does not name columns that only repeat each other', async () => {
  const run = await fit(extra(3, 1), (isAdded, { x }) => [Number(isAdded), 2 * x]);
  expect(run.message).toMatch(/^"x2" separates 3 rows/);
});

it('minds the side on which a bound lies', async () => {
  const constraint = { type: 'box', lower: [null, 0, null] };
  expect((await fit(extra(3, 1), indicator, { constraint })).message).toMatch(/^"x2" separates/);
  expect((await fit(extra(3, -1), indicator, { constraint })).message).toBeUndefined();
});

it.each([
  ['a penalty, however small', () => fit(extra(3, 1), indicator, {}, [{ type: 'l2Squared', weight: 1e-9 }])],
  ['a wide box', () => fit(extra(3, 1), indicator, { constraint: { type: 'box', lower: -1e3, upper: 1e3 } })],
  ['one row of the other class', () => fit([...extra(30, 1), ...extra(1, -1)], indicator)],
  ['rows that are only far from the boundary', () => fit([{ x: 400, label: 1 }], () => [])],
  [
    'far rows of both classes',
    () =>
      fit(
        [400, -400].map((x) => ({ x, label: Math.sign(x) })),
        indicator,
      ),
  ],
])('says nothing where a minimiser exists: %s', async (_, solve) => {
  const run = await solve();
  expect(run.status).toBe('optimal');
  expect(run.message).toBeUndefined();
});
