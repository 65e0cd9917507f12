import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { DataError } from '../../src/data/errors';
import { previewFile, readAssignment, readCover, readRows } from '../../src/data/read';
import { arena, forAll, save } from './support';
import { npy, xlsx, zip } from './writers';

const PIECES = [
  ...',;:"\'#%|-.eE09 \t\r\n\0é<>/',
  '',
  '',
  'NA',
  '1e999',
  '99999999999',
  '-1',
  '0.5',
  '\ufeff',
  'sep=',
  'EOF',
];
const edits = fc.array(
  fc.tuple(
    fc.noBias(fc.nat()),
    fc.constantFrom(0, 0, 1, 1, 2, 9, 9999),
    fc.oneof(
      fc.constantFrom(...PIECES).map((piece) => Buffer.from(piece)),
      fc.uint8Array({ minLength: 1, maxLength: 1 }),
    ),
  ),
  { minLength: 1, maxLength: 4 },
);

function mutate(content: string | Uint8Array, changes: [number, number, Uint8Array][]) {
  let bytes = Buffer.from(content);
  for (const [place, cut, piece] of changes) {
    const at = place % (bytes.length + 1);
    bytes = Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + cut)]);
  }
  return bytes;
}

async function rows(file: string) {
  const { matrix, targets, names } = await readRows(
    file,
    { response: 'numbers', missing: 'drop', intercept: true },
    { arena },
  );
  expect(targets).toHaveLength(matrix.rows);
  expect(names?.length ?? matrix.columns).toBe(matrix.columns);
  expect(matrix.values).toHaveLength(
    matrix.kind === 'dense' ? matrix.rows * matrix.columns : matrix.starts[matrix.rows],
  );
  expect(matrix.values.every(Number.isFinite) && targets?.every(Number.isFinite)).toBe(true);
  if (matrix.kind === 'sparse') expect(matrix.indices.every((index) => index < matrix.columns)).toBe(true);
}

async function assignment(file: string) {
  const { agents, jobs, costs, uses, capacities } = await readAssignment(file, {}, {});
  expect([costs.length, uses.length, capacities.length]).toEqual([agents * jobs, agents * jobs, agents]);
}

async function cover(file: string) {
  const { costs, columns } = await readCover(file, {}, {});
  expect(costs).toHaveLength(columns.rows);
  expect(columns.indices.every((row) => row < columns.columns)).toBe(true);
}

async function expectResultOrClearError(reading: Promise<unknown>) {
  await reading.catch((error) => {
    if (!(error instanceof DataError)) throw error;
    expect(error.message.replace(/"(\\.|[^"\\])*"/g, '')).not.toMatch(/undefined|NaN|\[object/);
  });
}

const CSV = '# note\n"x",g,y\n1.5,a,2\n-3e2,"b,c",4\nNA,a,6\n7,a,8\n';
const BOOK = xlsx({
  Data: [
    ['x', 'g', 'y'],
    [1, 'a', 2],
    [3, { attributes: 's="1"', xml: '<v>45322</v>' }, 4],
    [5, 'a', 6],
  ],
});

test.each<[string, string | Uint8Array, (file: string) => Promise<void>]>([
  ['CSV', CSV, rows],
  ['semicolons', 'Title\n;x;y;\na;1,5;2;\nb;1.234,5;4;\n', rows],
  ['spaces', '1 2 3\n4 5 6\n7 8 9\n', rows],
  ['UTF-16', Buffer.from(`\ufeff${CSV}`, 'utf16le'), rows],
  ['gzip', gzipSync(CSV), rows],
  ['LIBSVM', '1 qid:1 1:0.5 3:2 # a\n-1\n1 2:1 1:4\n', rows],
  ['a coordinate file', '%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 1.5\n2 1 2\n3 2 -4\n', rows],
  ['an array file', '%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n', rows],
  [
    'npy',
    npy(
      [
        [1, 2],
        [3, 4],
      ],
      { fortran: true },
    ),
    rows,
  ],
  ['TSPLIB', 'DIMENSION: 2\nNODE_COORD_SECTION\n1 2 3\n2 4 5\nEOF\n', rows],
  ['xlsx', BOOK, rows],
  ['an assignment', '1\n2 2\n1 2\n3 4\n5 6\n7 8\n9 9\n', assignment],
  ['a cover by rows', '2 3\n5 6 7\n2\n1 3\n1\n2\n', cover],
  ['a cover by columns', '2 2\n5 2 1 2\n6 1 2\n', cover],
])('mutations of %s give a sound result or a clear error', (_, content, reader) =>
  forAll(
    edits,
    async (changes) => {
      const file = save(mutate(content, changes));
      await expectResultOrClearError(reader(file));
      await expectResultOrClearError(previewFile(file));
    },
    60,
  ),
);

test("mutations of a workbook's XML give a sound result or a clear error", () => {
  const parts = Object.fromEntries(Object.entries(unzipSync(BOOK)).map(([path, bytes]) => [path, strFromU8(bytes)]));
  return forAll(
    fc.tuple(fc.constantFrom(...Object.keys(parts)), edits),
    ([path, changes]) =>
      expectResultOrClearError(rows(save(zip({ ...parts, [path]: mutate(parts[path], changes).toString() })))),
    60,
  );
});
