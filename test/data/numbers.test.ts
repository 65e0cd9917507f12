import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Input } from '../../src/data/input';
import { Scanner } from '../../src/data/text/scanner';
import { TextFile } from '../../src/data/text/text-file';
import { read, readVector, refusal, save } from './support';

const sample = <T>(input: fc.Arbitrary<T>, numRuns = 8000) => fc.sample(input, { seed: 1, numRuns, unbiased: true });
const digits = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength, size: 'max' });
const anyDouble = fc.double({ noNaN: true, noDefaultInfinity: true });

/** The language's own conversion is correctly rounded. */
async function expectAsNumber(texts: string[]) {
  const finite = texts.filter((text) => Number.isFinite(Number(text)));
  const values = await readVector(finite.join('\n'), { decimal: '.' });
  expect(values).toHaveLength(finite.length);
  expect(finite.filter((text, index) => !Object.is(values[index], Number(text)))).toEqual([]);
}

describe('numbers are correctly rounded', () => {
  test('in every usual way to print a double', () =>
    expectAsNumber(
      sample(anyDouble).flatMap((value) => [
        String(value),
        value.toExponential(18),
        value.toPrecision(16),
        value.toExponential(25),
      ]),
    ));

  test('with any digits and exponent', () =>
    expectAsNumber(
      sample(fc.tuple(digits(12), digits(24), fc.integer({ min: -340, max: 310 }))).flatMap(
        ([whole, fraction, power]) => [
          `${whole}.${fraction}`,
          `-${whole}.${fraction}E${power}`,
          `+.${fraction}e${power % 30}`,
          `${fraction}.`,
        ],
      ),
    ));

  test('at and beside the points halfway between two doubles', () =>
    expectAsNumber(
      sample(fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(0n, 30n)), 5000).flatMap(([mantissa, shift]) => {
        const half = 2n * mantissa + 1n;
        return [-1n, 0n, 1n].flatMap((step) => [`${(half << shift) + step}`, `${half * 5n ** shift + step}e-${shift}`]);
      }),
    ));

  test('at the ends of the range', () =>
    expectAsNumber([
      '5e-324',
      '2.4e-324',
      '2.2250738585072011e-308',
      '2.2250738585072014e-308',
      '1.7976931348623157e308',
      '1e23',
      '-0',
      '0e999',
      '1e-99999999999',
      `0.${'0'.repeat(400)}1e401`,
      '18446744073709551616',
      '0'.repeat(30),
    ]));
});

test('the kernel itself converts nearly all numbers, so that few become strings', async () => {
  const values = sample(fc.integer({ min: 1 }), 5000).map((value) => value / 7001);
  const texts = values.flatMap((value) => [
    String(value),
    value.toFixed(6),
    value.toExponential(18),
    Math.round(value).toExponential(18),
  ]);
  let converted = 0;
  const file = new TextFile(await Input.open(save(texts.join('\n')), {}));
  await Scanner.scan(
    file,
    { separator: ',' },
    (row) => void (converted += Number(!Number.isNaN(row.values[row.offset]))),
  );
  expect(converted / texts.length).toBeGreaterThan(0.99);
});

test.each([
  ['−3.5', -3.5],
  ['２７．９', 27.9],
  ['1,234,567', 1234567],
  ['1\u00a0234.5', 1234.5],
  ["1'234.5", 1234.5],
  ['1.5D+02', 150],
])('%s is %d', async (text, value) => {
  expect((await read(`x;y\n0.5;1\n${text};2\n`)).A[1][0]).toBe(value);
});

test.each([
  '86.2S',
  '0x10',
  '1e',
  '1e+',
  '1.2.3',
  '--1',
  '1_000',
  '10²',
  '1 2',
  '(3)',
  '12%',
  'inf',
  '-Infinity',
  '1e999',
])('%s is refused at its place', async (text) => {
  expect(await refusal(read(`x;y\n1;0.5\n2;${text}\n3;2.5\n`))).toMatchObject({
    line: 3,
    column: 2,
    message: expect.stringContaining(text),
  });
});
