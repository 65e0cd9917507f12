import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../src/data/encoding';
import { hashFile } from '../../src/data/hash';
import { checkSize, MAX_LEVELS, MAX_LINE_BYTES } from '../../src/data/limits';
import { previewFile, readRows } from '../../src/data/read';
import { Arena } from '../../src/kernels/arena';
import { arena, folder, read, refusal, save } from './support';
import { npy } from './writers';

const ROWS = 150_000;
const NONE = { response: 'none' } as const;
const numbered = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

describe('a file of many chunks', () => {
  const text = `x,note,y\r\n${numbered(ROWS, (row) => `${row / 8},"é\r\n,""",${-row - 1}\r\n`).join('')}`;
  const expected = Float64Array.from(numbered(ROWS, (row) => [row / 8, -row - 1]).flat());
  const pairs = numbered(ROWS, (row) => [row / 8, -row - 1]);

  test.each([
    ['CSV', Buffer.from(text), [1, 3]],
    ['gzipped CSV', gzipSync(text, { level: 1 }), [1, 3]],
    ['UTF-16', Buffer.from(text, 'utf16le'), [1, 3]],
    ['npy', npy(pairs, { version: 2 }), [1, 2]],
    ['npy by columns', npy(pairs, { fortran: true }), [1, 2]],
  ])('loses nothing at the seams of %s, reports progress, and is hashed', async (_, content, features) => {
    const fractions: number[] = [];
    const file = save(content);
    const { matrix, hash } = await readRows(
      file,
      { ...NONE, features },
      { arena, onProgress: (fraction) => fractions.push(fraction) },
    );
    expect(matrix.rows).toBe(ROWS);
    expect(matrix.values.every((value, index) => value === expected[index])).toBe(true);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    if (content.length > 2 ** 21) expect(fractions.length).toBeGreaterThan(2);
    expect([hash, await hashFile(file)]).toEqual(Array(2).fill(createHash('sha256').update(content).digest('hex')));
  });

  test('has its lines counted to the end', async () => {
    expect(await refusal(read(`${text}1,a,oops`, { exclude: ['note'] }))).toMatchObject({
      line: 2 * ROWS + 2,
      column: 3,
    });
  });

  test('is read into one block, with no copy', async () => {
    const fresh = new Arena();
    const start = fresh.u8(1).byteOffset;
    const { matrix } = await readRows(save(text), { ...NONE, exclude: ['note'] }, { arena: fresh });
    expect(matrix.values.buffer).toBeInstanceOf(SharedArrayBuffer);
    expect(matrix.values.byteOffset - start).toBeLessThan(256);
  });

  test('can be cancelled from the event loop', async () => {
    const controller = new AbortController();
    let last = 0;
    const onProgress = (fraction: number) => {
      last = fraction;
      controller.abort(new Error('Stopped'));
    };
    await expect(
      readRows(save(text), { ...NONE, exclude: ['note'] }, { arena, signal: controller.signal, onProgress }),
    ).rejects.toThrow('Stopped');
    expect(last).toBeLessThan(1);
  });

  test('is refused when its gzip is cut short', async () => {
    expect(
      (await refusal(read(gzipSync(text, { level: 1 }).subarray(0, -1000), { exclude: ['note'] }))).message,
    ).toContain('cut short');
  });
});

test('lines may be wider than a batch of cells', async () => {
  const A = numbered(2, (row) => numbered(20_000, (column) => row + column / 4));
  expect((await read(A.join('\n'))).A).toEqual(A);
});

test('two files can be read at once', async () => {
  const results = await Promise.all([1, 2].map((value) => read(`${value},${value}\n`.repeat(100_000))));
  expect(results.map(({ matrix }) => [matrix.rows, ...new Set(matrix.values)])).toEqual([
    [100_000, 1],
    [100_000, 2],
  ]);
});

describe('limits', () => {
  test('lie above real use', () => {
    expect(() => checkSize({ rows: 10_000_000, columns: 21 })).not.toThrow();
    expect(() => checkSize({ rows: 2_400_000, columns: 3_300_000, nonzeros: 280_000_000 })).not.toThrow();
    expect(() => checkSize({ rows: 10_000_000, columns: 100 })).toThrow(/7\.5 GB, and the limit is 3\.5 GB/);
  });

  test('stop a gzip bomb', async () => {
    const bomb = Buffer.concat([gzipSync('x,y\n1,2\n'), ...Array(20).fill(gzipSync(Buffer.alloc(2 ** 23, '\n')))]);
    expect((await refusal(read(bomb))).message).toMatch(/unpacks to more than .* limit/);
  });

  test('stop a line with no end', async () => {
    expect(await refusal(read(Buffer.alloc(MAX_LINE_BYTES + 2 ** 22, 'a')))).toMatchObject({
      line: 1,
      message: expect.stringContaining('limit'),
    });
  });

  test('stop a column with too many levels', async () => {
    const text = `g,x\n${numbered(MAX_LEVELS + 1, (row) => `g${row},1`).join('\n')}`;
    expect(await refusal(read(text, { categorical: ['g'] }))).toMatchObject({
      line: MAX_LEVELS + 2,
      cure: { key: 'exclude' },
    });
  });
});

test('a path that is no file says why', async () => {
  writeFileSync(join(folder, 'plant.csv'), '1');
  expect((await refusal(readRows(join(folder, 'plnat.csv'), NONE, { arena }))).message).toMatch(
    /does not exist.*"plant.csv"/,
  );
  expect((await refusal(readRows(folder, NONE, { arena }))).message).toContain('folder');
});

test('a preview tells what each column holds', async () => {
  const text = `id,name,kind,size\n${numbered(6, (row) => `${row},n${row},${'ab'[row % 2]},${row === 4 ? 'NA' : row / 2}`).join('\n')}`;
  expect(await previewFile(save(text))).toMatchObject({
    format: 'delimited',
    columns: [
      { name: 'id', number: 1, kind: 'identifier' },
      { name: 'name', kind: 'identifier' },
      { kind: 'text', levels: 2, examples: ['a', 'b'], missing: false },
      { kind: 'number', levels: 5, missing: true },
    ],
  });
  expect((await previewFile(save('1 3:1\n'))).columns).toHaveLength(3);
});

test('a problem file is decoded from each encoding and line end', () => {
  const text = '// größe €\n{}';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const forms = [
    `\ufeff${text}`,
    text.replace('\n', '\r'),
    utf16,
    utf16.subarray(2),
    Buffer.from(utf16).swap16(),
    Buffer.from(text.replace('€', '\x80'), 'latin1'),
  ];
  expect(forms.map((form) => decodeText(Buffer.from(form)))).toEqual(forms.map(() => text));
});
