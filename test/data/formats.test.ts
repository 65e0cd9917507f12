import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { previewFile, readAssignment, readCover } from '../../src/data/read';
import { doubles, forAll, matrices, read, readVector, refusal, save } from './support';
import { npy, npyHeader } from './writers';

const oftenZero = fc.oneof(fc.constant(0), doubles);

function refuses(cases: [content: string | Uint8Array, message: string, line?: number][], reader = read) {
  test.each(cases.map(([content, message, line]) => ({ content, message, line })))(
    'refuses case %# with $message',
    async ({ content, message, line }) => {
      const fault = await refusal(reader(content));
      expect(fault.message).toContain(message);
      expect(fault.line).toBe(line);
    },
  );
}

describe('LIBSVM', () => {
  test('survives a round trip, in any order and from 0 or 1', () =>
    forAll(fc.tuple(matrices(oftenZero, 2), fc.boolean(), fc.boolean()), async ([M, zeroBased, reversed]) => {
      const text = M.map(([label, ...row]) => {
        const pairs = row.flatMap((value, j) =>
          value !== 0 || j === row.length - 1 ? [`${zeroBased ? j : j + 1}:${value}`] : [],
        );
        return [label, ...(reversed ? pairs.reverse() : pairs)].join(' ');
      }).join('\n');
      expect(await read(text, { response: 'numbers', zeroBased })).toMatchObject({
        matrix: { kind: 'sparse' },
        A: M.map((row) => row.slice(1)),
        b: M.map((row) => row[0]),
      });
    }));

  test('counts from 0 where an index is 0', async () => {
    expect((await read('1 0:1 2:3\n')).A).toEqual([[1, 0, 3]]);
    expect(await refusal(read('1 0:1\n', { zeroBased: false }))).toMatchObject({
      line: 1,
      cure: { key: 'zeroBased', value: true },
    });
  });

  test('passes over query ids and comments, and keeps a row that has only a label', async () => {
    expect(
      await read('# made by hand\n-1\n1 qid:3 1:0.5 # note 2:7\n+1\t2:1#x\n', { response: 'labels' }),
    ).toMatchObject({
      A: [
        [0, 0],
        [0.5, 0],
        [0, 1],
      ],
      b: [-1, 1, 1],
    });
  });

  refuses([
    ['1 1:1\n1 2:1 1:3 2:4\n', 'index 2 is repeated', 2],
    ['1 1:1\n1 1:1 2:3 4\n', 'index:value', 2],
    ['1 1:1\n1 1:1 2:', 'index:value', 2],
    ['1 1:1\n1 1:1 2: 3:4\n', 'index:value', 2],
    ['1 1:1\n1 1:1\n1 1.5:1\n', 'not an index', 3],
    ['1 -1:1\n', 'not an index', 1],
    ['1 1:abc\n', 'not a finite number', 1],
    ['1 1:inf\n', 'not a finite number', 1],
    ['1 1:1,5\n', 'not a finite number', 1],
    ['1,2 1:1\n', 'list of labels', 1],
    ['1 1:1 99999999999:1\n', 'limit', 1],
  ]);
});

describe('Matrix Market', () => {
  const file = (kind: string, ...lines: unknown[]) =>
    [`%%MatrixMarket matrix ${kind}`, '% a comment', ...lines].join('\n');

  test('survives a round trip in each layout and symmetry', () =>
    forAll(
      fc.tuple(matrices(oftenZero), fc.constantFrom('general', 'symmetric', 'skew-symmetric')),
      async ([M, symmetry]) => {
        const size = Math.min(M.length, M[0].length);
        const sign = symmetry === 'symmetric' ? 1 : -1;
        const square = M.slice(0, size).map((row, i) =>
          row.slice(0, size).map((value, j) => (j < i ? value : j > i ? sign * M[j][i] + 0 : sign > 0 ? value : 0)),
        );
        const A = symmetry === 'general' ? M : square;
        const stored = A[0].flatMap((_, j) =>
          A.flatMap((row, i) =>
            symmetry === 'general' || i > j || (i === j && sign > 0) ? [[i + 1, j + 1, row[j]]] : [],
          ),
        );
        const nonzeros = stored.filter(([, , value]) => value !== 0).reverse();
        const shape = `${A.length} ${A[0].length}`;
        const array = await read(file(`array real ${symmetry}`, shape, ...stored.map(([, , value]) => value)));
        const coordinate = await read(
          file(
            `coordinate real ${symmetry}`,
            `${shape} ${nonzeros.length}`,
            ...nonzeros.map((entry) => entry.join(' ')),
          ),
        );
        expect(array.A.map((row) => row.map((value) => value + 0))).toEqual(A);
        expect(coordinate).toMatchObject({ A, matrix: { kind: 'sparse' } });
      },
    ));

  test('reads patterns, Fortran exponents and vectors', async () => {
    expect((await read(file('coordinate pattern symmetric', '2 2 2', '1 1', '2 1'))).A).toEqual([
      [1, 1],
      [1, 0],
    ]);
    expect(await readVector(file('array real general', '2 1', '1.5D+01', '2'))).toEqual([15, 2]);
    expect(await readVector(file('coordinate integer general', '3 1 1', '2 1 7'))).toEqual([0, 7, 0]);
  });

  refuses([
    [file('coordinate real general', '2 2 2', '1 1 1'), 'cut short', 4],
    [file('coordinate real general', '2 2 1', '1 1 1', '2 2 1'), 'more entries', 5],
    [file('coordinate real general', '2 2 1', '3 1 1'), 'from 1 to 2', 4],
    [file('coordinate real general', '2 2 1', '1 0 1'), 'from 1 to 2', 4],
    [file('coordinate real general', '2 2 1', '1 1'), 'a row, a column and a value', 4],
    [file('coordinate real symmetric', '2 2 2', '1 2 1', '2 1 1'), 'given twice'],
    [file('coordinate real symmetric', '2 3 0'), 'square', 3],
    [file('coordinate complex general', '1 1 1', '1 1 1 0'), 'complex', 1],
    [file('array real general', '2 2', 1, 2, 3), 'cut short', 6],
    [file('array real general', '1000000 1000000', 1), 'limit', 3],
    [file('array real general', '10000 10000', 1), 'too short', 3],
    [file('coordinate real general', '2 2 999999999999'), 'limit', 3],
    [file('coordinate real general', '999999999999 2 1', '1 1 1'), 'limit', 3],
  ]);
});

describe('npy', () => {
  const types: [string, fc.Arbitrary<number>][] = [
    ['f8', doubles],
    ['f4', fc.float({ noNaN: true, noDefaultInfinity: true })],
    ['i8', fc.maxSafeInteger()],
    ['u8', fc.maxSafeNat()],
    ['b1', fc.nat(1)],
    ...[1, 2, 4].flatMap((bytes): typeof types => [
      [`i${bytes}`, fc.integer({ min: -(2 ** (8 * bytes - 1)), max: 2 ** (8 * bytes - 1) - 1 })],
      [`u${bytes}`, fc.integer({ min: 0, max: 2 ** (8 * bytes) - 1 })],
    ]),
  ];

  test.each(types)('%s survives a round trip in either order and byte order', (type, entry) =>
    forAll(
      fc.tuple(matrices(entry), fc.constantFrom('<', '>'), fc.boolean(), fc.constantFrom(1, 2, 3)),
      async ([A, order, fortran, version]) => {
        expect((await read(npy(A, { type: order + type, fortran, version }))).A).toEqual(A);
      },
      20,
    ),
  );

  test('reads vectors and half precision', async () => {
    expect(await readVector(npy([[1, 2, 3]], { shape: '3,' }))).toEqual([1, 2, 3]);
    expect(await readVector(npy([[1, 2, 3]]))).toEqual([1, 2, 3]);
    expect(await readVector(Buffer.concat([npyHeader("'>f2'", '3,'), Buffer.from('3c00c1000001', 'hex')]))).toEqual([
      1,
      -2.5,
      2 ** -24,
    ]);
  });

  refuses([
    [npy([[1, 2]]).subarray(0, -1), 'cut short'],
    [Buffer.concat([npy([[1]]), npy([[2]])]), 'holds more'],
    [npy([[1], [Infinity]]), 'Row 2'],
    [npy([[1]], { shape: '1, 1, 1' }), '3 dimensions'],
    [npyHeader("'<f8'", '0, 3'), 'empty'],
    [npyHeader("'|O'", '1,'), 'not real numbers'],
    [npyHeader("[('a', '<f8')]", '1,'), 'records'],
    [npyHeader("'<f8'", '1000000000000, 1000'), 'limit'],
    [npyHeader("'<f8'", '1,').subarray(0, 40), 'damaged'],
  ]);
});

describe('TSPLIB', () => {
  const file = (count: number, type: string, ...lines: string[]) =>
    ['NAME: t', 'COMMENT : a, b; c', `DIMENSION : ${count}`, `EDGE_WEIGHT_TYPE: ${type}`, ...lines].join('\n');

  test('survives a round trip, in two or three dimensions', () =>
    forAll(
      fc.tuple(matrices(doubles, 3), fc.constantFrom(2, 3), fc.constantFrom('', 'EOF\n\n', 'DEMAND_SECTION\n1 5')),
      async ([M, width, end]) => {
        const A = M.map((row) => row.slice(0, width));
        const text = file(
          A.length,
          `EUC_${width}D`,
          'NODE_COORD_SECTION',
          ...A.map((row, index) => ` ${index + 1} ${row.join(' ')}`),
          end,
        );
        expect(await read(text)).toMatchObject({ A, warnings: [] });
      },
    ));

  test('warns of coordinates that are not planar positions', async () => {
    expect((await read(file(1, 'GEO', 'NODE_COORD_SECTION', '1 38.24 20.42'))).warnings).toEqual([
      expect.stringMatching(/GEO.*planar/),
    ]);
    const display = file(1, 'EXPLICIT', 'EDGE_WEIGHT_SECTION', '0', 'DISPLAY_DATA_SECTION', '1 5 6');
    expect(await read(display)).toMatchObject({ A: [[5, 6]], warnings: [expect.stringContaining('display')] });
  });

  refuses([
    [file(2, 'EUC_2D', 'NODE_COORD_SECTION', '1 2 3'), 'cut short', 6],
    [file(2, 'EUC_2D', 'NODE_COORD_SECTION', '1 2 3', '2 4'), '2 coordinates', 7],
    [file(1, 'EUC_2D', 'NODE_COORD_SECTION', '1 2 x'), 'not a finite number', 6],
    [file(1e12, 'EUC_2D', 'NODE_COORD_SECTION', '1 2 3'), 'limit', 3],
    [file(2, 'EXPLICIT', 'EDGE_WEIGHT_SECTION', '0 1 0'), 'no coordinates'],
  ]);
});

describe('OR-Library', () => {
  const wrap = (numbers: number[], width: number) =>
    numbers.map((value, index) => value + ((index + 1) % width ? ' ' : '\n')).join('');
  const assignment = (content: string | Uint8Array, instance?: number) =>
    readAssignment(save(content), { instance }, {});
  const cover = (content: string | Uint8Array) => readCover(save(content), {}, {});
  const GAP = '2 3\n1 2 3\n4 5 6\n7 8 9\n1 2 3\n20 30\n';
  const SCP = '2 3\n5 6 7\n2\n1 3\n1\n2\n';

  test('assignment problems survive a round trip, alone or several', () =>
    forAll(
      fc.tuple(
        fc.array(matrices(fc.nat(99)), { minLength: 1, maxLength: 3 }),
        fc.boolean(),
        fc.integer({ min: 1, max: 12 }),
      ),
      async ([all, counted, width]) => {
        const problems = all.map((M) => ({
          agents: M.length,
          jobs: M[0].length,
          costs: M.flat(),
          uses: M.flat().map((cost) => cost + 1),
          capacities: M.map((row) => 9 * row[0]),
        }));
        const texts = problems.map(
          ({ agents, jobs, costs, uses, capacities }) =>
            `${agents} ${jobs}\n${wrap([...costs, ...uses, ...capacities], width)}`,
        );
        const { agents, jobs, costs, uses, capacities } = await assignment(
          [...(counted || all.length > 1 ? [all.length] : []), ...texts].join('\n'),
          all.length,
        );
        expect({ agents, jobs, costs: [...costs], uses: [...uses], capacities: [...capacities] }).toEqual(
          problems.at(-1),
        );
      },
    ));

  test('covering problems survive a round trip, by rows and by columns', () =>
    forAll(
      matrices(fc.nat(1)),
      async (M) => {
        const ones = (flags: number[]) => flags.flatMap((flag, index) => (flag ? [index + 1] : []));
        const lists = M[0].map((_, j) => ones(M.map((row) => row[j])));
        const costs = lists.map((_, j) => j + 1);
        const byRows = [costs.join(' '), ...M.map(ones).flatMap((list) => [list.length, list.join(' ')])];
        const byColumns = lists.map((list, j) => [costs[j], list.length, ...list.toReversed()].join(' '));
        for (const body of [byRows, byColumns]) {
          const found = await cover([`${M.length} ${lists.length}`, ...body].join('\n'));
          const { starts, indices, rows, columns } = found.columns;
          expect([rows, columns, ...found.costs]).toEqual([lists.length, M.length, ...costs]);
          expect(lists.map((_, j) => [...indices.subarray(starts[j], starts[j + 1])].map((row) => row + 1))).toEqual(
            lists,
          );
        }
      },
      300,
    ));

  test('the instance is checked, and a warning says when none was chosen', async () => {
    expect((await assignment(`2\n${GAP}${GAP}`)).warnings).toEqual([expect.stringContaining('"instance"')]);
    expect(await refusal(assignment(`2\n${GAP}${GAP}`, 3))).toMatchObject({ setting: ['instance'] });
  });

  test('each family is told apart, and sent to its own term', async () => {
    expect(await previewFile(save(`2\n${GAP}${GAP}`))).toMatchObject({
      format: 'orLibrary',
      family: 'assignment',
      instances: 2,
    });
    expect(await previewFile(save(SCP))).toMatchObject({ format: 'orLibrary', family: 'cover' });
    expect((await refusal(cover(GAP))).message).toContain('assignmentDual');
    expect((await refusal(assignment(SCP))).message).toContain('setCoverDual');
    expect((await refusal(read(GAP))).message).toContain('OR-Library');
  });

  refuses(
    [
      [GAP.slice(0, -4), 'ends too soon', 6],
      [`${GAP}1\n`, '1 more number', 7],
      [GAP.replace('5', 'S'), 'not a number', 3],
      ['1000000000 1000000000\n1\n', 'ends too soon', 2],
    ],
    assignment,
  );
  refuses(
    [
      [SCP.replace('1 3', '1 4'), 'from 1 to 3', 4],
      [SCP.slice(0, -2), 'ends too soon', 5],
      ['9999999999 9999999999\n1\n', 'limit', 1],
    ],
    cover,
  );
});

describe('a format that is not read is named', () =>
  refuses([
    [Buffer.from('d0cf11e0a1b11ae10000', 'hex'), '.xls'],
    ['-1 |f 9:6.2e-02 14:3.3e-02\n1 |f 5:1\n', 'Vowpal Wabbit'],
    ["1 2.0 'tag|words a b price:.23\n", 'Vowpal Wabbit'],
    ['PAR1\x15\x04', 'Parquet'],
    ['BZh91AY&SY', 'bzip2'],
    ['[{"x": 1}]', 'JSON'],
    ['<!DOCTYPE html>\n<html>', 'HTML'],
    ['% iris\n@RELATION iris\n', 'ARFF'],
    ['version https://git-lfs.github.com/spec/v1\n', 'Git LFS'],
    [Uint8Array.from({ length: 500 }, (_, index) => (index * 37) % 251), 'binary'],
  ]));
