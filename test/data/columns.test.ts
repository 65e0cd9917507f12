import { describe, expect, test } from 'vitest';
import { read, refusal } from './support';
import { npy, xlsx } from './writers';

const lines = (header: string, count: number, row: (index: number) => string) =>
  [header, ...Array.from({ length: count }, (_, index) => row(index))].join('\n');

const M = [
  [1, 0, 3, 4],
  [5, 6, 0, 0],
  [0, 2, 7, 8],
];
const entries = (M: number[][]) =>
  M.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [`${i + 1} ${j + 1} ${value}`])));

describe.each<[string, 'dense' | 'sparse', (M: number[][]) => string | Uint8Array]>([
  ['CSV', 'dense', (M) => M.join('\n')],
  ['xlsx', 'dense', (M) => xlsx({ Sheet: M.map((row) => row.map((value) => (isNaN(value) ? null : value))) })],
  ['npy', 'dense', (M) => npy(M)],
  ['npy by columns', 'dense', (M) => npy(M, { fortran: true })],
  [
    'an array file',
    'dense',
    (M) =>
      ['%%MatrixMarket matrix array real general\n3 4', ...M[0].flatMap((_, j) => M.map((row) => row[j]))].join('\n'),
  ],
  [
    'a coordinate file',
    'sparse',
    (M) => [`%%MatrixMarket matrix coordinate real general\n3 4 ${entries(M).length}`, ...entries(M)].join('\n'),
  ],
  ['LIBSVM', 'sparse', (M) => M.map((row) => `9 ${row.map((value, j) => `${j + 1}:${value}`).join(' ')}`).join('\n')],
])('columns of %s', (_, kind, write) => {
  test('are chosen by number, in the order given', async () => {
    expect(
      await read(write(M), { response: 'numbers', target: 2, features: [3, 1], weights: 4, intercept: true }),
    ).toMatchObject({
      matrix: { kind },
      A: M.map((row) => [row[2], row[0], 1]),
      b: [0, 6, 2],
      w: [4, 0, 8],
    });
  });

  test('are all features but those with another part', async () => {
    expect((await read(write(M), { intercept: true })).A).toEqual(M.map((row) => [...row, 1]));
    expect((await read(write(M), { response: 'numbers', target: 1, exclude: [3] })).A).toEqual(
      M.map((row) => [row[1], row[3]]),
    );
  });

  test('with a missing value are refused or dropped, where they are used', async () => {
    const content = write([M[0], [5, NaN, 0, 0], M[2]]);
    expect(await refusal(read(content))).toMatchObject({ cure: { key: 'missing', value: 'drop' } });
    expect(await read(content, { missing: 'drop', intercept: true })).toMatchObject({
      A: [
        [...M[0], 1],
        [...M[2], 1],
      ],
      dropped: [1],
    });
    expect((await read(content, { exclude: [2] })).A).toHaveLength(3);
  });

  test('may not hold a negative weight, or be out of range', async () => {
    expect((await refusal(read(write([M[0], M[1], [-1, 1, 1, 1]]), { weights: 1 }))).message).toContain('negative');
    expect(await refusal(read(write(M), { exclude: [1, 5] }))).toMatchObject({ setting: ['exclude', 1] });
  });
});

describe('names', () => {
  const text = 'Größe,Air Flow,y\n1,2,3\n';

  test('match in any letter case and Unicode form', async () => {
    expect(
      await read(text, { response: 'numbers', target: 'GRÖSSE'.normalize('NFD'), features: ['air flow'] }),
    ).toMatchObject({ b: [1], targetName: 'Größe', names: ['Air Flow'] });
    expect((await read('x,X\n1,2\n', { features: ['X'] })).A).toEqual([[2]]);
  });

  test('that are wrong give the setting and the nearest', async () => {
    expect(await refusal(read(text, { features: ['y', 'AirFlwo'] }))).toMatchObject({
      setting: ['features', 1],
      nearest: 'Air Flow',
    });
    expect(await refusal(read(text, { weights: 'population' }))).toMatchObject({
      setting: ['weights'],
      nearest: undefined,
    });
    expect((await refusal(read('1,2\n', { features: ['x'] }))).message).toContain('no column names');
    expect((await refusal(read('x,x\n1,2\n', { features: ['x'] }))).message).toContain('both named');
  });

  test('may have only one part', async () => {
    expect(await refusal(read(text, { response: 'numbers', target: 'y', features: [1, 'y'] }))).toMatchObject({
      setting: ['features', 1],
    });
    expect(await refusal(read(text, { features: [1, 'größe'] }))).toMatchObject({ setting: ['features', 1] });
    expect(await refusal(read(text, { response: 'numbers', target: 3, weights: 3 }))).toMatchObject({
      setting: ['weights'],
    });
  });

  test('leave the last column as the target, with a warning', async () => {
    expect(await read(text, { response: 'numbers' })).toMatchObject({
      b: [3],
      warnings: [expect.stringContaining('"y"')],
    });
  });

  test('may leave only the intercept, but not nothing', async () => {
    expect((await read('y\n4\n', { response: 'numbers', intercept: true })).A).toEqual([[1]]);
    expect((await refusal(read('y\n4\n', { response: 'numbers' }))).message).toContain('No column is left');
  });
});

describe('missing values', () => {
  test.each(['NA', '?', '', '""', 'N/A', 'NaN', 'null', 'None', '.', '-', '#N/A', '#DIV/0!'])(
    '%j is one, and never 0',
    async (token) => {
      const text = `x,y\n1,2\n\n${token},4\n5,6\n`;
      expect(await refusal(read(text))).toMatchObject({
        line: 4,
        column: 1,
        message: expect.stringContaining('missing'),
      });
      expect(await read(text, { missing: 'drop', features: ['x'] })).toMatchObject({ A: [[1], [5]], dropped: [1] });
    },
  );

  test('in every row name the column to blame', async () => {
    expect((await refusal(read('x,y,z\n1,NA,NA\n2,NA,3\n', { missing: 'drop' }))).message).toMatch(
      /No rows are left.*"y"/,
    );
  });

  test('in one row are reported from the left', async () => {
    expect(await refusal(read('y,x\n1,2\nNA,NA\n', { response: 'numbers', target: 'y' }))).toMatchObject({
      line: 3,
      column: 1,
    });
  });

  test('do not excuse a typo in the same row', async () => {
    expect(await refusal(read('x,y\n1,2\nNA,86.2S\n3,4\n', { missing: 'drop' }))).toMatchObject({ line: 3, column: 2 });
  });
});

describe('a column of text', () => {
  const text = 'a,g,b\n1,low,2\n3,High,4\n5,None,6\n7,low,8\n';

  test('becomes indicators in place, sorted by code point', async () => {
    expect(await read(text)).toMatchObject({
      names: ['a', 'g=High', 'g=None', 'g=low', 'b'],
      A: [
        [1, 0, 0, 1, 2],
        [3, 1, 0, 0, 4],
        [5, 0, 1, 0, 6],
        [7, 0, 0, 1, 8],
      ],
    });
    expect((await read('g,y\n😀,1\nｚ,2\n😀,3\n')).names).toEqual(['g=ｚ', 'g=😀', 'y']);
  });

  test('loses its first level to an intercept', async () => {
    expect(await read(text, { intercept: true, features: ['g'] })).toMatchObject({
      names: ['g=None', 'g=low', 'intercept'],
      A: [
        [0, 1, 1],
        [0, 0, 1],
        [1, 0, 1],
        [0, 1, 1],
      ],
    });
    expect((await read('g,x\na,1\na,2\na,3\n', { intercept: true })).A).toEqual([
      [1, 1],
      [2, 1],
      [3, 1],
    ]);
  });

  test('has no level for a dropped row, or for another form of the same word', async () => {
    expect((await read('g,x\né,1\nb,NA\ne\u0301 ,2\nNA,3\nc,4\n', { missing: 'drop' })).names).toEqual([
      'g=c',
      'g=é',
      'x',
    ]);
    expect((await read('g,x\nTRUE,1\ntrue,2\nFalse,3\n')).names).toEqual(['g=false', 'g=true', 'x']);
  });

  test('with many levels gives a sparse matrix', async () => {
    const { matrix, A } = await read(
      lines('x,g', 500, (row) => `${row % 3},g${100 + (row % 100)}`),
      { intercept: true },
    );
    expect(matrix).toMatchObject({ kind: 'sparse', columns: 101 });
    expect(A).toEqual(
      A.map((_, row) => [row % 3, ...Array.from({ length: 99 }, (_, level) => Number(level + 1 === row % 100)), 1]),
    );
  });

  test('of names or dates is refused, with "exclude" as the cure', async () => {
    const dated = lines('day,n,x', 28, (row) => `2024-02-${row + 1},${row},1`);
    expect(await refusal(read(dated, { exclude: ['n'] }))).toMatchObject({
      cure: { key: 'exclude', value: ['n', 'day'] },
    });
    expect((await read(dated, { categorical: ['day'] })).matrix.columns).toBe(30);
  });

  test('is not what a typo makes of numbers, however late it comes', async () => {
    expect(await refusal(read(lines('x,y', 5000, (row) => `${row === 4000 ? 'abc' : row % 2},1`)))).toMatchObject({
      line: 4002,
      column: 1,
    });
    expect(await refusal(read(lines('x,y', 60, (row) => `${row % 3 ? 'trace' : row},1`)))).toMatchObject({
      line: 3,
      column: 1,
    });
  });

  test('is judged rightly where its first rows mislead', async () => {
    const late = (early: string, make: (row: number) => string) =>
      lines('g,x', 2000, (row) => `${row < 1500 ? early : make(row)},1`);
    expect(
      (
        await read(
          late('NA', (row) => 'ab'[row % 2]),
          { missing: 'drop' },
        )
      ).names,
    ).toEqual(['g=a', 'g=b', 'x']);
    expect((await refusal(read(late('unknown', String)))).message).toContain('holds numbers, and also "unknown"');
  });

  test('may be declared of numbers, which sort by value', async () => {
    expect((await read('g,x\n10,1\n9,2\n3+,3\n9.0,4\n', { categorical: ['g'] })).names).toEqual([
      'g=9',
      'g=10',
      'g=3+',
      'x',
    ]);
  });

  test('is refused where numbers are needed', async () => {
    expect(await refusal(read(text, { numericOnly: true }))).toMatchObject({
      line: 2,
      column: 2,
      cure: { key: 'exclude', value: ['g'] },
    });
    expect((await refusal(read(text, { response: 'numbers', target: 'g' }))).message).toContain(
      'target must hold numbers',
    );
    expect((await refusal(read(text, { weights: 'g' }))).message).toContain('weights must be numbers');
  });
});

describe('labels', () => {
  const request = { response: 'labels', target: 'c' } as const;

  test.each([
    ['0', '1'],
    ['1', '2'],
    ['-1', '1'],
    ['9', '10'],
    ['B', 'M'],
    ['no', 'yes'],
    ['false', 'true'],
  ])('%s and %s are −1 and +1', async (low, high) => {
    expect(await read(`x,c\n1,${high}\n2,${low}\n3,${high}\n`, request)).toMatchObject({
      b: [1, -1, 1],
      labels: [low, high],
    });
    expect((await read(`${high} 1:1\n${low} 1:2\n`, { response: 'labels' })).b).toEqual([1, -1]);
  });

  test('that are equal as numbers are one class', async () => {
    expect((await read('x,c\n1,+1\n2,1.0\n3,-1\n', request)).b).toEqual([1, 1, -1]);
  });

  test('of three classes are refused at the third', async () => {
    expect(await refusal(read('x,c\n1,a\n2,b\n3,a\n4,c\n', request))).toMatchObject({
      line: 5,
      column: 2,
      message: expect.stringContaining('two classes'),
    });
    expect(await refusal(read('1 1:1\n\n2 1:1\n3 1:1\n', { response: 'labels' }))).toMatchObject({ line: 4 });
  });

  test('of one class are refused, unless they are ±1', async () => {
    expect((await refusal(read('x,c\n1,0\n2,0\n', request))).message).toContain('two classes');
    expect(await read('x,c\n1,-1\n2,-1\n', request)).toMatchObject({
      b: [-1, -1],
      warnings: [expect.stringContaining('one class')],
    });
  });
});

test.each([
  ['row number', lines('n,x', 12, (row) => `${row + 1},0.5`)],
  ['an ID', 'x,patient_id\n0.5,804\n0.5,17\n2,355\n'],
  ['totals', 'g,x\na,1\na,2\nTotal,3\n'],
  ['totals', ',x\na,1\nb,2\nSum,3\n'],
  ['spell them alike', 'g,x\nmale,1\nMale,2\nmale,3\n'],
  ['bare numbers', 'p,x\n5%,1\n10%,2\n5%,3\n'],
])('a warning speaks of %s', async (words, text) => {
  expect((await read(text)).warnings).toEqual([expect.stringContaining(words)]);
});

test('a row number that is chosen by name gets no warning', async () => {
  expect(
    (
      await read(
        lines('n,x', 12, (row) => `${row + 1},0.5`),
        { features: ['n', 'x'] },
      )
    ).warnings,
  ).toEqual([]);
});
