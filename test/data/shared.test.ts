// Shapes and counts are those that ../shared/data/SOURCES.md states.
import { describe, expect, test } from 'vitest';
import { readAssignment, readCover, readRows, readTargets } from '../../src/data/read';
import type { RowsRequest } from '../../src/data/types';
import { hasShared, shared } from '../support/shared';
import { arena, refusal } from './support';

const rows = (path: string, request: Partial<RowsRequest> = {}) =>
  readRows(shared('data', path), { response: 'none', ...request }, { arena });

describe.skipIf(!hasShared)('public data (needs ../shared)', () => {
  test.each<[string, number, number, Partial<RowsRequest>?]>([
    ['tables/stackloss.csv', 21, 4],
    ['tables/engel.csv', 235, 2],
    ['tables/longley.csv', 16, 8],
    ['tables/randhie.csv', 20190, 10],
    ['tables/diabetes_data_raw.csv.gz', 442, 10],
    ['tables/winequality-red.csv', 1599, 12],
    ['tables/winequality-white.csv', 4898, 12],
    ['tables/airquality.csv', 153 - 37, 5, { exclude: ['Solar.R'], missing: 'drop' }],
    ['tables/mtcars.csv', 32, 11],
    ['tables/diamonds.csv', 53940, 7 + 5 + 7 + 8],
    ['tables/auto-mpg.data', 398 - 6, 8, { exclude: [9], missing: 'drop' }],
    ['tables/insurance.csv', 1338, 4 + 2 + 2 + 4],
    ['tables/2014_us_cities.csv', 3228, 3, { exclude: ['name'] }],
    ['tables/us-cities-top-1k.csv', 1000, 3, { exclude: ['City', 'State'] }],
    ['tables/Real estate valuation data set.xlsx', 414, 8, { sheet: '工作表1' }],
    ['tsplib/berlin52.tsp', 52, 2],
    ['tsplib/att48.tsp', 48, 2],
    ['tsplib/pr1002.tsp', 1002, 2],
    ['tsplib/d15112.tsp', 15112, 2],
    ['tsplib/usa13509.tsp', 13509, 2],
    ['tsplib/ulysses22.tsp', 22, 2],
    ['tsplib/gr96.tsp', 96, 2],
  ])('%s is %d × %d', async (path, count, columns, request) => {
    expect((await rows(path, request)).matrix).toMatchObject({ rows: count, columns });
  });

  test.each([
    ['libsvm/heart_scale', 270, 13, 3378],
    ['libsvm/a1a', 1605, 119, 22249],
    ['libsvm/a9a', 32561, 123, 451592],
    ['libsvm/housing_scale', 506, 13, 6578],
    ['libsvm/w1a', 2477, 300, 28410],
    ['libsvm/rcv1_first100', 100, 47148, 9648],
    ['mtx/well1033.mtx.gz', 1033, 320, 4732],
    ['mtx/illc1033.mtx.gz', 1033, 320, 4732 - 13],
    ['mtx/well1850.mtx.gz', 1850, 712, 8758 - 3],
  ])('%s is sparse, %d × %d with %d nonzeros', async (path, ...shape) => {
    const { matrix } = await rows(path);
    expect([matrix.kind, matrix.rows, matrix.columns, matrix.values.length]).toEqual(['sparse', ...shape]);
  });

  test.each<[string, number, Partial<RowsRequest>?]>([
    ['libsvm/w1a', 72],
    ['libsvm/rcv1_first100', 68],
    ['tables/wdbc.data', 212, { target: 2 }],
  ])('%s has %d rows labelled +1', async (path, count, request) => {
    expect((await rows(path, { response: 'labels', ...request })).targets?.filter((label) => label === 1)).toHaveLength(
      count,
    );
  });

  test.each([
    ['tables/diabetes_target.csv.gz', 442],
    ['mtx/well1033_rhs1.mtx.gz', 1033],
    ['mtx/illc1033_rhs1.mtx.gz', 1033],
    ['mtx/well1850_rhs1.mtx.gz', 1850],
  ])('%s has %d targets', async (path, count) => {
    expect((await readTargets(shared('data', path), { response: 'numbers' }, { arena })).values).toHaveLength(count);
  });

  test.each([
    ['c05100', 1, 5, 100],
    ['d10200', 1, 10, 200],
    ['e20200', 1, 20, 200],
    ['d20400', 1, 20, 400],
    ['c201600', 1, 20, 1600],
    ['d401600', 1, 40, 1600],
    ['e801600', 1, 80, 1600],
    ['gap1.txt', 5, 5, 15],
    ['gap12.txt', 5, 10, 60],
    ['gapd.txt', 4, 10, 200],
  ])('%s, instance %d, has %d agents and %d jobs', async (name, instance, agents, jobs) => {
    expect(await readAssignment(shared('data/gap', name), { instance }, {})).toMatchObject({ agents, jobs });
  });

  test.each([
    ['scp41.txt', 200, 1000, 4009],
    ['scp51.txt', 200, 2000, 7995],
    ['scpa1.txt', 300, 3000, 18091],
    ['scpd1.txt', 400, 4000, 80143],
    ['scpnre1.txt', 500, 5000, 249448],
    ['scpnrg1.txt', 1000, 10000, 199471],
    ['rail507.txt', 507, 63009, 409349],
    ['rail516.txt', 516, 47311, 314896],
  ])('%s covers %d rows with %d columns and %d nonzeros', async (name, ...shape) => {
    const { columns } = await readCover(shared('data/scp', name), {}, {});
    expect([columns.columns, columns.rows, columns.indices.length]).toEqual(shape);
  });

  test.each([
    ['tables/Concrete_Data.xls', /\.xls\).*\.xlsx/],
    ['libsvm/rcv1_small.dat', /Vowpal Wabbit.*LIBSVM/],
    ['tables/2014_us_cities.csv', /"name".*"exclude"/],
  ])('%s is refused with a way forward', async (path, message) => {
    expect((await refusal(rows(path))).message).toMatch(message);
  });
});
