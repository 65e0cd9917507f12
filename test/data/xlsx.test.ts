import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { previewFile, readCells } from '../../src/data/read';
import { forAll, matrices, read, refusal, save } from './support';
import { xlsx, zip, type Cell } from './writers';

const TABLE = [
  ['x', 'y'],
  [1, 2],
  [3, 4],
];
const EXPECTED = { names: ['x', 'y'], A: TABLE.slice(1) };

test('any numbers survive a round trip', () =>
  forAll(
    matrices(),
    async (A) => {
      const names = A[0].map((_, column) => `<c&${column}>`);
      expect(await read(xlsx({ Data: [names, ...A] }))).toMatchObject({ A, names });
    },
    40,
  ));

test.each<[string, Cell, string]>([
  ['an inline string', { attributes: 't="inlineStr"', xml: '<is><t>a &amp; b</t></is>' }, 'a & b'],
  [
    'rich text',
    { attributes: 't="inlineStr"', xml: '<is><r><t>a</t></r><r><t>_x002D_b</t></r><rPh><t>guide</t></rPh></is>' },
    'a-b',
  ],
  ["a formula's number", { xml: '<f>A1*2</f><v>4.5</v>' }, '4.5'],
  ["a formula's text", { attributes: 't="str"', xml: '<f>"a"</f><v>a</v>' }, 'a'],
  ['a boolean', { attributes: 't="b"', xml: '<v>1</v>' }, 'TRUE'],
  ['an error', { attributes: 't="e"', xml: '<v>#DIV/0!</v>' }, '#DIV/0!'],
  ['a date', { attributes: 's="1"', xml: '<v>45322</v>' }, '2024-01-31'],
  ['a date in a custom format', { attributes: 's="2"', xml: '<v>45322.75</v>' }, '2024-01-31 18:00:00'],
  ['a number shown with a unit', { attributes: 's="3"', xml: '<v>45322</v>' }, '45322'],
  ['a styled gap', { attributes: 's="1"', xml: '' }, ''],
])('reads %s', async (_, cell, text) => {
  const { rows } = await readCells(save(xlsx({ Data: [...TABLE, [5, cell]] })), {}, {});
  expect(rows[2].cells[1].text).toBe(text);
});

test('finds a table under a title and beside a margin, gzipped too', async () => {
  const sheet = [[], [null, 'Results'], [], ...TABLE.map((row) => [null, ...row])];
  expect(await read(gzipSync(xlsx({ Data: sheet })), { features: [1, 2] })).toMatchObject(EXPECTED);
});

test('reads numbers stored as text, whatever the stored numbers look like', async () => {
  expect(
    (
      await read(
        xlsx({
          Data: [
            ['x', 'y'],
            [0.25, '1,5'],
            [1.125, '2'],
          ],
        }),
      )
    ).A,
  ).toEqual([
    [0.25, 1.5],
    [1.125, 2],
  ]);
});

test.each<[Cell, string]>([
  [null, 'missing'],
  [{ attributes: 't="e"', xml: '<v>#REF!</v>' }, 'missing'],
  [{ xml: '<f>A3+1</f><v/>' }, 'no stored result'],
])('refuses the cell %j at its row and column in the sheet', async (cell, message) => {
  const sheet = [[], ...[...TABLE, [5, cell]].map((row) => [null, ...row])];
  expect(await refusal(read(xlsx({ Data: sheet })))).toMatchObject({
    line: 5,
    column: 3,
    message: expect.stringContaining(message),
  });
});

test('chooses a sheet by name or number, else the first visible one with data', async () => {
  const book = xlsx({ Old: [['z'], [7], [8]], Notes: [['Read me']], Data: TABLE }, ['Old']);
  expect(await read(book)).toMatchObject({ ...EXPECTED, warnings: [expect.stringContaining('"sheet"')] });
  expect(await read(book, { sheet: 'data' })).toMatchObject({ ...EXPECTED, warnings: [] });
  expect((await read(book, { sheet: 1 })).names).toEqual(['z']);
  expect(await refusal(read(book, { sheet: 'Dtaa' }))).toMatchObject({ setting: ['sheet'], nearest: 'Data' });
  expect((await previewFile(save(book))).sheets).toEqual(['Old', 'Notes', 'Data']);
});

test.each([
  ['cut short', xlsx({ Data: TABLE }).subarray(0, 500)],
  ['damaged', xlsx({ Data: [...TABLE, [{ xml: '<v>1' }]] })],
  ['.npz', zip({ 'arr_0.npy': '' })],
  ['.ods', zip({ 'content.xml': '' })],
  ['zip archive', zip({ 'data.csv': '1,2' })],
])('says "%s" of a zip file that it cannot read', async (words, content) => {
  expect((await refusal(read(content))).message).toContain(words);
});

test('refuses a part that claims an absurd size, before unpacking it', async () => {
  const book = Buffer.from(xlsx({ Data: TABLE }));
  // In the zip's directory, an entry's unpacked size lies 22 bytes before its name.
  book.writeUInt32LE(4e9, book.lastIndexOf('xl/worksheets/s0.xml') - 22);
  expect((await refusal(read(book))).message).toContain('limit');
});
