import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCells } from '../../src/data/read';
import { forAll, matrices, read, readVector, refusal, save } from './support';

const PLAIN = 'größe,x 2,y€\n1.5,-2,30\n4,0.25,6\n7,8,9.75\n';
const A = [
  [1.5, -2, 30],
  [4, 0.25, 6],
  [7, 8, 9.75],
];
const eachCell = (change: (cell: string) => string) => PLAIN.replace(/[^,\n]+/g, change);
const semicolons = PLAIN.replaceAll(',', ';');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each<[string, string | Buffer]>([
  ['as it is', PLAIN],
  ['a byte-order mark', `\ufeff${eachCell((cell) => `"${cell}"`)}`],
  ['UTF-16', utf16(`\ufeff${PLAIN}`)],
  ['UTF-16, big-endian', utf16(`\ufeff${PLAIN}`).swap16()],
  ['UTF-16 with no mark', utf16(PLAIN)],
  ['Windows-1252', Buffer.from(PLAIN.replace('€', '\x80'), 'latin1')],
  ['one stray byte', Buffer.concat([Buffer.from('gr\xf6', 'latin1'), Buffer.from(PLAIN.slice(3))])],
  ['decomposed accents', PLAIN.normalize('NFD')],
  ['gzip', gzipSync(PLAIN)],
  ['gzipped UTF-16', gzipSync(utf16(`\ufeff${PLAIN}`))],
  ['CRLF', PLAIN.replaceAll('\n', '\r\n')],
  ['CR', PLAIN.replaceAll('\n', '\r')],
  ['CR CR LF', PLAIN.replaceAll('\n', '\r\r\n')],
  ['no last line end', PLAIN.trim()],
  ["DOS's end-of-file mark", `${PLAIN}\x1a`],
  ['semicolons', semicolons],
  ['tabs', PLAIN.replaceAll(',', '\t')],
  ['tabs that line up the columns', PLAIN.replace('x 2', '"x 2"').replaceAll(',', '\t').replace('4\t', '4\t\t')],
  ['bars', PLAIN.replaceAll(',', '|')],
  ['runs of spaces', eachCell((cell) => (cell === 'x 2' ? '"x 2"' : cell).padStart(8)).replaceAll(',', '')],
  ['decimal commas', semicolons.replaceAll('.', ',')],
  ['decimal commas in quotes', eachCell((cell) => `"${cell.replace('.', ',')}"`)],
  [
    'decimal commas and spaces',
    eachCell((cell) => `${cell.replace('x 2', '"x 2"')} `)
      .replaceAll(',', '')
      .replaceAll('.', ','),
  ],
  ['a sep= line', `sep=;\n${semicolons}`],
  ['a sep= line with a tab', `sep=\t\n${PLAIN.replaceAll(',', '\t')}`],
  ['a title', `Measurements\n${PLAIN}`],
  ['a title as wide as the table', `Length, width, and height\n\n${PLAIN}`],
  ['a title padded by a spreadsheet', `Measurements;;\n;;\n${semicolons}`],
  ['export details', `Exported:,2024-01-31\nRows:,3\nBy:,me\nFor:,you\n\n${PLAIN}`],
  ['group names', `inputs,,output\n${PLAIN}`],
  ['comments', `# it's "raw, data\n# a, b, c\n${PLAIN.replace('\n4', '\n# 1,2,3\n4')}# end`],
  ['a long preamble', '# some words about where the data came from\n'.repeat(1500) + PLAIN],
  ['a header in a comment', `# ${PLAIN}`],
  ['a code fence', `\`\`\`csv\n${PLAIN}\`\`\`\n`],
  ['a row of units', PLAIN.replace('\n', '\n(m),kg,-\n')],
  ['empty rows', `\n${PLAIN.replaceAll('\n', '\n\n  \n,,\n')}`],
  ['padding', eachCell((cell) => `  ${cell}\t `)],
  ['padding around quotes', eachCell((cell) => ` " ${cell} " `)],
  ['a trailing separator', PLAIN.replaceAll('\n', ',\n')],
  ['a trailing separator on the rows only', PLAIN.replace(/(\d)\n/g, '$1,\n')],
  ['an empty first column', PLAIN.replace(/^(?=.)/gm, ',')],
  ['single quotes', eachCell((cell) => `'${cell}'`)],
  ['row names', `"",${PLAIN.replace(/\n(?=(.))/g, '\n"row $1",')}`],
  ["R's row names with no heading", PLAIN.replace(/\n(?=(.))/g, '\n"$1",')],
])('a table reads the same with %s', async (_, content) => {
  expect(await read(content)).toMatchObject({ A, names: ['größe', 'x 2', 'y€'] });
});

test('any numbers survive a round trip in any dialect', () =>
  forAll(
    fc.record({
      A: matrices(undefined, 2),
      delimiter: fc.constantFrom(',', ';', '\t', '   ', ' , '),
      end: fc.constantFrom('\n', '\r\n', '\r'),
      mark: fc.constantFrom('', '"', "'"),
      header: fc.boolean(),
      comma: fc.boolean(),
    }),
    async ({ A, delimiter, end, mark, header, comma }) => {
      const decimal = comma && (mark !== '' || !delimiter.includes(',')) ? ',' : '.';
      const names = header ? A[0].map((_, column) => `c${column}`) : null;
      const rows = [
        ...(names ? [names] : []),
        ...A.map((row) => row.map((value) => String(value).replace('.', decimal))),
      ];
      const text = rows.map((row) => row.map((cell) => mark + cell + mark).join(delimiter)).join(end);
      expect(await read(text)).toMatchObject({ A, names });
    },
    300,
  ));

test('any quoted text survives a round trip, and lines are counted within it', () =>
  forAll(
    fc.array(fc.string({ unit: fc.constantFrom(...'ab,;"\' \né'), maxLength: 12 }), { minLength: 1 }),
    async (inner) => {
      const texts = inner.map((text) => `<${text}>`);
      const content = `n,text\n${texts.map((text, row) => `${row},"${text.replaceAll('"', '""')}"`).join('\r\n')}`;
      const { rows } = await readCells(save(content), {}, {});
      expect(rows.map(({ cells }) => [cells[0].number, cells[1].text])).toEqual([...texts.entries()]);
      expect(rows.at(-1)?.line).toBe(1 + texts.length + texts.slice(0, -1).join('').split('\n').length - 1);
    },
  ));

test('the format and the encoding are told', async () => {
  expect(await read(gzipSync(utf16(`Title\n${semicolons.replaceAll('.', ',')}`)))).toMatchObject({
    format: 'delimited text (semicolons), decimal commas, header on line 2, gzipped',
    encoding: 'UTF-16LE',
    warnings: [],
  });
  expect(await read(Buffer.from('größe\n1', 'latin1'))).toMatchObject({ encoding: 'Windows-1252', warnings: [] });
});

test('another code page gets a warning, and a setting reads it', async () => {
  const cyrillic = Buffer.from('\xe2\xe5\xf1,y\n1,2\n', 'latin1');
  expect((await read(cyrillic)).warnings).toEqual([expect.stringContaining('"encoding"')]);
  expect(await read(cyrillic, { encoding: 'windows-1251' })).toMatchObject({ names: ['вес', 'y'], warnings: [] });
  expect(await refusal(read(cyrillic, { encoding: 'klingon' }))).toMatchObject({ setting: ['encoding'] });
});

describe('1,234', () => {
  test.each(['x;y\n1,234;5\n', 'x,y\n"1,234",5\n', 'x\ty\n1,234\t5\n', 'x\n1,234\n'])(
    'is ambiguous in %j until "decimal" decides',
    async (text) => {
      expect(await refusal(read(text))).toMatchObject({
        line: 2,
        column: 1,
        message: expect.stringMatching(/ambiguous.*"decimal"/),
      });
      expect((await read(text, { decimal: ',' })).A[0][0]).toBe(1.234);
      if (!text.startsWith('x\n')) expect((await read(text, { decimal: '.' })).A[0][0]).toBe(1234);
    },
  );

  test('is decided by the other numbers, however far down', async () => {
    expect((await read(`x;y\n1,234;1.000\n${'1;2\n'.repeat(3000)}0,5;1\n`)).A[0]).toEqual([1.234, 1000]);
    expect(await read('x;y\n1,234;0.5\n')).toMatchObject({
      A: [[1234, 0.5]],
      warnings: [expect.stringContaining('thousands')],
    });
  });

  test('1.234 among semicolons gets a warning', async () => {
    expect(await read('x;y\n1.234;5\n')).toMatchObject({
      A: [[1.234, 5]],
      warnings: [expect.stringContaining('"decimal"')],
    });
  });

  test('mixed decimal marks are refused', async () => {
    expect(await refusal(read('x;y\n1,5;2,5\n3.5;4,5\n'))).toMatchObject({
      line: 3,
      column: 1,
      cure: { key: 'decimal' },
    });
  });
});

describe('the header', () => {
  test('may be absent', async () => {
    expect(await read(PLAIN.slice(PLAIN.indexOf('\n')))).toMatchObject({ A, names: null });
  });

  test('of years is decided by "header"', async () => {
    const text = '2019,2020\n1,2\n';
    expect(await refusal(read(text))).toMatchObject({ line: 1, cure: { key: 'header', value: true } });
    expect(await read(text, { header: true })).toMatchObject({ names: ['2019', '2020'], A: [[1, 2]] });
    expect((await read(text, { header: false })).A).toHaveLength(2);
    expect((await read('2019,2020\n2001,2007\n')).A).toHaveLength(2);
  });

  test('of other numbers is told by the index of pandas, or warned of', async () => {
    expect(await read(',0,1\n0,1.5,2\n1,3,4\n')).toMatchObject({ names: ['0', '1'], matrix: { rows: 2 } });
    expect((await read('400,410,420,430\n1.5,2,3,4\n')).warnings).toEqual([expect.stringContaining('"header"')]);
    expect((await read('0,1\n1.5,2\n')).warnings).toEqual([expect.stringContaining('"header"')]);
  });

  test.each([
    ['86.2S,1\n2,3\n4,5\n', 1],
    ['a,86.2S\nb,3\na,5\n', 1],
    ['y\n86.2S\n1\n2\n', 2],
    ['y\nabc\n1\n2\n', 2],
    [',y\nFiat,abc\nFord,1\nSaab,2\n', 2],
  ])('is not a first row with a typo: %j', async (text, line) => {
    expect(await refusal(read(text))).toMatchObject({ line, message: expect.stringContaining('not a number') });
  });

  test('may begin with #, and so may rows of data', async () => {
    expect((await read('#,y\n1,2\n2,4\n')).names).toEqual(['#', 'y']);
    expect(await read('c,y\n#f00,2\nred,4\n# a note\n#f00,5\nred,6\n', { features: ['y'] })).toMatchObject({
      A: [[2], [4], [5], [6]],
    });
  });
});

test.each([
  ['x,y\n1,2\n3\n4,5\n', 3],
  ['x,y\n1,2\n3,4,5\n6,7\n', 3],
  ['x,y\n1,2,3\n2,5,6\n', 2],
  ['x,y\n1,5,2,5\n2,5,3,5\n', 2],
  ['x,y,z\n1,2\n3,4\n', 2],
  ['1,2\n3,4,5\n6,7,8\n', 1],
  ['1,2\n3\n4,5\n', 2],
  ['x y z\n1 2 3\n4 5', 3],
])('the ragged table %j is refused at line %d', async (text, line) => {
  expect(await refusal(read(text))).toMatchObject({ line, message: expect.stringContaining('This line has') });
});

test.each(['', '\n \n', 'x,y\n', '# only a comment\n'])('%j has no rows', async (text) => {
  expect((await refusal(read(text))).message).toMatch(/empty|no rows/);
});

test('"delimiter" and "format" override what is detected', async () => {
  expect((await read('1:2\n3:4\n', { delimiter: ':' })).A[1]).toEqual([3, 4]);
  expect((await read('1 12:30\n2 12:31\n', { format: 'delimited', features: [1] })).A).toEqual([[1], [2]]);
  expect(await refusal(read('1,2', { delimiter: '::' }))).toMatchObject({ setting: ['delimiter'] });
});

describe('a file of targets', () => {
  test.each([
    '1.5\n2\n3\n',
    'y\n1,5\n2\n3\n',
    'My targets\ny\n1.5\n2\n3\n',
    '1,5\n2\n3\n',
    ',y\na,1.5\nb,2\nc,3\n',
    '1.5 2 3\n',
    '1.5 1:1\n2\n3\n',
  ])('may be %j', async (text) => {
    expect(await readVector(text)).toEqual([1.5, 2, 3]);
  });

  test('keeps the places of missing values', async () => {
    expect(await readVector('y\nNA\n1\n""\n?\n2\nNA\n', { missing: 'drop' })).toEqual([NaN, 1, NaN, NaN, 2, NaN]);
    expect(await refusal(readVector('y\n1\nNA\n'))).toMatchObject({ line: 3 });
  });

  test('may hold labels', async () => {
    expect(await readVector('M\nB\nM\n', { response: 'labels' })).toEqual([1, -1, 1]);
    expect(await readVector('class\nM\nB\nM\n', { response: 'labels' })).toEqual([1, -1, 1]);
  });

  test('must have one column', async () => {
    expect((await refusal(readVector('1,2\n3,4\n'))).message).toContain('one column');
  });
});
